/** Where a plane that is normal to an axis cuts a mesh of solids. */
import { inputError } from "./core.ts";
import type { Polygons } from "./plane-types.ts";

/** Its `x` and `y` are the two other axes, in their order. Polygon k is a cut through the solid `cells[k]`. */
export interface MeshSlice extends Polygons {
  cells: Int32Array;
}

/** By a solid's number of nodes: those of each face, counter-clockwise from outside. */
const facesOf: Record<number, number[][]> = Object.fromEntries(
  ["021 013 123 203", "0321 014 124 234 304", "021 345 0143 1254 2035", "0321 4567 0154 1265 2376 3047"].map(
    (faces, k) => [[4, 5, 6, 8][k], faces.split(" ").map((face) => [...face].map(Number))],
  ),
);

/** `solids` is what `polygons` gives for a mesh of solids. A plane beyond the mesh is taken as on its edge. */
export function sliceOfMesh(solids: Polygons, axis: "x" | "y" | "z", at: number): MeshSlice {
  const heights = solids[axis];
  if (!solids.z || !heights || Number.isNaN(Number(at)))
    throw inputError("", "conflict", 'a slice needs a mesh of solids, "x", "y" or "z", and a number');
  const others = [solids.x, solids.y, solids.z].filter((all) => all !== heights);
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  // It moves a hair, so that it passes through no node.
  const hair = 1.2345e-6 * (high - low);
  const level = Math.min(Math.max(at, low) + hair, high - hair);

  const places: number[][] = [[], []];
  const crossings = new Map<number, number>();
  function crossing(below: number, above: number): number {
    const key = below * heights!.length + above;
    if (!crossings.has(key)) {
      const share = (level - heights![below]) / (heights![above] - heights![below]);
      others.forEach((all, k) => places[k].push(all[below] + share * (all[above] - all[below])));
      crossings.set(key, crossings.size);
    }
    return crossings.get(key)!;
  }
  const isAbove = (node: number) => heights[node] > level;
  /** The edges in which it cuts a face, with the face's solid on their left. */
  function edgesOf(face: number[]): [number, number][] {
    const node = (k: number) => face[k % face.length];
    return face.flatMap((start, k): [number, number][] => {
      if (isAbove(start) || !isAbove(node(k + 1))) return [];
      let end = k + 2;
      while (isAbove(node(end))) end++;
      const [rising, falling] = [crossing(start, node(k + 1)), crossing(node(end), node(end - 1))];
      return [axis === "y" ? [rising, falling] : [falling, rising]];
    });
  }

  const [corners, starts, cells, outline]: number[][] = [[], [0], [], []];
  for (let cell = 0; cell + 1 < solids.starts.length; cell++) {
    const nodes = solids.corners.subarray(solids.starts[cell], solids.starts[cell + 1]);
    if (nodes.every(isAbove) || !nodes.some(isAbove)) continue;
    const next = new Map(facesOf[nodes.length].flatMap((face) => edgesOf(face.map((k) => nodes[k]))));
    for (let [node] of next) {
      for (let to = next.get(node); to !== undefined; to = next.get((node = to))) {
        corners.push(node);
        next.delete(node);
      }
      starts.push(corners.length);
      cells.push(cell);
    }
  }
  for (let k = 0; k < solids.outline.length; k += 5) {
    const face = [...solids.outline.subarray(k, k + 4)].filter((node) => node >= 0);
    for (const edge of edgesOf(face)) outline.push(...edge, solids.outline[k + 4]);
  }
  const [x, y] = places.map((all) => Float64Array.from(all));
  return {
    x,
    y,
    corners: Int32Array.from(corners),
    starts: Int32Array.from(starts),
    outline: Int32Array.from(outline),
    boundaries: solids.boundaries,
    cells: Int32Array.from(cells),
  };
}
