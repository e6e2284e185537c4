/** The surface of the solid in a plane with bodies or a mesh. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Pair, PlaneProblem } from "../../engine/types.ts";
import { getAt } from "../../session/json.ts";
import type { Label, Solid } from "../plot/figure.ts";
import type { Grid } from "./grid.ts";
import type { Edge } from "./tiling.ts";

/** Whether all the points lie on one side of the box round the domain. */
export function liesOnSide({ x, y }: Pick<Grid, "x" | "y">, ...points: Pair[]): boolean {
  return [x, y].some((ends, k) =>
    ends.some((end) => points.every((point) => Math.abs(point[k] - end) < 1e-9 * lengthOf(ends))),
  );
}

/** The unbroken stretches of the fluid's outline that pass the test. */
function stretchesOf({ tiling }: Grid, passes: (edge: Edge) => boolean): Edge[][] {
  return (tiling?.outline ?? []).flatMap((ring) => {
    const start = ring.findIndex((edge) => !passes(edge)) + 1;
    const stretches: Edge[][] = [[]];
    for (const edge of [...ring.slice(start), ...ring.slice(0, start)]) {
      if (passes(edge)) stretches[stretches.length - 1].push(edge);
      else stretches.push([]);
    }
    return stretches.filter(({ length }) => length > 0);
  });
}

/** A body is a wall, and so is the axis of a mesh, which needs no condition. */
export const conditionAt = ({ boundaries }: PlaneProblem, { boundary }: Edge): unknown =>
  getAt(boundaries, [boundary]) ?? "wall";

/** The walls that are no side of the box. */
export const surfacesOf = (plane: PlaneProblem, grid: Grid): Edge[][] =>
  stretchesOf(grid, (edge) => conditionAt(plane, edge) === "wall" && !liesOnSide(grid, edge.from, edge.to));

/** Each name of a mesh's boundary, in the middle of its stretches; of the longest few, if they are many. */
export function boundaryLabels(grid: Grid): Label[] {
  return (grid.tiling?.polygons.boundaries ?? []).flatMap((text) =>
    stretchesOf(grid, ({ boundary }) => boundary === text)
      .sort((a, b) => b.length - a.length)
      .slice(0, 4)
      .map((edges) => {
        const { from, to } = edges[edges.length >> 1];
        return { x: (from[0] + to[0]) / 2, y: (from[1] + to[1]) / 2, text, screenOnly: true };
      }),
  );
}

const solids = new WeakMap<Grid, Solid[]>();

/** With `mirrored`, and its image in the bottom. */
export function solidOf(grid: Grid, mirrored: boolean): Solid | undefined {
  if (!grid.tiling) return undefined;
  if (!solids.has(grid)) {
    const line = (edges: Edge[]) => [...edges[0].from, ...edges.flatMap(({ to }) => to)];
    const doubled = (lines: number[][]) => [
      ...lines,
      ...lines.map((points) => points.map((at, i) => (i % 2 ? 2 * grid.y[0] - at : at))),
    ];
    const inner = stretchesOf(grid, ({ from, to }) => !liesOnSide(grid, from, to));
    const [fluid, surfaces] = [grid.tiling.outline, inner].map((lines) => lines.map(line));
    solids.set(grid, [
      { fluid, surfaces },
      { fluid: doubled(fluid), surfaces: doubled(surfaces) },
    ]);
  }
  return solids.get(grid)?.[Number(mirrored)];
}
