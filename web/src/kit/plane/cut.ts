/** The line across a plane along which the profiles run. The map draws it, and the profiles follow it. */
import { hasPolygons, lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { FullPlane, Lab, Pair } from "../../engine/types.ts";
import type { Session } from "../../session/session.ts";
import { axesIn, axisNames, sliceOf, type AxisName, type Slice } from "../../session/slice.ts";
import { defineOptions, numbers } from "../../session/view-options.ts";
import type { Range } from "../plot/axes.ts";
import { boxOf, cellAt, holds, tiledGrid } from "./grid.ts";

export const cutOptions = defineOptions("map", {
  /** x and y of its start, then of its end. */
  cut: { type: numbers, initial: [], resets: ["problem"] },
});

export interface Cut {
  from: Pair;
  to: Pair;
  /** Along an axis the profiles run against that coordinate, and otherwise against the distance s from the start. */
  label: AxisName | "s";
  range: Range;
  /** Whether someone drew it. */
  drawn: boolean;
  /** In three dimensions: the plane that it lies in, whose axes its ends are given by. */
  slice?: Slice;
}

function cutBetween(a: Pair, b: Pair, drawn: boolean, slice?: Slice): Cut {
  const axis = [0, 1].find((k) => a[1 - k] === b[1 - k]);
  if (axis === undefined)
    return { from: a, to: b, label: "s", range: [0, Math.hypot(b[0] - a[0], b[1] - a[1])], drawn, slice };
  const [from, to] = a[axis] < b[axis] ? [a, b] : [b, a];
  return { from, to, label: axesIn(slice)[axis], range: [from[axis], to[axis]], drawn, slice };
}

/** Along the stream: through the middle of a tall domain, and otherwise at a height where it meets the least solid. */
function cutAmongBodies(lab: Lab, plane: FullPlane): Cut {
  const grid = tiledGrid(lab, plane);
  const { x, y } = grid;
  const shares = lengthOf(y) > 1.2 * lengthOf(x) ? [0.5] : [...(plane.geometry ? [0] : []), 0.4, 0.6, 0.2, 0.8];
  const places = Array.from({ length: 16 }, (_, k) => x[0] + ((k + 0.5) * lengthOf(x)) / 16);
  const [{ height }] = shares
    .map((share) => y[0] + share * lengthOf(y))
    .map((height) => ({ height, solid: places.filter((place) => Number.isNaN(cellAt(grid, [place, height]))).length }))
    .sort((a, b) => a.solid - b.solid);
  return cutBetween([x[0], height], [x[1], height], false);
}

/** Through the first disc, or else a little above the middle, which is often a line of symmetry; upright where the domain is tall, or starts with a level surface. */
function usualCut(lab: Lab, plane: FullPlane): Cut {
  const { x, y } = plane.domain;
  const outlines = lab.outlines(plane);
  if (hasPolygons(plane) && !outlines.some(({ disc }) => disc)) return cutAmongBodies(lab, plane);
  const centre = outlines.find(({ disc }) => disc)?.disc?.centre ?? [(x[0] + x[1]) / 2, y[0] + 0.625 * lengthOf(y)];
  const [a, b] = [x, y].map(([low, high], k) => clamp(centre[k], low, high));
  const upright = lengthOf(y) > 1.2 * lengthOf(x) || String(outlines[0]?.box?.x) === String(x);
  return upright ? cutBetween([a, y[0]], [a, y[1]], false) : cutBetween([x[0], b], [x[1], b], false);
}

/** Along the longer side of a slice: nearest to the centre of the first ball, or else a little above the middle. */
function usualCutOfSlice(lab: Lab, problem: FullPlane, slice: Slice): Cut {
  const { x, y } = boxOf(problem, slice);
  const ball = lab.outlines(problem).find(({ ball }) => ball)?.ball;
  const centre = axesIn(slice).map((name) => ball?.centre[axisNames.indexOf(name)]);
  const [a, b] = [x, y].map(([low, high], k) => clamp(centre[k] ?? low + 0.625 * (high - low), low, high));
  const upright = lengthOf(y) > 1.2 * lengthOf(x);
  return cutBetween(upright ? [a, y[0]] : [x[0], b], upright ? [a, y[1]] : [x[1], b], false, slice);
}

export function cutOf(session: Session): Cut | undefined {
  const { lab, options, plane } = session;
  if (!plane) return undefined;
  const slice = sliceOf(session);
  const { cut } = options.of(cutOptions).value;
  const within = (end: Pair) => holds(boxOf(plane, slice), end);
  const [from, to] = [cut.slice(0, 2), cut.slice(2)] as Pair[];
  if (cut.length === 4 && [from, to].every(within) && String(from) !== String(to))
    return cutBetween(from, to, true, slice);
  return slice ? usualCutOfSlice(lab, plane, slice) : usualCut(lab, plane);
}

/** A line within four degrees of an axis is laid along it. */
export function straightened(from: Pair, to: Pair): Pair {
  const [dx, dy] = [0, 1].map((k) => Math.abs(to[k] - from[k]));
  return [dx < 0.07 * dy ? from[0] : to[0], dy < 0.07 * dx ? from[1] : to[1]];
}
