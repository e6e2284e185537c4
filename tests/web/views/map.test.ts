// The map's geometry and colours, drawing, and the profiles along a cut.
import { describe, expect, test } from "vitest";
import { historyLimit, SeekableSolver } from "../../../web/src/engine/jobs/seekable.ts";
import { reductionOf } from "../../../web/src/engine/reduction.ts";
import { cutOf, cutOptions } from "../../../web/src/kit/plane/cut.ts";
import { cellAt, centreOf, readerAt } from "../../../web/src/kit/plane/grid.ts";
import { rasterOf, scaleFor } from "../../../web/src/kit/plane/picture.ts";
import { colourAt } from "../../../web/src/kit/plot/colours.ts";
import { isHeavy, openSession } from "../../../web/src/session/open.ts";
import { settingsOf } from "../../../web/src/session/settings.ts";
import { newPlane } from "../../../web/src/views/editor/new-problem.ts";
import { arrows, contour } from "../../../web/src/views/map/lines.ts";
import { bounded, zoomed } from "../../../web/src/views/map/options.ts";
import { fillings } from "../../../web/src/views/map/fillings.ts";
import { newShape, withShapes, withShock } from "../../../web/src/views/map/new-shapes.ts";
import { moved, resized, withOutline } from "../../../web/src/views/map/shapes.ts";
import { profileFigures } from "../../../web/src/views/profiles/figures.ts";
import { engine, lab, seek, sessionOf, until } from "../workbench/lab.ts";

const grid = { x: [-2, 2], y: [0, 3], nx: 40, ny: 60, mirrors: true };
const fieldOf = (value) => Float64Array.from({ length: 2400 }, (_, j) => value(...centreOf(grid, j)));
const segments = (ends) => Array.from({ length: ends.length / 4 }, (_, k) => ends.slice(4 * k, 4 * k + 4));

describe("the map", () => {
  test("reads a linear field exactly, and its mirror image with the right sign", () => {
    const values = fieldOf((x, y) => 1 + 2 * x - 3 * y);
    expect(readerAt(grid, [0.123, 1.456])(values)).toBeCloseTo(1 + 0.246 - 4.368, 12);
    expect(readerAt(grid, [0.123, -1.456])(values, -1)).toBeCloseTo(-(1 + 0.246 - 4.368), 12);
    expect([cellAt(grid, [-2, 0]), cellAt(grid, [2, 3]), cellAt(grid, [-1.85, -0.06])]).toEqual([0, 2399, 41]);
    expect([readerAt(grid, [2.1, 1])(values), readerAt({ ...grid, mirrors: false }, [0, -1])(values)]).toEqual([
      NaN,
      NaN,
    ]);
  });

  test("draws a circle's contour on it, all the way round", () => {
    const pieces = segments(
      contour(
        grid,
        fieldOf((x, y) => Math.hypot(x - 0.3, y - 1.5)),
        1,
      ),
    );
    for (const [x, y] of pieces) expect(Math.hypot(x - 0.3, y - 1.5)).toBeCloseTo(1, 2);
    expect(pieces.reduce((sum, [a, b, c, d]) => sum + Math.hypot(c - a, d - b), 0) / (2 * Math.PI)).toBeCloseTo(1, 2);
  });

  test("points arrows along the flow, and only where their phase is", () => {
    const fields = { alpha1: fieldOf((x) => Number(x < 0)), u2: fieldOf(() => 3), v2: fieldOf(() => -4) };
    const shafts = segments(arrows(grid, fields, 2, grid, 5)).filter((_, k) => k % 3 === 0);
    expect(shafts).toHaveLength(13 * 20);
    for (const [a, b, c, d] of shafts)
      expect([a + c > 0, c > a, Math.round((3 * (d - b)) / (c - a))]).toEqual([true, true, -4]);
  });

  test("puts the first row at the bottom, and turns the sign of v in the mirror", () => {
    const scale = { map: "signed", min: -1, max: 1 };
    const { pixels, y } = rasterOf({ ...grid, nx: 1, ny: 2 }, "v", Float64Array.of(0.6, 1), scale, true);
    const rows = [0, 1, 2, 3].map((row) => [...pixels.slice(4 * row, 4 * row + 3)]);
    expect([y, rows]).toEqual([[-3, 3], [1, 0.8, 0.2, 0].map((share) => colourAt("signed", share))]);
  });

  test.each(["deep", "grey"])("has even steps of lightness in its %s colours", (map) => {
    const lightness = (share) => {
      const [r, g, b] = colourAt(map, share).map((c) => (c > 10 ? ((c / 255 + 0.055) / 1.055) ** 2.4 : c / 3295));
      return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
    };
    const mean = (lightness(0) - lightness(1)) / 8;
    for (let k = 0; k < 8; k++)
      expect(Math.abs((lightness(k / 8) - lightness((k + 1) / 8)) / mean - 1)).toBeLessThan(0.2);
  });

  test("scales to all instants, but not to a start that dwarfs them, nor to round-off", () => {
    const of = (name, ...instants) =>
      scaleFor(
        name,
        instants.map((values) => Float64Array.from(values)),
        false,
      );
    expect(of("p", [1, 2], [0.5, 3])).toEqual({ map: "deep", min: 0.5, max: 3 });
    expect(of("p", [1, 100], [0.5, 3]).max).toBe(3);
    expect(of("v", [0, 0], [-1, 2])).toEqual({ map: "signed", min: -2, max: 2 });
    const flat = of("p", [1e5, 1e5 + 1e-10]);
    expect(flat.max - flat.min).toBeGreaterThan(1);
  });

  test("zooms about a point, and never leaves the picture", () => {
    const [x, y, times] = zoomed([0.5, 0.5, 1], 4, [0.8, 0.3]);
    expect([x + 0.3 / times, y - 0.2 / times].map((share) => share.toFixed(9))).toEqual(["0.800000000", "0.300000000"]);
    expect([bounded([-5, 7, 2]), bounded([0.1, 0.1, -1])]).toEqual([
      [0.25, 0.75, 2],
      [0.5, 0.5, 1],
    ]);
  });
});

