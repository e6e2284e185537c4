/** Problems in two and three dimensions (docs/plane.md, docs/space.md), and what the library offers for them alone. */
import type {
  Boundary,
  Fields,
  Filled,
  FullTube,
  Numerics,
  ProblemBase,
  Snapshot,
  Sources,
  StatedState,
  TubeProblem,
  Value,
} from "./problem-types.ts";

export type Pair<T = number> = [T, T];
export type Triple<T = number> = [T, T, T];
/** A number is that of square or cubic cells along x. */
export type Cells = number | Pair | Triple;
/** What a plane adds to the derived fields, all of the mixture; `w` needs a box. The last two need the whole mesh. */
export type PlaneDerivedName = "v" | "w" | "speed" | "vorticity" | "schlieren";
export type PlaneState = StatedState & Partial<Record<"v" | "v1" | "v2" | "w" | "w1" | "w2", Value>>;
export type Side = "left" | "right" | "bottom" | "top";
/** The further sides of a box, at the lower and the upper z. */
export type DepthSide = "back" | "front";

/** A straight front at `x`, which runs to the right unless it says otherwise. The state behind it follows from that ahead. */
export interface Shock {
  x: Value;
  mach: Value;
  towards?: "left" | "right";
}

/** One of the four. A box without x, or without y, is a band across the domain. */
export interface Body {
  disc?: { centre: Pair<Value>; radius: Value };
  box?: { x?: Pair<Value>; y?: Pair<Value> };
  polygon?: Pair<Value>[];
  where?: string;
}

/** An outline with a `state`, or a `shock` alone. `ball` and `box.z` need three dimensions, where the others reach along all of z. */
export interface Shape extends Body {
  ball?: { centre: Triple<Value>; radius: Value };
  box?: Body["box"] & { z?: Pair<Value> };
  state?: PlaneState;
  shock?: Shock;
}

/** A shape in numbers, with a box cut to the domain. A shock has the box behind it. A shape given by `where` or `polygon` has none of the keys. */
export interface Outline {
  disc?: { centre: Pair; radius: number };
  ball?: { centre: Triple; radius: number };
  box?: { x: Pair; y: Pair; z?: Pair };
}

export type PlaneSources = Omit<Sources, "gravity" | "friction"> & { gravity?: Pair | Triple };
export type PlaneNumerics = Omit<Numerics, "cells"> & { cells: Cells };

/** A plane, or with `domain.z` a box. A box has neither `geometry` nor `bodies`. */
export interface PlaneProblem extends ProblemBase {
  domain: { x: Pair; y: Pair; z?: Pair };
  /** x runs along the axis, and y is the radius. */
  geometry?: "axisymmetric";
  /** Solid, with slip walls (docs/bodies.md). */
  bodies?: Body[];
  /** `exact` says that the state's formulas are the solution at every time. */
  initial: { state: PlaneState; shapes?: Shape[]; exact?: boolean };
  boundaries?: Partial<Record<Side | DepthSide, Boundary<PlaneState>>>;
  sources?: PlaneSources;
  numerics?: Partial<PlaneNumerics>;
  /**
   * The field that a map opens on, whether it mirrors the domain in its bottom, the cells along x of a fine mesh, and
   * the slice of a box that it opens on, by one coordinate.
   */
  view?: TubeProblem["view"] & {
    field?: string;
    mirror?: boolean;
    fineCells?: number;
    slice?: Partial<Record<"x" | "y" | "z", number>>;
  };
}

export interface FullPlane extends Omit<PlaneProblem, "format">, Filled {
  boundaries: Record<Side, Boundary<PlaneState>> & Partial<Record<DepthSide, Boundary<PlaneState>>>;
  sources: PlaneSources;
  numerics: PlaneNumerics;
}

/** On the cells of a Gmsh file, whose bytes `setMesh` has been given. `boundaries` is keyed by its physical names. */
export interface MeshProblem extends Omit<PlaneProblem, "domain" | "bodies" | "boundaries" | "numerics"> {
  mesh: { file: string };
  boundaries: Record<string, Boundary<PlaneState>>;
  numerics?: Partial<Omit<Numerics, "cells">>;
}

/**
 * Cell k runs counter-clockwise through the nodes `corners.subarray(starts[k], starts[k + 1])`, which lie at `x` and `y`.
 * A mesh of solids has `z` too. Its cells have 4, 5, 6 or 8 nodes, in Gmsh's order, and `sliceOfMesh` cuts it.
 */
export interface Polygons {
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  corners: Int32Array;
  starts: Int32Array;
  /**
   * Three numbers for each face on the boundary: its two nodes, with the fluid on the left, and its place in `boundaries`.
   * A solid's has five: four nodes, counter-clockwise from outside, of which a triangle's last is -1, and that place.
   */
  outline: Int32Array;
  /** A mesh's physical names; or the four sides, and then "bodies". */
  boundaries: string[];
}

/** Any problem file with a domain. `dimensionsOf` tells which kind. */
export type Problem = TubeProblem | PlaneProblem;
/** A valid problem with its defaults filled in. */
export type FullProblem = FullTube | FullPlane;

/** A problem, the text of a problem file, or the name of a preset. */
export type ProblemInput = Problem | MeshProblem | string;

export interface PlaneApi {
  /** Stands in for a file system: problems that name this `mesh.file` get these bytes. Without them, it forgets the name. */
  setMesh(file: string, bytes?: Uint8Array): void;
  /** The cells of a problem with bodies or a mesh, in the order of its fields. */
  polygons(problem: ProblemInput): Polygons;
  outlines(problem: ProblemInput): Outline[];
  /** The state behind a shock that runs along +x into the initial state at a point. A mixture is refused. */
  behindShock(problem: ProblemInput, at: Pair | Triple, mach: number): PlaneState;
  /** The solution that `initial.exact` states, at each point (x[j], y[j]), or in a box (x[j], y[j], z[j]). */
  statedSolution(
    problem: ProblemInput,
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    time: number,
    z?: ArrayLike<number>,
  ): Fields;
  /** A file as from `bnlab run -o NAME.vti`, or `.vtu` with bodies or a mesh, with the vorticity and schlieren besides. The snapshot must be on the problem's own mesh. */
  vtk(problem: ProblemInput, snapshot: Snapshot): Uint8Array<ArrayBuffer>;
}
