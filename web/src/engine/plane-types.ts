/** Problems in two dimensions (docs/plane.md), and what the library offers for them alone. */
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
/** A number is that of square cells along x. */
export type Cells = number | Pair;
/** What a plane adds to the derived fields, all of the mixture. The last two need the whole mesh. */
export type PlaneDerivedName = "v" | "speed" | "vorticity" | "schlieren";
export type PlaneState = StatedState & Partial<Record<"v" | "v1" | "v2", Value>>;
export type Side = "left" | "right" | "bottom" | "top";

/** A straight front at `x`, which runs to the right unless it says otherwise. The state behind it follows from that ahead. */
export interface Shock {
  x: Value;
  mach: Value;
  towards?: "left" | "right";
}

/** One of `disc`, `box` and `where` with a `state`, or a `shock` alone. A box without x, or without y, is a band across the domain. */
export interface Shape {
  disc?: { centre: Pair<Value>; radius: Value };
  box?: { x?: Pair<Value>; y?: Pair<Value> };
  where?: string;
  state?: PlaneState;
  shock?: Shock;
}

/** A shape in numbers, with a box cut to the domain. A shock has the box behind it. A shape given by `where` has neither key. */
export interface Outline {
  disc?: { centre: Pair; radius: number };
  box?: { x: Pair; y: Pair };
}

export type PlaneSources = Omit<Sources, "gravity" | "friction"> & { gravity?: Pair };
export type PlaneNumerics = Omit<Numerics, "cells"> & { cells: Cells };

export interface PlaneProblem extends ProblemBase {
  domain: { x: Pair; y: Pair };
  /** x runs along the axis, and y is the radius. */
  geometry?: "axisymmetric";
  /** `exact` says that the state's formulas are the solution at every time. */
  initial: { state: PlaneState; shapes?: Shape[]; exact?: boolean };
  boundaries?: Partial<Record<Side, Boundary<PlaneState>>>;
  sources?: PlaneSources;
  numerics?: Partial<PlaneNumerics>;
  /** The field that a map opens on, whether it mirrors the domain in its bottom, and the cells along x of a fine mesh. */
  view?: TubeProblem["view"] & { field?: string; mirror?: boolean; fineCells?: number };
}

export interface FullPlane extends Omit<PlaneProblem, "format">, Filled {
  boundaries: Record<Side, Boundary<PlaneState>>;
  sources: PlaneSources;
  numerics: PlaneNumerics;
}

/** Any problem file. `isPlane` tells which kind. */
export type Problem = TubeProblem | PlaneProblem;
/** A valid problem with its defaults filled in. */
export type FullProblem = FullTube | FullPlane;

/** A problem, the text of a problem file, or the name of a preset. */
export type ProblemInput = Problem | string;

export interface PlaneApi {
  outlines(problem: ProblemInput): Outline[];
  /** The state behind a shock that runs along +x into the initial state at a point. A mixture is refused. */
  behindShock(problem: ProblemInput, at: Pair, mach: number): PlaneState;
  /** The solution that `initial.exact` states, at each point (x[j], y[j]). */
  statedSolution(problem: ProblemInput, x: ArrayLike<number>, y: ArrayLike<number>, time: number): Fields;
  /** A file as from `bnlab run -o NAME.vti`, with the vorticity and schlieren besides. The snapshot must be on the problem's own mesh. */
  vtk(problem: ProblemInput, snapshot: Snapshot): Uint8Array<ArrayBuffer>;
}
