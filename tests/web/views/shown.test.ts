// What the views draw is what was chosen, and every control does something.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fromRoot } from "../../../web/scripts/paths.mjs";
import { lookOf } from "../../../web/src/element/look.ts";
import { settingKeys } from "../../../web/src/element/source.ts";
import { solutionOptions } from "../../../web/src/kit/waves/solution.ts";
import { shownRange, zoomTo } from "../../../web/src/kit/zoom.ts";
import { openSession } from "../../../web/src/session/open.ts";
import { pageOptions } from "../../../web/src/session/page-options.ts";
import { parseSliders, sliderFault, sliderValue, withValue } from "../../../web/src/session/sliders.ts";
import { nextRun } from "../../../web/src/views/compare/next-run.ts";
import { probeFigures } from "../../../web/src/views/probes/figures.ts";
import { profileFigures } from "../../../web/src/views/profiles/figures.ts";
import { engine, lab, plainRun, seek, sessionOf } from "../workbench/lab.ts";

describe("a slider", () => {
  const faultOf = (text, problem) => sliderFault(parseSliders(text)[0], lab.validate(problem).problem, lab);

  test("on a value that both phases share moves both", () => {
    const [[slider], sod] = [parseSliders("left.p 1..5"), lab.preset("sod")];
    const { fields } = plainRun(withValue(slider, sod, 3), {}, 0);
    expect([sliderValue(slider, sod), fields.p1[0], fields.p2[0]]).toEqual([1, 3, 3]);
  });

  test("that could change nothing says so", () => {
    expect(faultOf("parameters.mach 1..2", "explosion")).toContain('uses "parameters.mach"');
    expect(faultOf("parameters.spare 1..2", { ...lab.preset("sod"), parameters: { spare: 1 } })).toContain("uses");
    expect(faultOf("left.q 1..2", "sod")).toContain("left.q");
    expect(faultOf("left.T 300..400", "water-air")).toContain("initial.left.T changes nothing");
    expect(faultOf("state.u1 0..1", "simpson")).toBeUndefined();
    for (const valid of ["parameters.speed 0..1", "sources.gravity -1..0"])
      expect(faultOf(valid, "simpson")).toBeUndefined();
  });
});

const pages = ["docs", "web/course"].flatMap((folder) =>
  readdirSync(fromRoot(folder)).flatMap((name) => (name.endsWith(".md") ? `${folder}/${name}` : [])),
);

test("every attribute of every figure in the course and the manual takes effect", async () => {
  const texts = [...pages, "README.md"].map((file) => readFileSync(fromRoot(file), "utf8"));
  const figures = texts.flatMap((text) => [...text.matchAll(/<bn-lab(\s[^>]*)>(.*?)<\/bn-lab>/gs)]);
  expect(figures.length).toBeGreaterThan(25);
  for (const [, tag, inner] of figures) {
    const pairs = Array.from(tag.matchAll(/([\w-]+)(?:="([^"]*)")?/g), ([, name, value = ""]) => [name, value]);
    const settings = Object.fromEntries(pairs);
    expect([...settingKeys, "id", "page"]).toEqual(expect.arrayContaining(Object.keys(settings)));
    const { session, faults } = await openSession(engine, settings, /json">(.*)<\/script>/s.exec(inner)?.[1]);
    const { warnings, sliders } = lookOf(settings);
    const dead = sliders.flatMap((slider) => sliderFault(slider, session.problem, lab) ?? []);
    session.dispose();
    expect([...faults, ...warnings, ...dead], tag).toEqual([]);
  }
});

describe("the profiles", () => {
  test("draw and subtract the exact solution that is chosen, or else the nearest", async () => {
    const session = sessionOf("three-solutions", { scheme: "sided", cells: 100 });
    const page = session.options.of(pageOptions);
    page.set({ fields: ["p1"] });
    session.need({}, { exact: true });
    const { x, time, fields } = await seek(session, 0.15);
    const solutions = [session.exact, ...session.exact.others];
    const expectShown = ({ sample }) => {
      page.set({ exact: "shown" });
      const [line] = profileFigures(session)[0].series;
      expect(line.y).toEqual(sample(line.x, time).p1);
      page.set({ exact: "difference" });
      const { p1 } = sample(x, time);
      expect(profileFigures(session)[0].series[0].y).toEqual(fields.p1.map((p, j) => p - p1[j]));
    };
    expectShown(solutions.find(({ pattern }) => pattern === "choked-outlet"));
    for (const solution of [0, 2]) {
      session.options.of(solutionOptions).set({ solution });
      expectShown(solutions[solution]);
    }
  });

  test("drop the radial run once a wave has met a wall, and not for an open side", async () => {
    const hasReference = async (right, time) => {
      const session = sessionOf({ ...lab.preset("explosion"), endTime: 0.8, boundaries: { right } }, { cells: 10 });
      session.need({}, { reduced: true });
      await seek(session, time);
      return profileFigures(session)[0].series.some(({ run }) => run === undefined);
    };
    // The waves have 0.6 to go, at speeds of about 2.
    expect(await hasReference("wall", 0.1)).toBe(true);
    expect(await hasReference("wall", 0.8)).toBe(false);
    expect(await hasReference("open", 0.8)).toBe(true);
  });

  test("open near a small bubble, and show all when asked", () => {
    const session = sessionOf("rayleigh");
    expect(shownRange(session).range).toEqual([0, expect.closeTo(4e-4, 9)]);
    zoomTo(session, null);
    expect(shownRange(session)).toEqual({ range: [0, 0.008], zoomed: false });
    expect(shownRange(sessionOf("sedov")).zoomed).toBe(false);
  });
});

describe("a probe", () => {
  test("shows a measured pressure beside that of either phase", () => {
    const labels = (name) => probeFigures(lab.preset("simpson"), name, [], 0)[0].series.map(({ label }) => label);
    expect(labels("p2")).toEqual([expect.stringMatching(/^Measured p: Simpson/)]);
    expect(labels("u")).toEqual([]);
  });

  test("that is new reads a pinned run too, wherever that reaches", async () => {
    const session = sessionOf("valve", { cells: 20 });
    const [, length] = session.problem.domain;
    session.pin();
    const probes = [{ x: length / 4 }, { x: 1.5 * length }];
    session.setProblem({ ...session.problem, domain: [0, 2 * length], probes });
    await seek(session, session.problem.endTime);
    const pinned = session.runs[1];
    const solver = lab.createSolver({ ...lab.preset("valve"), probes: [probes[0]] }, { cells: 20 });
    solver.step(Infinity);
    expect((await pinned.history("p")).map(({ y }) => y)).toEqual([solver.history(0).fields.p]);
    solver.dispose();
    session.setNumerics({ cells: 30 });
    expect(session.runs[1]).toBe(pinned);
  });
});

test.each(["simpson", "water-air", "chs-5"])("the run that is added to %s reaches the end", async (name) => {
  const session = sessionOf(name, { cells: 200 });
  const { scheme } = await nextRun(session);
  expect(scheme).not.toBe(session.problem.numerics.scheme);
  const solver = lab.createSolver(session.problem, { scheme });
  solver.step(Infinity);
  expect(solver.time).toBe(session.problem.endTime);
  solver.dispose();
});