describe("drawing", () => {
  test("a drop and a shock in still air make a valid problem, whose shock runs at its Mach number", () => {
    const drop = newShape(lab, newPlane, "disc", false);
    const problem = withShock({ ...withShapes(newPlane, [drop]), boundaries: { left: "wall" } }, 2);
    expect(drop.state.alpha1).toBe(0);
    const solver = lab.createSolver(problem, { cells: [200, 4] });
    solver.advanceTo(3e-5);
    const front = solver.x[solver.field("p1").findIndex((p) => p < 2.75e5)];
    expect((front - 0.01) / 3e-5 / Math.sqrt(1.4 * 287 * 293.15)).toBeCloseTo(2, 1);
  });

  test("resizing a disc whose radius is a parameter changes the parameter, and nothing else", () => {
    const plane = lab.preset("shock-bubble");
    const [before] = lab.outlines(plane);
    const larger = withOutline(plane, 0, before, resized(plane.domain, before, [0.25, 0], [0.225, 0.03004]));
    expect(larger).toEqual({ ...plane, parameters: { mach: 1.22, radius: 0.03 } });
  });

  test("a band stays on its sides when it is moved, and a box cannot be turned inside out", () => {
    const preset = lab.preset("shock-bubble");
    const band = { box: { x: [0.256, 0.268] }, state: preset.initial.state };
    const plane = { ...preset, initial: { ...preset.initial, shapes: preset.initial.shapes.with(1, band) } };
    const [, before] = lab.outlines(plane);
    const changed = (after) => withOutline(plane, 1, before, after).initial.shapes[1].box;
    expect(changed(moved(plane.domain, plane.domain, before, [-0.1, 0.02]))).toEqual({ x: [0.156, 0.268] });
    expect(changed(resized(plane.domain, before, [0.256, 0.0445], [1, 0.02]))).toEqual({
      x: [0.266, 0.268],
      y: [0, 0.02],
    });
  });

  test("a formula keeps its parameter through two drags, however small a zoom makes them", () => {
    const plane = lab.preset("underwater-explosion");
    const dragged = (problem) => {
      const before = lab.outlines(problem)[1];
      return withOutline(problem, 1, before, moved(plane.domain, { x: [0, 0.1], y: [0, 0.1] }, before, [0, 0.001]));
    };
    expect(dragged(dragged(plane)).initial.shapes[1].disc.centre).toEqual([0, "(-depth) + 0.002"]);
  });

  test("under a surface a new disc is air, clear of the charge, and no shock can start in both fluids", () => {
    const plane = lab.preset("underwater-explosion");
    const {
      disc: {
        centre: [x, y],
        radius,
      },
      state,
    } = newShape(lab, plane, "disc", false);
    expect(Math.hypot(x, y + 0.3)).toBeGreaterThan(radius + 0.12);
    expect([Math.abs(y) > radius, state.alpha1 > 0.5]).toEqual([true, y < 0]);
    expect(lab.validate(withShock(plane, 1.5)).issues[0].message).toMatch(/same fluid/);
  });

  test("every filling of every preset is valid, and so are those of one fluid", () => {
    const one = {
      ...newPlane,
      phase1: { material: "air" },
      phase2: undefined,
      sources: {},
      initial: { state: { T: 300, u: 0, p: 1e5 } },
    };
    const presets = lab
      .presets()
      .flatMap(({ name, dimensions, hasBodies }) => (dimensions === 2 && !hasBodies ? lab.preset(name) : []));
    for (const plane of [one, ...presets]) {
      const shapes = fillings(lab, plane, plane.initial.state).map(({ fill }) => ({
        ...newShape(lab, plane, "box", false),
        state: fill(),
      }));
      expect(lab.validate(withShapes(plane, shapes)).issues, plane.title).toEqual([]);
    }
  });
});

