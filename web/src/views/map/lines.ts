/** What is drawn over the colours, as the ends of segments: x0, y0, x1, y1 for each. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Fields, Pair } from "../../engine/types.ts";
import { readerAt, type Grid } from "../../kit/plane/grid.ts";
import type { Tiling } from "../../kit/plane/tiling.ts";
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

/** Through each triangle between a centroid and a side. */
function polygonContour(tiling: Tiling, values: Float64Array, level: number): number[] {
  const { cellOf, next, centreX, centreY } = tiling;
  const { x, y, corners } = tiling.polygons;
  const nodes = tiling.atNodes(values);
  const ends: number[] = [];
  for (let k = 0; k < corners.length; k++) {
    const cell = cellOf[k];
    const above = values[cell] > level;
    if (nodes[corners[k]] > level === above && nodes[next[k]] > level === above) continue;
    const points = [corners[k], next[k]].map((node) => [x[node], y[node], nodes[node]]);
    points.push([centreX[cell], centreY[cell], values[cell]]);
    points.forEach((from, i) => {
      const to = points[(i + 1) % 3];
      const share = (level - from[2]) / (to[2] - from[2]);
      if (from[2] > level !== to[2] > level) ends.push(...[0, 1].map((j) => from[j] + share * (to[j] - from[j])));
    });
  }
  return ends;
}

/** Where `values` cross `level`. On a grid, by marching squares between the centres; the outer ones stand in for the sides. */
export function contour({ x, y, nx, ny, tiling }: Grid, values: Float64Array, level: number): number[] {
  if (tiling) return polygonContour(tiling, values, level);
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

/** More would only turn the map grey. */
const mostEdges = 60_000;
const edgeLists = new WeakMap<Tiling, { key: string; ends?: number[] }>();

/** The sides of the cells that a window shows, each once. Undefined if they are too many. */
export function edgesIn({ tiling, y: [bottom] }: Grid, window: Window): number[] | undefined {
  if (!tiling) return undefined;
  const key = JSON.stringify(window);
  if (edgeLists.get(tiling)?.key === key) return edgeLists.get(tiling)?.ends;
  const { x, y, corners } = tiling.polygons;
  const meets = (a: number, b: number, [low, high]: Pair) => Math.max(a, b) > low && Math.min(a, b) < high;
  const ends: number[] = [];
  corners.forEach((from, k) => {
    const to = tiling.next[k];
    if (ends.length > 4 * mostEdges || !meets(x[from], x[to], window.x) || tiling.across(k) > tiling.cellOf[k]) return;
    if (meets(y[from], y[to], window.y)) ends.push(x[from], y[from], x[to], y[to]);
    const [a, b] = [2 * bottom - y[from], 2 * bottom - y[to]];
    if (meets(a, b, window.y)) ends.push(x[from], a, x[to], b);
  });
  edgeLists.set(tiling, { key, ends: ends.length > 4 * mostEdges ? undefined : ends });
  return edgeLists.get(tiling)?.ends;
}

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
