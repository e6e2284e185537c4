/** The line across a plane along which the profiles run. The map draws it, and the profiles follow it. */
import { hasPolygons, lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { FullPlane, Lab, Pair } from "../../engine/types.ts";
import type { Session } from "../../session/session.ts";
import { defineOptions, numbers } from "../../session/view-options.ts";
import type { Range } from "../plot/axes.ts";
import { canMirror, cellAt, holds, tiledGrid } from "./grid.ts";

export const cutOptions = defineOptions("map", {
  /** x and y of its start, then of its end. */
  cut: { type: numbers, initial: [], resets: ["problem"] },
});

export interface Cut {
  from: Pair;
  to: Pair;
  /** Along an axis the profiles run against that coordinate, and otherwise against the distance s from the start. */
  label: "x" | "y" | "s";
  range: Range;
  /** Whether someone drew it. */
  drawn: boolean;
}

function cutBetween(a: Pair, b: Pair, drawn: boolean): Cut {
  const axis = [0, 1].find((k) => a[1 - k] === b[1 - k]);
  if (axis === undefined)
    return { from: a, to: b, label: "s", range: [0, Math.hypot(b[0] - a[0], b[1] - a[1])], drawn };
  const [from, to] = a[axis] < b[axis] ? [a, b] : [b, a];
  return { from, to, label: axis === 0 ? "x" : "y", range: [from[axis], to[axis]], drawn };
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

export function cutOf({ lab, options, plane }: Session): Cut | undefined {
  if (!plane) return undefined;
  const { cut } = options.of(cutOptions).value;
  const within = (end: Pair) => holds({ ...plane.domain, mirrors: canMirror(plane) }, end);
  const [from, to] = [cut.slice(0, 2), cut.slice(2)] as Pair[];
  return cut.length === 4 && [from, to].every(within) && String(from) !== String(to)
    ? cutBetween(from, to, true)
    : usualCut(lab, plane);
}

/** A line within four degrees of an axis is laid along it. */
export function straightened(from: Pair, to: Pair): Pair {
  const [dx, dy] = [0, 1].map((k) => Math.abs(to[k] - from[k]));
  return [dx < 0.07 * dy ? from[0] : to[0], dy < 0.07 * dx ? from[1] : to[1]];
}