describe("a cut", () => {
  /** For each quantity, its mean distance from the reference, as a share of that one's range. */
  async function distances(problem, numerics, cut) {
    const session = sessionOf(problem, numerics);
    session.options.of(cutOptions).set({ cut });
    session.need({}, { reduced: true });
    await seek(session, session.problem.endTime);
    const curves = profileFigures(session).flatMap(({ series }) => series);
    return curves
      .filter(({ run }) => run === 0)
      .map(({ name, x, y }) => {
        const reference = curves.find((curve) => curve.name === name && curve.run === undefined);
        const at = (place) => reference.y[reference.x.findIndex((other) => other >= place)];
        const mean = y.reduce((sum, value, i) => sum + Math.abs(value - at(x[i])), 0) / y.length;
        return mean / Math.max(0.1, Math.max(...reference.y) - Math.min(...reference.y));
      });
  }
  const explosion = lab.preset("explosion");
  const [{ state }] = explosion.initial.shapes;
  const level = { ...explosion, initial: { ...explosion.initial, shapes: [{ box: { y: [0.1, 1] }, state }] } };
  const sphere = { ...explosion, geometry: "axisymmetric", domain: { x: [-1, 1], y: [0, 1] }, boundaries: {} };

  test.each([
    ["the radial run, off the centre", explosion, [0.9, -0.7, -0.8, 0.3]],
    ["the spherical run, through the mirror", sphere, [-0.7, -0.8, 0.9, 0.6]],
    ["the exact solution of a level jump", level, [-0.5, 0.9, 0.5, -0.9]],
    [
      "a ring, which has a second jump at its ends",
      { ...level, boundaries: { bottom: "periodic", top: "periodic" } },
      [0, -1, 0, 1],
    ],
    ["the exact vortex", "vortex", [0, 1, 8, 6]],
  ])("follows %s", async (_, problem, cut) => {
    const found = await distances(problem, { cells: problem === "vortex" ? 160 : 80 }, cut);
    expect(found).toHaveLength(7);
    expect(Math.max(...found)).toBeLessThan(0.06);
  });

  test("has no reference where the plane does not reduce", () => {
    const moving = { ...explosion, initial: { ...explosion.initial, state: { ...explosion.initial.state, v1: 1 } } };
    const ring = {
      ...sphere,
      initial: { ...sphere.initial, shapes: [{ disc: { centre: [0, 0.5], radius: 0.2 }, state }] },
    };
    const overhanging = { ...explosion, parameters: { radius: 1.1 } };
    for (const problem of [moving, ring, overhanging, lab.preset("shock-bubble"), lab.preset("quadrants")])
      expect(reductionOf(lab, problem)).toBeUndefined();
  });

  test("from a link is ignored if it is malformed or leaves the domain", () => {
    const session = sessionOf("explosion", { cells: 10 });
    for (const cut of [
      [0, 0, 5, 0],
      [0, 0, 0, -2],
      [0, 0, 0, 0],
      [1, 2],
      ["a", "b", "c", "d"],
    ]) {
      session.options.of(cutOptions).set({ cut });
      expect(cutOf(session)).toMatchObject({ from: [-1, 0], to: [1, 0], drawn: false });
    }
  });
});

