/** The public interface of the library. A feature with a file of its own adds its interface to `Lab`. */
import type { CheckApi } from "./check-types.ts";
import type { ExactApi } from "./exact-types.ts";
import type {
  FullProblem,
  Pair,
  PlaneApi,
  PlaneDerivedName,
  PlaneNumerics,
  ProblemInput,
  Triple,
} from "./plane-types.ts";
import type {
  Cure,
  DerivedName,
  Fields,
  Snapshot,
  Issue,
  Limits,
  Material,
  Notice,
  PresetInfo,
  Schema,
  State,
} from "./problem-types.ts";

export type * from "./exact-types.ts";
export type * from "./check-types.ts";
export type * from "./plane-types.ts";
export * from "./problem-types.ts";

/** Bad input lists its faults in `issues`; a failed computation has none, and says where, when and why. */
export interface LabError extends Error {
  kind: "input" | "computation";
  issues: Issue[];
  /** The time that the caller allowed ran out. */
  overdue?: true;
  /** For a run that stopped, where one is known. */
  cure?: Cure;
}

export interface Validation {
  issues: Issue[];
  notices: Issue[];
  /** Present when there are no issues. */
  problem?: FullProblem;
}

/** Laid over the problem's own numerics. */
export type SolverOptions = Partial<PlaneNumerics>;

/** What `bnlab run --report` writes. */
export interface Report extends PlaneNumerics {
  /** Those that act, stated or by default. */
  sources: FullProblem["sources"];
  steps: number;
  time: number;
  /** Spent stepping. */
  seconds: number;
  kernel: string;
  threads: number;
  /** Where Godunov's or HLLC's iteration failed and the relaxation flux stood in. */
  fallbackFaces: number;
  /** Where second order would have left the admissible set. */
  firstOrderFaces: number;
  /** Second-order steps whose time step had been guessed too long. */
  redoneSteps: number;
  notices: Notice[];
  version: string;
}

/** The whole state of a run, as plain data that can be posted between threads. */
export interface Checkpoint {
  time: number;
  steps: number;
  data: Uint8Array;
}

export interface Guarantees {
  /** Relative change of each total, net of what crossed the boundaries or came from sources. */
  drift: Record<"mass1" | "mass2" | "momentum", number> & {
    /** Null with an isentropic phase, which does not conserve it. */
    energy: number | null;
    /** In a Cartesian plane or a box, where `momentum` is that along x. */
    momentumY?: number;
    momentumZ?: number;
  };
  /**
   * What each phase's mass has gained as phases vanished and nuclei formed, over the whole mass; and the energy's
   * relative gain, by that and by keeping the pressure at jumps of density. `drift` leaves them out.
   */
  roundedOff: Record<"mass1" | "mass2" | "energy", number>;
  /** A density or an energy counts where its phase is present, and is null if that is nowhere. */
  minima: Record<"alpha1" | "alpha2" | "rho1" | "rho2" | "e1" | "e2", number | null>;
  /** The hypotheses of the scheme's theorems that this run does not meet. */
  outside: string[];
}

/** Per cell over the next step, or the reason why it is not defined. */
export type EntropyProduction =
  { phase1: Float64Array; phase2: Float64Array; roundOff: [number, number] } | { reason: string };

/** One phase's waves from left to right, and the states around them: one more state than speeds. */
export interface PhaseFan {
  /** The relaxation parameters of the fluid from each side. */
  aLeft: number;
  aRight: number;
  speeds: number[];
  states: { alpha: number; rho: number; u: number; pi: number }[];
}

/** A relaxation solver's solution at one face. */
export interface FaceInspection {
  /** "sided" in a run of that scheme, and the paper's in any other. */
  solver: "relaxation" | "sided";
  x: number;
  left: State;
  right: State;
  /** The larger of the two sides' parameters. */
  a1: number;
  a2: number;
  u1Star: number;
  u2Star: number;
  /** The alpha contact dissipates: the paper's branch for a vanishing phase, or a shock inside it. */
  dissipative: boolean;
  /** Phase 1 meets the alpha contact before its own upstream wave. */
  supersonic: boolean;
  phase1: PhaseFan;
  phase2: PhaseFan;
}

