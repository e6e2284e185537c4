/** Exact solutions, errors against them, and convergence studies. */
import type { FieldName, Fields, Snapshot, Issue, Numerics, State } from "./problem-types.ts";
import type { ProblemInput } from "./plane-types.ts";

export interface Wave {
  /** The alpha contact moves with phase 2 and is listed under it, though both phases jump there. */
  phase: 1 | 2;
  kind: "shock" | "rarefaction" | "contact" | "alpha-contact";
  family: "u-c" | "u" | "u+c";
  /** Of its left and right edges, which differ only for a rarefaction. */
  speeds: [number, number];
  /** The largest relative jump across it, from 0 to 1. */
  strength: number;
}

/** Phase 1 on one side of a standing shock. Its Mach number is relative to the alpha contact. */
export interface ShockSide {
  rho1: number;
  u1: number;
  p1: number;
  mach: number;
}

/** What phase 1 does inside a resonant alpha contact. */
export interface Resonance {
  /** Relative to the contact. */
  flow: "rightward" | "leftward";
  /** The end of the contact at which the flow is sonic, if one is. */
  sonic: { at: "inlet" | "outlet"; alpha1: number } | null;
  /** The shock that stands inside it, if one does. */
  shock: { alpha1: number; ahead: ShockSide; behind: ShockSide } | null;
}

export type PatternName =
  | "decoupled"
  | "subsonic"
  | "supersonic"
  | "choked-outlet"
  | "choked-inlet"
  | "choked-inlet-and-shock"
  | "standing-shock"
  | "shock-and-choked-outlet";

/** One solution of a Riemann problem. */
export interface WavePattern {
  /** How phase 1 passes the alpha contact; `decoupled` where alpha does not jump. */
  regime: "decoupled" | "subsonic" | "supersonic" | "resonant";
  /** The regime, with the resonant one told apart. */
  pattern: PatternName;
  /** True if a shock stands in a narrowing, from which the least disturbance would drive it. */
  unstable: boolean;
  /** Null unless the regime is resonant. */
  resonance: Resonance | null;
  /** From left to right, without those of no strength. */
  waves: Wave[];
  /**
   * One more than the waves: `waves[i]` joins `states[i]` to `states[i + 1]`. A phase is absent where alpha1 is
   * exactly 0 or 1, and its values then mean nothing. In a vacuum its density is 0.
   */
  states: State[];
}

/** The states that one acoustic wave can join to an initial state, by rising pressure. Empty for an absent phase. */
export interface WaveCurve {
  u: number[];
  p: number[];
}

export type WaveCurves = Record<"phase1" | "phase2", { left: WaveCurve; right: WaveCurve }>;

export interface SampledPattern extends WavePattern {
  /** The fields at the points `x` and the time `t`, on the whole line. A point on a jump takes the left state. */
  sample(x: ArrayLike<number>, t: number): Fields;
  waveCurves(): WaveCurves;
}

export interface ExactSolution extends SampledPattern {
  x0: number;
  /** Further solutions of the same data. */
  others: SampledPattern[];
  /** What a user should know, up to the problem's end time. */
  notices: Issue[];
  /** When the first wave reaches an end of the domain; null if none ever does. */
  exitTime: number | null;
}

/** Norms of the difference over those of the reference; absolute ones where the reference is zero throughout. */
export interface FieldError {
  /** The paper's measure: sum |q - reference| / sum |reference|. */
  l1: number;
  l2: number;
  max: number;
  relative: boolean;
}

/** Null for the fields of a phase that is absent everywhere. */
export type Errors = Record<FieldName, FieldError | null>;

export interface ErrorReport {
  errors: Errors;
  notices: Issue[];
  /** The exact solution that the result is nearest to, and is measured against, from 1. Null for a finer run. */
  solution: number | null;
  /** The errors against each exact solution, if there are several. */
  bySolution: Errors[];
}

export interface ConvergenceOptions extends Partial<Omit<Numerics, "cells" | "scheme">> {
  cells: number[];
  /** By default the problem's own. */
  schemes?: Numerics["scheme"][];
  orders?: Numerics["order"][];
}

export interface StudyPlan {
  /** By scheme, then order, then from the coarsest mesh. */
  runs: Numerics[];
  /** The run to measure against if there is no exact solution. */
  reference: Numerics;
}

export interface ConvergenceRow {
  scheme: Numerics["scheme"];
  order: number;
  cells: number;
  steps: number;
  seconds: number;
  errors: Errors;
  /** From the row before; null on a scheme's first mesh, and where an error is zero. */
  rates: Record<FieldName, number | null>;
  /** The exact solution that the finest run of this scheme and order is nearest to, from 1. Null for a finer run. */
  solution: number | null;
}

export interface Convergence {
  reference: "exact" | "finer";
  rows: ConvergenceRow[];
  /** The runs that failed, which have no row. */
  failures: { scheme: Numerics["scheme"]; order: number; cells: number; message: string }[];
  notices: Issue[];
}

export interface ExactApi {
  /**
   * Throws an Error that gives the reason where there is no exact solution. A law without closed forms can make the
   * search slow: after `seconds` it is given up, with an Error whose `overdue` is true.
   */
  exact(problem: ProblemInput, options?: { seconds?: number }): ExactSolution;
  /** Against the nearest exact solution at the snapshot's time, or against a `finer` run of the same problem. */
  errors(problem: ProblemInput, snapshot: Snapshot, finer?: Snapshot): ErrorReport;
  /** Runs each scheme on each mesh. Without an exact solution it measures against a finer run, and says so. */
  converge(problem: ProblemInput, options: ConvergenceOptions): Convergence;
  /** The runs that `converge` would make, for a caller that makes them itself. */
  planStudy(problem: ProblemInput, options: ConvergenceOptions): StudyPlan;
  /** The exponent r of error ~ size^r by least squares, without errors that are round-off. NaN unless two remain. */
  rate(sizes: ArrayLike<number>, errors: ArrayLike<number>): number;
}
