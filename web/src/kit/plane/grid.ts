/** Reading a plane's fields between the centres of its cells. Below a wall at its bottom lies its mirror image. */
import type { Frame, Readable } from "../../engine/jobs/run.ts";
import { lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Fields, Pair, PlaneProblem, Snapshot } from "../../engine/types.ts";
import { kindOf, type AnyQuantity } from "../quantities.ts";

export interface Grid {
  x: Pair;
  y: Pair;
  nx: number;
  ny: number;
  mirrors?: boolean;
}

/** A wall is a mirror, and so is an axis. */
export const canMirror = ({ boundaries }: PlaneProblem): boolean => boundaries?.bottom === "wall";

export const gridOf = (plane: PlaneProblem, { x, y }: Pick<Snapshot, "x" | "y">): Grid => ({
  ...plane.domain,
  mirrors: canMirror(plane),
  nx: x.length,
  ny: y?.length ?? 1,
});

/** What a mirror in the bottom does to a quantity. */
export const parityOf = (name: AnyQuantity): number => (["transverse", "vorticity"].includes(kindOf(name)) ? -1 : 1);

export const valuesIn = (frame: Frame, name: Readable): Float64Array | undefined =>
  frame.fields[name as keyof Fields] ?? frame.derived[name as keyof Frame["derived"]];

const isShare = (share: number): boolean => Math.abs(share - 0.5) <= 0.5 + 1e-9;

export function holds({ x, y, mirrors }: Pick<Grid, "x" | "y" | "mirrors">, [a, b]: Pair): boolean {
  return isShare((a - x[0]) / lengthOf(x)) && isShare((mirrors ? Math.abs(b - y[0]) : b - y[0]) / lengthOf(y));
}

/** In cells, from the first centre; NaN outside the domain, and so is whatever is read there. */
function placeIn(grid: Grid, [a, b]: Pair): Pair {
  const { x, y, nx, ny } = grid;
  if (!holds(grid, [a, b])) return [NaN, NaN];
  return [
    clamp((nx * (a - x[0])) / lengthOf(x) - 0.5, 0, nx - 1),
    clamp((ny * Math.abs(b - y[0])) / lengthOf(y) - 0.5, 0, ny - 1),
  ];
}

export function cellAt(grid: Grid, point: Pair): number {
  const [i, j] = placeIn(grid, point).map(Math.round);
  return j * grid.nx + i;
}

export function centreOf({ x, y, nx, ny }: Grid, cell: number): Pair {
  return [x[0] + (((cell % nx) + 0.5) * lengthOf(x)) / nx, y[0] + ((Math.floor(cell / nx) + 0.5) * lengthOf(y)) / ny];
}

/** Reads any field at a point: bilinear between the centres, and level beyond the last of them. */
export function readerAt(
  grid: Grid,
  point: Pair,
  isVoid?: (cell: number) => boolean,
): (values: ArrayLike<number>, parity?: number) => number {
  const [a, b] = placeIn(grid, point);
  const [i, j, mirrored] = [Math.floor(a), Math.floor(b), point[1] < grid.y[0]];
  const [first, right, up] = [j * grid.nx + i, Math.ceil(a) - i, (Math.ceil(b) - j) * grid.nx];
  const around = [first, first + right, first + up, first + up + right];
  // A cell with no value of its own takes that of another.
  const other = around.find((cell) => !isVoid?.(cell)) ?? first;
  const [sw, se, nw, ne] = around.map((cell) => (isVoid?.(cell) ? other : cell));
  return (values, parity = 1) => {
    const lower = values[sw] + (a - i) * (values[se] - values[sw]);
    const upper = values[nw] + (a - i) * (values[ne] - values[nw]);
    return (lower + (b - j) * (upper - lower)) * (mirrored ? parity : 1);
  };
}
