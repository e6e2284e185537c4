// Bodies, streams and sides, as Draw writes them.
import { expect, test } from "vitest";
import { withEnd } from "../../../web/src/kit/purposes.ts";
import { newPlane } from "../../../web/src/views/editor/new-problem.ts";
import { reshaped, withAngle, withBody, withoutItem } from "../../../web/src/views/map/bodies.ts";
import { outlinesOf } from "../../../web/src/views/map/outlines.ts";
import { turned, wedgeAngle } from "../../../web/src/views/map/polygons.ts";
import { cornersOf, covers, moved, resized } from "../../../web/src/views/map/shapes.ts";
import { machOf, withMach, withStream } from "../../../web/src/views/map/stream.ts";
import { lab } from "../workbench/lab.ts";

function valid(problem) {
  const { problem: read, issues } = lab.validate(problem);
  expect(issues).toEqual([]);
  return read;
}

const first = (plane) => outlinesOf(lab, plane)[0];
const changed = (plane, change) => valid(reshaped(lab, plane, 0, change(first(plane))));
const shifted = (plane, by) => changed(plane, (outline) => moved(plane.domain, plane.domain, outline, by));
const near = (corners) => corners.map((corner) => corner.map((value) => expect.closeTo(value, 8)));
const wedge = valid(withBody(lab, newPlane, "wedge", false));
const planes = lab.presets().flatMap(({ name, dimensions }) => (dimensions === 2 ? lab.preset(name) : []));
const height = (degrees) => 0.03 * Math.tan((degrees * Math.PI) / 180);

test("a wedge stands on a wall, and keeps its angle as a parameter while it is moved and reshaped", () => {
  expect([wedge.boundaries.bottom, wedge.parameters]).toEqual(["wall", { angle: 15 }]);
  const lifted = valid(withAngle(lab, shifted(wedge, [0.01, 0.02]), 0, 30));
  expect(first(lifted).polygon.flat()).toEqual(near([[0.04, 0.02, 0.07, 0.02, 0.07, 0.02 + height(30)]])[0]);
  const landed = shifted(lifted, [0, -0.0195]);
  expect([first(landed).polygon[0], landed.parameters]).toEqual([[0.04, 0], { angle: 30 }]);
  const steep = changed(landed, (outline) => resized(wedge.domain, outline, outline.polygon[2], [0.07, 0.03]));
  expect(steep.parameters).toEqual({ angle: 45 });
  expect(valid(withoutItem(lab, steep, 0))).not.toHaveProperty("parameters");
});

test("a turned wedge gives its parameter up, and its angle can still be set", () => {
  const tilted = changed(wedge, ({ polygon }) => ({ polygon: turned(polygon, 140) }));
  expect(tilted.parameters).toBeUndefined();
  expect(wedgeAngle(first(tilted).polygon)).toBeCloseTo(15, 5);
  const wider = first(valid(withAngle(lab, tilted, 0, 40))).polygon;
  expect(wider.slice(0, 2)).toEqual(first(tilted).polygon.slice(0, 2));
  expect(Math.hypot(wider[2][0] - wider[1][0], wider[2][1] - wider[1][1])).toBeCloseTo(height(40), 8);
  expect(() => withAngle(lab, tilted, 0, 90)).toThrow(/between/);
});

test("a preset's own angle and Mach number are changed as its parameters", () => {
  const preset = lab.preset("wedge");
  expect(withMach(lab, withAngle(lab, preset, 0, 20), 3)).toEqual({ ...preset, parameters: { mach: 3, angle: 20 } });
});

test("a box that is turned by 45° becomes a diamond", () => {
  const box = valid({ ...newPlane, bodies: [{ box: { x: [0.04, 0.06], y: [0.01, 0.03] } }] });
  const diamond = first(changed(box, (outline) => ({ polygon: turned(cornersOf(outline), 45) })));
  const r = 0.01 * Math.SQRT2;
  expect(diamond.polygon.flat()).toEqual(near([[0.05, 0.02 - r, 0.05 + r, 0.02, 0.05, 0.02 + r, 0.05 - r, 0.02]])[0]);
  expect([covers(diamond, [0.063, 0.02]), covers(diamond, [0.059, 0.029])]).toEqual([true, false]);
});

test("a stream has the speed of its Mach number, in air and in bubbly water, and a way in and out", () => {
  const stream = valid(withStream(lab, { ...newPlane, boundaries: { left: "wall", right: "wall" } }, 2));
  const solver = lab.createSolver(stream, { cells: 2 });
  expect(solver.field("u1")[0]).toBeCloseTo(2 * Math.sqrt(1.4 * 287 * 293.15), 3);
  solver.dispose();
  expect([stream.boundaries.left, stream.boundaries.right]).toEqual(["open", "open"]);
  // Wood's speed for equal volumes of air at 1 bar and of water is about the root of 1.4e5 / 0.5 / 500.
  expect(machOf(lab, lab.preset("wedge-bubbly"))).toBeCloseTo(60 / Math.sqrt(560), 1);
  expect(machOf(lab, newPlane)).toBeUndefined();
  expect(() => withStream(lab, lab.preset("vortex"), 2)).toThrow(/same everywhere/);
});

test("every body can be added to every plane that is not periodic, and moved", () => {
  for (const preset of planes.filter((plane) => !Object.values(plane.boundaries).includes("periodic"))) {
    const plane = valid({ ...preset, probes: undefined, numerics: { cells: 24 } });
    for (const kind of ["disc", "box", "wedge", "polygon"]) {
      const added = valid(withBody(lab, plane, kind, false));
      const outlines = outlinesOf(lab, added);
      const by = [(plane.domain.x[1] - plane.domain.x[0]) / 20, 0];
      const after = valid(
        reshaped(lab, added, outlines.length - 1, moved(plane.domain, plane.domain, outlines.at(-1), by)),
      );
      expect(outlinesOf(lab, after).slice(0, -1), preset.title).toEqual(outlines.slice(0, -1));
      expect(outlinesOf(lab, after).at(-1), preset.title).not.toEqual(outlines.at(-1));
    }
  }
});

test("every plane with a uniform background takes a stream, and shows the Mach number that it was given", () => {
  const uniform = planes.filter(({ initial }) => !/\b[xy]\b/.test(Object.values(initial.state).join()));
  expect(uniform.length).toBeGreaterThan(10);
  for (const preset of uniform)
    expect(machOf(lab, valid(withStream(lab, { ...preset, numerics: { cells: 24 } }, 0.3))), preset.title).toBe(0.3);
});

test("opposite sides are periodic both or neither", () => {
  const ring = withEnd({ left: "wall" }, "top", "periodic");
  expect(ring).toEqual({ left: "wall", bottom: "periodic", top: "periodic" });
  expect(withEnd(ring, "bottom", "wall")).toEqual({ left: "wall", bottom: "wall", top: "open" });
});