describe("a session in the plane", () => {
  test("keeps its mesh and an unsharpened interface in a link", async () => {
    const session = sessionOf("shock-bubble", { cells: [30, 20], sharpen: false });
    const settings = await settingsOf(session);
    expect(settings).toMatchObject({ problem: "shock-bubble", cells: "30x20" });
    expect((await openSession(engine, settings)).session.problem).toEqual(session.problem);
  });

  test("waits for a click on a fine mesh, and not on a preset's own", async () => {
    const heavy = async (settings) => isHeavy((await openSession(engine, settings)).session, settings);
    expect(await heavy({ problem: "explosion", time: "end" })).toBe(false);
    expect(await heavy({ problem: "explosion", time: "end", cells: "400" })).toBe(true);
    expect(await heavy({ problem: "explosion", cells: "1000x1000" })).toBe(true);
  });

  test("shows whole steps while it lags, and they are those of a run that nobody watched", async () => {
    const session = sessionOf("quadrants", { cells: 40 });
    session.playback.speed = Infinity;
    session.playback.play();
    await until(session, () => session.time > 0.03);
    session.playback.pause();
    const [{ frame }] = session.runs;
    const plain = lab.createSolver(session.problem);
    plain.step(frame.steps);
    expect([frame.time, plain.time, session.playback.target]).toEqual(Array(3).fill(session.time));
    expect(frame.fields).toEqual(plain.snapshot().fields);
  });

  test("lets a seek overtake a step", async () => {
    const session = sessionOf("explosion", { cells: 10 });
    void session.playback.step();
    expect((await seek(session, 0.05)).time).toBe(0.05);
  });

  test("drops the runs that belong to a tube, and refuses to pin one", () => {
    const session = sessionOf("chs-1");
    const tube = session.problem;
    session.setComparisons([{ scheme: "rusanov" }, { cells: 5000 }, { pinned: tube }]);
    session.setProblem("quadrants");
    expect(session.comparisons).toEqual([{ scheme: "rusanov" }]);
    expect(session.setComparisons([{ pinned: tube }])).toMatchObject([{ code: "conflict" }]);
  });

  test("goes back in time within its memory bound", () => {
    const problem = {
      ...lab.preset("explosion"),
      endTime: 0.02,
      numerics: { ...lab.preset("explosion").numerics, cells: 400 },
    };
    const track = new SeekableSolver(lab, problem);
    const at = (time) => ([...track.seek(time)], track.snapshot(time).snapshot.fields.p1);
    const early = at(0.005);
    for (const time of [0.01, 0.015, 0.02]) at(time);
    expect(track.historyBytes).toBeGreaterThan(historyLimit.planeBytes / 2);
    expect(track.historyBytes).toBeLessThanOrEqual(historyLimit.planeBytes);
    expect(Buffer.from(at(0.005).buffer).equals(Buffer.from(early.buffer))).toBe(true);
    track.dispose();
  });
});
