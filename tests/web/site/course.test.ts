// Does each lesson's experiment with the lesson's own figure and sliders, and holds its answer to the outcome.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fromRoot } from "../../../web/scripts/paths.mjs";
import { load } from "../../../web/src/engine/index.ts";
import { parseSliders, stepOfValue, valueAtStep, withValue } from "../../../web/src/session/sliders.ts";
import { snippetsOf } from "./snippets.ts";

const lab = await load();

function lesson(name, figure) {
  const file = `web/course/${name}.md`;
  const html = snippetsOf(file).at(figure).text;
  const attribute = (key) => new RegExp(`\\s${key}="([^"]*)"`).exec(html)?.[1];
  const { problem } = lab.validate(attribute("problem") ?? /json">(.*)<\/script>/s.exec(html)[1]);
  Object.assign(problem.numerics, { cells: Number(attribute("cells")), order: Number(attribute("order") ?? 1) });
  const sliders = parseSliders(attribute("sliders"));
  const move = (moved, value, i) =>
    withValue(sliders[i], moved, valueAtStep(sliders[i], stepOfValue(sliders[i], value)));

  /** Plays to the end with each slider as near to its value as a reader can put it. */
  function play(values, numerics = {}) {
    const solver = lab.createSolver(values.reduce(move, problem), numerics);
    solver.advanceTo(solver.problem.endTime);
    const { x, y, fields } = solver.snapshot();
    const { steps } = solver;
    solver.dispose();
    return { x, y, fields, steps, at: (field, where) => fields[field][x.findIndex((centre) => centre >= where)] };
  }
  return { play, answer: readFileSync(fromRoot(file), "utf8").split("The answer")[1].replaceAll("\n", " ") };
}

test("a shock compresses an ideal gas at most sixfold", () => {
  const { play, answer } = lesson("one-gas", 2);
  const runs = [0.1, 0.01, 0.001, 0.0001].map((pressure) => play([pressure]));
  const [a, b, c, d] = runs.map((run) => run.at("rho1", 0.765).toFixed(2));
  expect(answer).toContain(`from ${a} to ${b}, ${c} and ${d}.`);
  expect(Number(d) / 0.125).toBeCloseTo((1.4 + 1) / (1.4 - 1), 1);
  expect(runs[3].at("p1", 0.765) / 0.0001 / 2000).toBeCloseTo(1, 0.5);
});

test("phase 2 stirs only where alpha jumps", () => {
  const { play } = lesson("alpha-contact", 0);
  const stir = (alpha) => Math.max(...play([alpha]).fields.p2.map((p) => Math.abs(p - 1)));
  expect(stir(0.5)).toBeLessThan(1e-12);
  expect(stir(0.7)).toBeGreaterThan(0.01);
});

test("the gas has the lower pressure on the tight side, whichever way it blows", () => {
  const { play, answer } = lesson("alpha-contact", 1);
  const sides = (u) => [0.48, 0.52].map((x) => play([u]).at("p1", x).toFixed(2));
  const [forward, back] = [sides(0.3), sides(-0.3)];
  expect(answer).toContain(`${forward[0]} on the loose side and ${forward[1]} on the tight side`);
  expect(answer).toContain(`it is ${back[0]} and ${back[1]}.`);
  for (const [loose, tight] of [forward, back]) expect(Number(loose)).toBeGreaterThan(Number(tight));
});

test("Rusanov's scheme needs 25 times the cells", () => {
  const { play, answer } = lesson("schemes", 1);
  const contact = 0.0683998 * 0.15; // The exact u2 of Test 1, times its end time.
  const measure = (scheme, cells) => {
    const { x, fields, steps } = play([cells], { scheme });
    const exact = x.map((centre) => (centre <= contact ? 0.2 : 0.7));
    const sum = (values) => values.reduce((total, value) => total + Math.abs(value), 0);
    return { error: sum(exact.map((alpha, j) => alpha - fields.alpha1[j])) / sum(exact), work: steps * x.length };
  };
  const [sharp, coarse, fine] = [measure("relaxation", 100), measure("rusanov", 100), measure("rusanov", 2500)];
  expect(answer).toContain(
    `${sharp.error.toPrecision(2)} for the relaxation scheme and ${coarse.error.toPrecision(2)}`,
  );
  expect(fine.error / sharp.error).toBeCloseTo(1, 1);
  expect(answer).toContain(`about ${Math.round(fine.work / sharp.work / 100) * 100} times the work`);
});

test("the state of a trace matters in proportion to its size", () => {
  const { play, answer } = lesson("vanishing-phases", 1);
  const ends = (size) => [0.5, 2].map((pressure) => play([pressure, size]).at("p2", 0.7));
  const percent = (size) => ends(size).reduce((low, high) => 100 * (high / low - 1));
  for (const p2 of ends(1e-6)) expect(answer).toContain(`is ${p2.toFixed(3)} wherever`);
  expect(answer).toContain(`by ${percent(1e-3).toFixed(2)} %`);
  expect(percent(0.02)).toBeCloseTo(1, 0.5);
  expect(answer).toContain(`from ${ends(0.1)[0].toFixed(3)} to ${ends(0.1)[1].toFixed(3)}`);
});

test("sound in a froth travels at Wood's speed", () => {
  const { play, answer } = lesson("relaxation", 1);
  const wood = (air, p, rho) =>
    ((air / (1.4 * p) + (1 - air) / (4.4 * (p + 6e8))) * (air * rho + (1 - air) * 1000)) ** -0.5;
  const stated = [...answer.matchAll(/covers (?:about )?([\d.]+) m/g)].map((match) => Number(match[1]));
  for (const [i, air] of [0.5, 0.1, 0.9].entries()) {
    const { x, fields } = play([air]);
    const front = x[fields.p1.findIndex((p) => p < 2.005e6)];
    expect(front / 0.01 / wood(air, 2e6, 24)).toBeCloseTo(1, 1);
    expect(front).toBeCloseTo(stated[i], 1); // To 5 cm, which is as well as a reader can place the front.
  }
  expect(answer).toContain(`gives ${wood(0.5, 2e6, 24).toFixed(0)} m/s here`);
  expect(answer).toContain(`only ${wood(0.5, 1e5, 1.2).toFixed(0)} m/s`);
});

test("once the outlet is choked, the gas upstream does not feel the pressure downstream", () => {
  const { play, answer } = lesson("choking", 2);
  const runs = [0.5, 0.1, 0.01].map((pressure) => play([pressure]));
  const [free, choked, lower] = runs.map((run) => run.at("u1", 0.45));
  expect(answer).toContain(`is ${free.toFixed(2)} at a pressure of 0.5, and ${choked.toFixed(2)} at both`);
  expect(lower).toBeCloseTo(choked, 3);
  const mach = lower / Math.sqrt((1.4 * runs[2].at("p1", 0.45)) / runs[2].at("rho1", 0.45));
  expect(((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach).toBeCloseTo(2, 1); // The ratio of sections that chokes it.
  expect(answer).toContain(`at Mach ${mach.toFixed(2)}`);
});

test("a valve must take 0.4 s for a rise of 5 bar, and twice 0.05 s changes nothing", () => {
  const rise = (closing: number) => {
    const solver = lab.createSolver({ ...lab.preset("valve"), parameters: { closing, speed: 1 } });
    solver.step(Infinity);
    const bar = Math.max(...solver.history().fields.p) / 1e5 - 20;
    solver.dispose();
    return bar;
  };
  expect(rise(0.1)).toBeCloseTo(rise(0.05), 1);
  expect(rise(0.4)).toBeCloseTo(5, 0);
});

test("a light bubble turns one way, a heavy one the other, and one as dense as the air not at all", () => {
  const html = snippetsOf("web/course/bubble.md").at(1).text;
  const problem = JSON.parse(/json">(.*)<\/script>/s.exec(html)[1]);
  const [light, alike, heavy] = [0.3, 1.2, 4.8].map((density) => {
    const solver = lab.createSolver({ ...problem, parameters: { density } });
    solver.step(Infinity);
    const vorticity = lab.derive(problem, solver.snapshot().fields, "vorticity");
    solver.dispose();
    return (vorticity.reduce((sum, value) => sum + value) * 0.15 * 0.045) / vorticity.length;
  });
  const lesson = readFileSync(fromRoot("web/course/bubble.md"), "utf8");
  expect(lesson).toContain(`${light.toFixed(1)} m²/s at a density of 0.3, and −${(-heavy).toFixed(1)} m²/s at 4.8`);
  expect(Math.abs(alike)).toBeLessThan(0.01 * light);
});

test("a shallow tank rocks more slowly", { timeout: 120_000 }, () => {
  const { problem } = lab.validate("sloshing");
  const [deep, shallow] = [0.5, 0.15].map((depth) => {
    const solver = lab.createSolver({ ...problem, parameters: { ...problem.parameters, depth } });
    const columns = solver.snapshot().x.length;
    const tilt = () =>
      solver.field("alpha1").reduce((sum, air, cell) => sum + (cell % columns < columns / 2 ? -air : air), 0);
    while (tilt() > 0) solver.step(5);
    const period = 4 * solver.time;
    solver.dispose();
    return period;
  });
  const lesson = readFileSync(fromRoot("web/course/water.md"), "utf8");
  expect(lesson).toContain(`${deep.toFixed(1)} s at a depth of 0.5 m, and ${shallow.toFixed(1)} s at 0.15 m`);
});

test("a broken pipe empties by its temperature far more than by its pressure", { timeout: 120_000 }, () => {
  const problem = JSON.parse(/json">(.*)<\/script>/s.exec(snippetsOf("web/course/reactor.md").at(-1).text)[1]);
  const halfEmpty = (bar, celsius) => {
    const solver = lab.createSolver({ ...problem, parameters: { bar, celsius } }, { cells: 50 });
    solver.keepTotals();
    solver.advanceTo(0.16);
    const { t, mass2 } = solver.totals();
    solver.dispose();
    return t[mass2.findIndex((mass) => mass < mass2[0] / 2)].toFixed(2);
  };
  expect(readFileSync(fromRoot("web/course/reactor.md"), "utf8")).toContain(
    `${halfEmpty(70, 230)} s at 70 bar, after ${halfEmpty(155, 230)} s at 155 bar, and after ${halfEmpty(155, 300)} s`,
  );
});

test("speed attaches the shock of a 30° wedge, and never that of a 50° wedge", () => {
  const { play, answer } = lesson("wedge", 2);
  /** The share of the stream's speed that is left in the cell just ahead of the tip. */
  const aheadOfTip = (angle, mach) => {
    const { x, y, fields } = play([angle, mach]);
    const along = (place) => fields.u[x.findIndex((centre, j) => Math.abs(centre - place) < 0.006 && y[j] < 0.01)];
    return along(0.394) / along(0.006);
  };
  expect([aheadOfTip(30, 2) < 0.5, aheadOfTip(30, 3) > 0.95, aheadOfTip(50, 20) < 0.95]).toEqual([true, true, true]);

  const greatestTurn = (mach, gamma = 1.4) => {
    const turns = Array.from({ length: 1570 }, (_, k) => k / 1000).map((beta) =>
      Math.atan2(
        2 * ((mach * Math.sin(beta)) ** 2 - 1),
        Math.tan(beta) * (mach ** 2 * (gamma + Math.cos(2 * beta)) + 2),
      ),
    );
    return (Math.max(...turns) * 180) / Math.PI;
  };
  expect([greatestTurn(2.51) < 30, greatestTurn(2.52) > 30]).toEqual([true, true]);
  expect(answer).toMatch(new RegExp(`from Mach 2.52 on.*which is ${greatestTurn(1e4).toFixed(1)}°`));
});
