/**
 * The cells of a plane with bodies or a mesh. Each is a fan of triangles from its centroid to its sides, and a field is
 * linear on these, between the cell's own value and those at the nodes.
 */
import type { Pair, Polygons } from "../../engine/types.ts";

/** A side of a cell on the boundary, with the fluid on its left. */
export interface Edge {
  from: Pair;
  to: Pair;
  cell: number;
  /** A key of the problem's `boundaries`, or "bodies". */
  boundary: string;
}

export class Tiling {
  readonly count: number;
  /** The centroids. */
  readonly centreX: Float64Array;
  readonly centreY: Float64Array;
  /** For each corner: its cell, and the node at the next corner of that. */
  readonly cellOf: Int32Array;
  readonly next: Int32Array;
  /** For each corner, its cell's share in the value at its node. The shares go as 1 / distance. */
  private readonly shares: Float32Array;
  /** The corners at each node, as a linked list that ends in -1. */
  private readonly firstAt: Int32Array;
  private readonly otherAt: Int32Array;
  private buckets: { side: number; placeOf: (at: number, axis: number) => number; cells: number[][] } | undefined;
  private rings: Edge[][] | undefined;

  constructor(
    readonly polygons: Polygons,
    private readonly box: Record<"x" | "y", Pair>,
    isSlice = false,
  ) {
    const { x, y, corners, starts } = polygons;
    this.count = starts.length - 1;
    [this.centreX, this.centreY] = [new Float64Array(this.count), new Float64Array(this.count)];
    [this.cellOf, this.next, this.otherAt] = [0, 1, 2].map(() => new Int32Array(corners.length));
    this.firstAt = new Int32Array(x.length).fill(-1);
    const areas = this.centreX.map((_, cell) => this.addCell(cell));
    // A slice that grazes a solid leaves a sliver of it, which is very near its nodes and must not set their values.
    const nearness = (node: number, k: number) =>
      (isSlice ? areas[this.cellOf[k]] : 1) /
      Math.sqrt((x[node] - this.centreX[this.cellOf[k]]) ** 2 + (y[node] - this.centreY[this.cellOf[k]]) ** 2);
    const sums = new Float64Array(x.length);
    corners.forEach((node, k) => (sums[node] += nearness(node, k)));
    this.shares = new Float32Array(corners.length).map((_, k) => nearness(corners[k], k) / sums[corners[k]]);
  }

  /** The closed lines that bound the fluid. */
  get outline(): Edge[][] {
    return (this.rings ??= this.traceOutline());
  }

  /** The cell on the other side of the edge that starts at corner k, or -1. */
  across(k: number): number {
    const node = this.polygons.corners[k];
    for (let other = this.firstAt[this.next[k]]; other >= 0; other = this.otherAt[other])
      if (this.next[other] === node) return this.cellOf[other];
    return -1;
  }

  /** NaN where there is no fluid. */
  cellAt([a, b]: Pair): number {
    const { side, placeOf, cells } = (this.buckets ??= this.sortIntoBuckets());
    // A point on a side of the domain moves a hair inwards.
    const [x, y] = [this.box.x, this.box.y].map(([low, high], k) => [a, b][k] * (1 - 2e-9) + 1e-9 * (low + high));
    return cells[placeOf(y, 1) * side + placeOf(x, 0)]?.find((cell) => this.contains(cell, x, y)) ?? NaN;
  }

  /** The value at each node, from the cells round it that have one. It is only for drawing. */
  atNodes(values: ArrayLike<number>): Float32Array {
    const { cellOf, shares } = this;
    const { corners, x } = this.polygons;
    const nodes = new Float32Array(x.length);
    const lost = new Float32Array(x.length);
    for (let k = 0; k < corners.length; k++) {
      const value = values[cellOf[k]];
      if (value === value) nodes[corners[k]] += shares[k] * value;
      else lost[corners[k]] += shares[k];
    }
    for (let node = 0; node < nodes.length; node++) nodes[node] /= 1 - lost[node];
    return nodes;
  }

