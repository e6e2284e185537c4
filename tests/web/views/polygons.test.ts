// What the map makes of bodies and meshes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { adoptMesh } from "../../../web/src/engine/mesh-files.ts";
import { problemFile } from "../../../web/src/kit/files/texts.ts";
import { cellAt, centreOf, gridOf, readerAt } from "../../../web/src/kit/plane/grid.ts";
import { rasterOf } from "../../../web/src/kit/plane/picture.ts";
import { wedgeShocks } from "../../../web/src/kit/plane/wedge.ts";
import { colourAt } from "../../../web/src/kit/plot/colours.ts";
import { pack, unpack } from "../../../web/src/session/link.ts";
import { takeMeshes } from "../../../web/src/session/meshes.ts";
import { openSession } from "../../../web/src/session/open.ts";
import { settingsOf } from "../../../web/src/session/settings.ts";
import { onMesh, readMesh } from "../../../web/src/views/editor/mesh.ts";
import { contour, edgesIn } from "../../../web/src/views/map/lines.ts";
import { surfaceFigures } from "../../../web/src/views/totals/surface.ts";
import { root, table } from "../../cli/bnlab.ts";
import { onWedgeMesh } from "../../cli/problems.ts";
import { engine, lab, plainRun, seek, sessionOf } from "../workbench/lab.ts";

const cwd = join(root, "tests/validation");
const bytes = readFileSync(join(cwd, "wedge.msh"));
adoptMesh(lab, "wedge.msh", bytes);

const degrees = (angle) => (angle * 180) / Math.PI;
const wedge = (changes = {}, name = "wedge") => ({ ...lab.preset(name), numerics: { cells: 36 }, ...changes });

function opened(input) {
  const { problem } = lab.open(input);
  const start = plainRun(problem, {}, 0);
  return { problem, start, grid: gridOf(lab, problem, start) };
}

const holed = wedge({
  bodies: [{ disc: { centre: [0.6, 0.5], radius: 0.2 } }, { disc: { centre: [0.15, 0.85], radius: 0.005 } }],
});

describe.for([
  ["bodies", holed, [0.6, 0.5]],
  ["a mesh", onWedgeMesh, [1.1, 0.05]],
])("the cells of %s", ([, input, solid]) => {
  const { grid, start } = opened(input);
  const ramp = start.x.map((x, j) => x + 2 * start.y[j]);

  test("have the module's centroids, and are found from a point", () => {
    const cells = [...start.x.keys()];
    const gaps = cells.map((j) => Math.hypot(centreOf(grid, j)[0] - start.x[j], centreOf(grid, j)[1] - start.y[j]));
    expect(Math.max(...gaps)).toBeLessThan(1e-12);
    expect(cells.filter((j) => cellAt(grid, centreOf(grid, j)) !== j).length).toBeLessThanOrEqual(1);
    expect([cellAt(grid, solid), readerAt(grid, solid)(ramp), cellAt(grid, [2, 0.5])]).toEqual([NaN, NaN, NaN]);
    expect(cellAt(grid, [1.2, 1])).toBeGreaterThanOrEqual(0);
  });

  test("give a linear field, and its contour, to a fraction of a cell", () => {
    for (let k = 1; k < 50; k++) expect(readerAt(grid, [k / 43, 0.75])(ramp)).toBeCloseTo(k / 43 + 1.5, 1.7);
    const ends = contour(grid, ramp, 2.4);
    expect(ends.length).toBeGreaterThan(100);
    for (let i = 0; i < ends.length; i += 2) expect(ends[i] + 2 * ends[i + 1]).toBeCloseTo(2.4, 1);
  });

  test("colour each pixel of a window by its place, and its mirror image by the opposite velocity", () => {
    const scale = { map: "signed", min: -3.2, max: 3.2 };
    const window = { x: [0.02, 0.14], y: [-0.7, 0.5] };
    const { width, height, pixels } = rasterOf(grid, "v", ramp, scale, true, window);
    expect(pixels.some((byte, i) => i % 4 === 3 && byte < 255)).toBe(false);
    for (const row of [0.1, 0.3, 0.6, 0.9].map((share) => Math.round(share * height))) {
      const y = 0.5 - (1.2 * (row + 0.5)) / height;
      const expected = colourAt("signed", 0.5 + (Math.sign(y) * (0.08 + 2 * Math.abs(y))) / 6.4);
      const at = 4 * (row * width + (width >> 1));
      expected.forEach((channel, k) => expect(Math.abs(pixels[at + k] - channel)).toBeLessThan(5));
    }
  });
});