export interface ProbeHistory {
  t: Float64Array;
  fields: Fields;
}

/** The columns of `bnlab run --totals`. Only a side that is not periodic has a flow, only a heated problem has heat, and only bodies or a mesh have a force. */
export type Totals = Record<"t" | "mass1" | "mass2" | "volume1" | "energy" | "pMax", Float64Array> &
  Partial<
    Record<
      | `flow${"Left" | "Right" | "Bottom" | "Top" | "Back" | "Front"}`
      | `flow:${string}`
      | `force${"X" | "Y" | "Z"}`
      | "heat",
      Float64Array
    >
  >;
export type TotalName = Exclude<keyof Totals, `flow:${string}`>;

export interface Solver {
  readonly problem: FullProblem;
  /** About the problem, and about what the run has met so far that may make its answer wrong. */
  readonly notices: Notice[];
  readonly time: number;
  readonly steps: number;
  readonly done: boolean;
  /** The cell centres. Like `field`, a view of the module's memory. */
  readonly x: Float64Array;
  /** Those of a plane's rows; empty in a tube. With bodies or a mesh, `x` and `y` are each cell's centroid. */
  readonly y: Float64Array;
  /** Those of a box's layers; otherwise empty. A field has x varying fastest, then y, then z. */
  readonly z: Float64Array;
  /** The cells along x, y, and in a box z; a tube has one row, and so have the cells among bodies or of a mesh. */
  readonly shape: Pair | Triple;
  /** A view that lasts until the next step or the next call that allocates. */
  field(name: keyof Fields): Float64Array;
  /** The cross-section at each centre. */
  areas(): Float64Array;
  /** What a probe, by its index or name, has read at each step up to now. */
  history(probe?: number | string): ProbeHistory;
  /** From now on, keeps the totals of the whole domain at each step. */
  keepTotals(): void;
  totals(): Totals;
  /** Frees the probes' readings and the totals. Both start again with the next step. */
  clearHistory(): void;
  /** Takes up to `count` steps and returns the number taken. After a failure the last good state stays readable. */
  step(count?: number): number;
  /** The same, but stops before a step that would pass `time`. */
  stepToward(time: number, count?: number): number;
  /** Shortens a step to land on `time`. A past time, or one past the end, throws. */
  advanceTo(time: number): void;
  snapshot(): Snapshot;
  /** Takes whole steps, then the shortened one on a copy, so that the run's steps are unchanged. */
  snapshotAt(time: number): Snapshot;
  report(): Report;
  checkpoint(): Checkpoint;
  /** Returns to a checkpoint of a solver with the same problem and numerics. */
  restore(checkpoint: Checkpoint): void;
  guarantees(): Guarantees;
  entropyProduction(): EntropyProduction;
  /** Face `index` lies between cells `index - 1` and `index`; 0 and the number of cells are the two ends. */
  inspectFace(index: number): FaceInspection;
  /** Frees the buffers. Later use throws; disposing twice is harmless. */
  dispose(): void;
}

export interface ProblemApi {
  readonly version: string;
  readonly limits: Limits;
  presets(): PresetInfo[];
  preset(name: string): FullProblem;
  /** Lists every fault instead of throwing. */
  validate(problem: ProblemInput): Validation;
  /**
   * The same, but the problem that it returns is frozen, and stays read: passing it to another function costs no
   * parsing, and its exact solution is found once.
   */
  open(problem: ProblemInput): Validation;
  /** The text of a file, decoded as the command line does. */
  decode(bytes: Uint8Array): string;
  /** A problem, valid or not, or its text, laid out as the command line writes a file. Throws for text that is not JSON. */
  format(problem: unknown): string;
  schema(): Schema;
}

export interface SolverApi {
  createSolver(problem: ProblemInput, options?: SolverOptions): Solver;
  /** A derived field at each point of `fields`. Throws where the law does not define it. */
  derive(problem: ProblemInput, fields: Fields, name: DerivedName | PlaneDerivedName): Float64Array;
}

export interface MaterialsApi {
  /** Those that can be fitted at a temperature are fitted `at` this one. */
  materials(at?: number): Material[];
}

export type Lab = ProblemApi & SolverApi & ExactApi & CheckApi & MaterialsApi & PlaneApi;