  /** The cells that make the value at a point, each with its weight. None in a body. */
  weightsAt(point: Pair): [cell: number, weight: number][] {
    const cell = this.cellAt(point);
    if (Number.isNaN(cell)) return [];
    const { x, y, corners, starts } = this.polygons;
    const [px, py] = [point[0] - this.centreX[cell], point[1] - this.centreY[cell]];
    const weights: [number, number][] = [[cell, 1]];
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const ends = [corners[k], this.next[k]];
      const [[ax, ay], [bx, by]] = ends.map((node) => [x[node] - this.centreX[cell], y[node] - this.centreY[cell]]);
      const area = ax * by - ay * bx;
      const parts = [(px * by - py * bx) / area, (ax * py - ay * px) / area];
      if (!(area > 0 && Math.min(...parts) >= 0 && parts[0] + parts[1] < 1 + 1e-6)) continue;
      weights[0][1] -= parts[0] + parts[1];
      ends.forEach((node, end) => {
        for (let at = this.firstAt[node]; at >= 0; at = this.otherAt[at])
          weights.push([this.cellOf[at], parts[end] * this.shares[at]]);
      });
      break;
    }
    return weights;
  }

  /** Returns its area. */
  private addCell(cell: number): number {
    const { x, y, corners, starts } = this.polygons;
    const [x0, y0] = [x[corners[starts[cell]]], y[corners[starts[cell]]]];
    let [area, momentX, momentY] = [0, 0, 0];
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const from = corners[k];
      const to = corners[k + 1 < starts[cell + 1] ? k + 1 : starts[cell]];
      const cross = (x[from] - x0) * (y[to] - y0) - (x[to] - x0) * (y[from] - y0);
      area += cross;
      momentX += cross * (x[from] + x[to] - 2 * x0);
      momentY += cross * (y[from] + y[to] - 2 * y0);
      this.cellOf[k] = cell;
      this.next[k] = to;
      this.otherAt[k] = this.firstAt[from];
      this.firstAt[from] = k;
    }
    this.centreX[cell] = x0 + momentX / (3 * area);
    this.centreY[cell] = y0 + momentY / (3 * area);
    return area / 2;
  }

  /** Whether a ray from the point along +x crosses the cell's sides an odd number of times. */
  private contains(cell: number, a: number, b: number): boolean {
    const { x, y, corners, starts } = this.polygons;
    let inside = false;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      // From the lower node, so that both cells of a side round alike.
      const [i, j] = [Math.min(corners[k], this.next[k]), Math.max(corners[k], this.next[k])];
      if (y[i] > b !== y[j] > b && a < x[i] + ((b - y[i]) * (x[j] - x[i])) / (y[j] - y[i])) inside = !inside;
    }
    return inside;
  }

  /** A coarse lattice over the domain, with the cells that reach into each of its squares. */
  private sortIntoBuckets() {
    const { x, y, corners, starts } = this.polygons;
    const side = Math.ceil(Math.sqrt(this.count) / 4);
    const sides = [this.box.x, this.box.y];
    const placeOf = (at: number, axis: number) =>
      Math.min(side - 1, Math.max(0, Math.floor((side * (at - sides[axis][0])) / (sides[axis][1] - sides[axis][0]))));
    const cells = Array.from({ length: side * side }, (): number[] => []);
    const [columns, rows] = [x, y].map((all, axis) => all.map((at) => placeOf(at, axis)));
    for (let cell = 0; cell < this.count; cell++) {
      let [left, right, bottom, top] = [side, 0, side, 0];
      for (let k = starts[cell]; k < starts[cell + 1]; k++) {
        left = Math.min(left, columns[corners[k]]);
        right = Math.max(right, columns[corners[k]]);
        bottom = Math.min(bottom, rows[corners[k]]);
        top = Math.max(top, rows[corners[k]]);
      }
      for (let j = bottom; j <= top; j++) for (let i = left; i <= right; i++) cells[j * side + i].push(cell);
    }
    return { side, placeOf, cells };
  }

  private traceOutline(): Edge[][] {
    const { x, y, outline, boundaries } = this.polygons;
    const open = new Map<number, string>();
    for (let face = 0; face < outline.length; face += 3) {
      let k = this.firstAt[outline[face]];
      while (k >= 0 && this.next[k] !== outline[face + 1]) k = this.otherAt[k];
      if (k >= 0) open.set(k, boundaries[outline[face + 2]]);
    }
    const rings: Edge[][] = [];
    for (let [k] of open) {
      const ring: Edge[] = [];
      for (let boundary = open.get(k); boundary !== undefined; boundary = open.get(k)) {
        const [from, to] = [this.polygons.corners[k], this.next[k]];
        ring.push({ from: [x[from], y[from]], to: [x[to], y[to]], cell: this.cellOf[k], boundary });
        open.delete(k);
        for (k = this.firstAt[to]; k >= 0 && !open.has(k);) k = this.otherAt[k];
      }
      rings.push(ring);
    }
    return rings;
  }
}
