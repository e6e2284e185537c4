/** What is drawn over the colours, as the ends of segments: x0, y0, x1, y1 for each. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Fields, Pair } from "../../engine/types.ts";
import { readerAt, type Grid } from "../../kit/plane/grid.ts";
import { pointIn, type Window } from "./options.ts";
import type { Drawn } from "./outlines.ts";
import { edgesOf } from "./polygons.ts";
import { cornersOf, sizeOf } from "./shapes.ts";

/** The first and the last cell after which a row crosses the level. Most rows have none. */
function crossedPart(row: Float64Array, level: number): Pair {
  let [first, last] = [0, row.length - 1];
  const [starts, ends] = [row[first] > level, row[last] > level];
  while (first < last && row[first + 1] > level === starts) first++;
  while (last > first && row[last - 1] > level === ends) last--;
  return first < last ? [first, last - 1] : [Infinity, -Infinity];
}

/** Where `values` cross `level`, by marching squares between the centres. The outer ones stand in for the sides. */
export function contour({ x, y, nx, ny }: Grid, values: Float64Array, level: number): number[] {
  const ends: number[] = [];
  const along = (cells: number, count: number) => (cells === 0 ? 0 : cells === count - 1 ? 1 : (cells + 0.5) / count);
  const cross = (from: number, to: number, i: number, j: number, upward: boolean): void => {
    if (from > level === to > level) return;
    const share = (level - from) / (to - from);
    ends.push(
      x[0] + along(upward ? i : i + share, nx) * lengthOf(x),
      y[0] + along(upward ? j + share : j, ny) * lengthOf(y),
    );
  };
  const rows = Array.from({ length: ny }, (_, j) => crossedPart(values.subarray(j * nx, (j + 1) * nx), level));
  for (let j = 0; j < ny - 1; j++) {
    const [lower, upper] = [rows[j], rows[j + 1]];
    const differ = (k: number) => values[k] > level !== values[k + nx] > level;
    const first = differ(j * nx) ? 0 : Math.min(lower[0], upper[0]);
    const last = differ((j + 1) * nx - 1) ? nx - 2 : Math.max(lower[1], upper[1]);
    for (let i = first, k = j * nx + first; i <= last; i++, k++) {
      cross(values[k], values[k + 1], i, j, false);
      cross(values[k + 1], values[k + nx + 1], i + 1, j, true);
      cross(values[k + nx], values[k + nx + 1], i, j + 1, false);
      cross(values[k], values[k + nx], i, j, true);
    }
  }
  return ends;
}

/** With their images in the line y = `bottom`. */
export const reflected = (ends: number[], bottom: number): number[] =>
  ends.concat(ends.map((end, i) => (i % 2 ? 2 * bottom - end : end)));

const arrowsAlongLongerSide = 26;
/** A phase that fills less than this has no arrow. */
const leastFraction = 0.05;

/** An arrow at the speed `fastest`, or above it, is as long as the arrows are apart. */
export function arrows(grid: Grid, fields: Fields, phase: 1 | 2, window: Window, fastest: number): number[] {
  const spacing = sizeOf(window) / arrowsAlongLongerSide;
  const [columns, rows] = [window.x, window.y].map((side) => Math.max(1, Math.round(lengthOf(side) / spacing)));
  return Array.from({ length: columns * rows }, (_, k) => {
    const at = pointIn(window, [((k % columns) + 0.5) / columns, (Math.floor(k / columns) + 0.5) / rows]);
    const read = readerAt(grid, at);
    const alpha1 = read(fields.alpha1);
    const velocity = [read(fields[`u${phase}`]), read(fields[`v${phase}`] ?? [], -1)];
    const speed = Math.hypot(...velocity);
    if ((phase === 1 ? alpha1 : 1 - alpha1) < leastFraction || !(speed > 0.06 * fastest)) return [];
    const [a, b] = velocity.map((part) => (0.45 * spacing * part) / Math.max(speed, fastest));
    const tip = [at[0] + a, at[1] + b];
    const barb = (side: number) => [...tip, tip[0] - 0.6 * a + side * b, tip[1] - 0.6 * b - side * a];
    return [at[0] - a, at[1] - b, ...tip, ...barb(0.35), ...barb(-0.35)];
  }).flat();
}

export function outlineEnds(outline: Drawn): number[] {
  const { disc } = outline;
  if (!disc) return edgesOf(cornersOf(outline)).flat(2);
  const onRim = (angle: number): Pair => [
    disc.centre[0] + disc.radius * Math.cos(angle),
    disc.centre[1] + disc.radius * Math.sin(angle),
  ];
  return edgesOf(Array.from({ length: 64 }, (_, k) => onRim((Math.PI * k) / 32))).flat(2);
}