test("a mesh of triangles has each edge drawn once, by Euler's formula", () => {
  const { grid, start } = opened(onWedgeMesh);
  const nodes = lab.polygons(onWedgeMesh).x.length;
  expect(edgesIn({ ...grid, y: [-9, 9] }, { x: [-1, 2], y: [-1, 2] })).toHaveLength(4 * (nodes + start.x.length - 1));
});

describe("the exact shock", () => {
  const shocksOf = (input) => {
    const { problem, grid } = opened(input);
    return wedgeShocks(lab, problem, grid);
  };
  const tilted = (mach, angle, name) => wedge({ parameters: { mach, angle } }, name);
  const inAir = {
    phase1: { material: "air" },
    phase2: { material: "water" },
    initial: { state: { alpha1: 1, u: "mach * sqrt(1.4 * 287 * 293)", p: 1e5, T: 293 } },
  };

  // The figures of docs/validation.md.
  test.for([
    ["Mach 2", wedge(), [39.3139], [1.70658]],
    ["Mach 3", tilted(3, 20), [37.7636], [3.77126]],
    ["a mesh", onWedgeMesh, [39.3139], [1.70658]],
    ["air without its water", wedge(inAir), [39.3139], [170658]],
    ["a cone", wedge({}, "cone"), [33.9147], [1.56629]],
    ["two phases", wedge({}, "wedge-two-shocks"), [27.383, 33.032], [2.05447, 2.07141]],
    ["bubbly water", wedge({}, "wedge-bubbly"), [35.202], [299472]],
  ])("of %s has its angle and pressure", ([, input, angles, pressures]) => {
    const shocks = shocksOf(input).flatMap(({ shocks }) => shocks);
    expect(shocks.map(({ angle }) => degrees(angle))).toEqual(angles.map((angle) => expect.closeTo(angle, 2)));
    expect(shocks.map(({ p }, k) => p / pressures[k])).toEqual(pressures.map(() => expect.closeTo(1, 4)));
  });

  test("detaches where the turn is greatest", () => {
    const [[before], [after]] = [22.9, 23.1].map((angle) => shocksOf(tilted(2, angle)));
    expect([before.shocks.length, after.shocks.length]).toEqual([1, 0]);
    expect(degrees(after.greatestTurn)).toBeCloseTo(22.974, 2);
  });

  test("stands on both faces of a wedge in the open, each by its own turn", () => {
    const corner = (angle) => [0.8, 0.5 + 0.5 * Math.tan((angle * Math.PI) / 180)];
    const [{ shocks }] = shocksOf(wedge({ bodies: [{ polygon: [[0.3, 0.5], corner(-10), corner(15)] }] }));
    expect(shocks.map(({ angle }) => degrees(angle))).toEqual([expect.closeTo(45.34, 1), expect.closeTo(39.31, 1)]);
  });

  test.for([
    ["a slow stream", tilted(0.8, 10)],
    ["a disc", holed],
    ["a step", wedge({}, "forward-step")],
    ["a stream that is not uniform", wedge({ initial: { state: { rho: 1.4, u: "2 + y", p: 1 } } })],
    ["another inflow", wedge({ boundaries: { left: { fixed: { rho: 1.4, u: 3, v: 0, p: 1 } } } })],
    ["finite drag", wedge({ sources: { velocity: 5 } }, "wedge-two-shocks")],
    ["a mesh that is closed", { ...onWedgeMesh, boundaries: { floor: "wall", far: "wall" } }],
  ])("is not claimed for %s", ([, input]) => expect(shocksOf(input)).toEqual([]));

  test("gives the pressure that the run finds on the wedge", async () => {
    const session = sessionOf("wedge", { cells: 36 });
    await seek(session, 1.5);
    const [computed, exact] = surfaceFigures(session, session.runs[0])[0].series;
    const far = computed.y.filter((p, k) => computed.x[k] > 0.6 && !Number.isNaN(p));
    expect(far.length).toBeGreaterThan(10);
    for (const p of [...far, exact.y[0]]) expect(p / 1.70658).toBeCloseTo(1, 1.7);
  });
});

describe("a mesh file", () => {
  const open = (content, name = "wedge.msh") => readMesh(lab, new File([content], name));

  test("starts between walls, in the plane that was open or else in still air", async () => {
    const file = await open(bytes);
    const [fromPlane, fromTube] = ["wedge", "chs-1"].map((name) => lab.validate(onMesh(lab, lab.preset(name), file)));
    for (const { problem } of [fromPlane, fromTube]) expect(problem.boundaries).toEqual({ floor: "wall", far: "wall" });
    expect([fromPlane.problem.initial, fromTube.problem.endTime]).toEqual([lab.preset("wedge").initial, 0.004]);
  });

  test("that is broken is refused, and leaves its name to the mended one", async () => {
    await expect(open(bytes.subarray(0, 5000), "cut.msh")).rejects.toThrow(/^cut\.msh: /);
    expect(await open(bytes, "cut.msh")).toBe("cut.msh");
  });

  test("of a known name and other cells gets a name of its own, and keeps the conditions", async () => {
    const file = await open(readFileSync(join(root, "tests/fuzz/corpus/mesh/wedge.msh")));
    const session = sessionOf(onWedgeMesh);
    session.pin();
    session.setProblem(onMesh(lab, session.draft.value, file));
    await seek(session, 0);
    expect([file, session.problem.boundaries]).toEqual(["wedge-2.msh", onWedgeMesh.boundaries]);
    expect(session.runs[0].frame.x.length).toBeLessThan(session.runs[1].frame.x.length / 10);
  });

  test("travels in a problem file, which the command line still reads", () => {
    const text = problemFile(lab.validate({ ...onWedgeMesh, endTime: 0.01 }).problem, lab);
    expect(table(["run", "-"], { input: text, cwd }).x).toHaveLength(2756);
    for (const ending of ["\n", "\r\n", "\n    "]) {
      const file = `carried${ending.length}.msh`;
      const taken = takeMeshes(lab, text.replaceAll("wedge.msh", file).replaceAll("\n", ending));
      expect([taken.length < 1000, lab.polygons(taken)]).toEqual([true, lab.polygons(onWedgeMesh)]);
    }
    expect(() => takeMeshes(lab, text.slice(0, -500))).toThrow("cut short");
  });

  test("travels in a link, unless it is too large", async () => {
    const carried = async (problem) => (await unpack((await settingsOf(sessionOf(problem))).saved)).meshes;
    expect(await carried(onWedgeMesh)).toEqual({ "wedge.msh": bytes.toString("base64") });
    const file = await open(`${bytes}$Comments\n${"long ".repeat(60_000)}\n$EndComments\n`, "long.msh");
    expect(await carried({ ...onWedgeMesh, mesh: { file } })).toBeUndefined();
    const saved = await pack({ problem: { ...onWedgeMesh, mesh: { file: "elsewhere.msh" } } });
    await expect(openSession(engine, { saved })).rejects.toThrow("too large for a link");
  });
});
