/** The problem file, formats 1 and 2 (docs/problem-file.md), and what the library says about one. */

import {
  DERIVED,
  FIELDS,
  type BOUNDARIES,
  type LIMITERS,
  type SCHEMES,
  type TRACES,
  type WHITHAM,
} from "../../generated/constants.ts";

/** The names of the state's fields, in the order used everywhere, and of those that follow from them. */
export { DERIVED, FIELDS };
export type DerivedName = (typeof DERIVED)[number];
export type FieldName = (typeof FIELDS)[number];

export type State = Record<FieldName, number>;
/** One fluid has `rho`, `u` and `p`. The seven are those of the two equal phases as which it is computed.
 * A plane adds the velocities along y, and its cells follow each other along the rows, from the bottom up. */
export type Fields = Record<FieldName, Float64Array> &
  Partial<Record<"rho" | "u" | "p" | "v" | "v1" | "v2", Float64Array>>;

/** A copy of the solution at one time. */
export interface Snapshot {
  time: number;
  x: Float64Array;
  /** In a plane: the centres of the rows, as `x` has those of the columns. */
  y?: Float64Array;
  fields: Fields;
}

/** A state as a file gives it: the values of an absent phase may be left out. */
export type StateInput = Pick<State, "alpha1"> & Partial<State>;

/** An equation of state. `Schema.laws` lists the types and their parameters. */
export interface Eos {
  type: string;
  [parameter: string]: string | number | number[] | number[][];
}

export interface Phase {
  name?: string;
  eos: Eos;
}

export interface RiemannInitial {
  x0: number;
  left: StateInput;
  right: StateInput;
}
export interface RegionsInitial {
  /** Every region but the last has `until`. */
  regions: (StateInput & { until?: number })[];
}
export interface ProfileInitial {
  profile: Record<"x" | FieldName, number[]>;
}
export type Initial = RiemannInitial | RegionsInitial | ProfileInitial;

/** A reservoir's state is at rest, and needs no velocities. */
export type Boundary = (typeof BOUNDARIES)[number] | { fixed: Partial<State> } | { reservoir: StateInput };

export type Rate = number | "instant";
export type Traces = (typeof TRACES)[number];
export interface Sources {
  velocity?: Rate;
  pressure?: Rate;
  temperature?: Rate;
  chemical?: Rate;
  gravity?: number;
  /** Darcy's. */
  friction?: { factor: number; diameter: number };
  evaporationOnly?: boolean;
  /** Left out, it is "free" in format 1 and "follow" in format 2. */
  traces?: Traces;
}

export type Scheme = (typeof SCHEMES)[number];
export type Limiter = (typeof LIMITERS)[number];
export type Whitham = (typeof WHITHAM)[number];
export interface Numerics {
  scheme: Scheme;
  order: 1 | 2;
  cells: number;
  cfl: number;
  limiter: Limiter;
  whitham: Whitham;
  /** Keep an interface a few cells wide. */
  sharpen?: boolean;
  /** Go on however small the time step becomes. */
  allowCrawl?: boolean;
}

/** A number, or a formula. */
export type Value = number | string;

export type Geometry = "cylindrical" | "spherical" | { area: Value | { x: number[]; area: number[] } };

/** A place whose history is kept. */
export interface Probe {
  name?: string;
  x: number;
  /** In a plane. */
  y?: number;
  measured?: { field: string; t: number[]; values: number[]; credit?: string };
}

/** The keys of a state: `u`, `p` and `T` are for both phases, and with `rho` they are all that one fluid has. */
export type StateKey = FieldName | "rho" | "u" | "p" | "T" | "T1" | "T2";
export type StatedState = Partial<Record<StateKey, Value>>;
export type StatedPhase = Phase | { name?: string; material: string; at?: number };
export type StatedEnd = InParts<Boundary | { fixed: StatedState } | { reservoir: StatedState }>;

/** An end, or a list of ends of which the first that holds counts. All but the last say `where` they do. */
export type InParts<End> =
  End | (End | ({ where: string } & (Exclude<End, string> | { type: Exclude<Extract<End, string>, "periodic"> })))[];
export type StatedRate = Rate | { time: number };

/** Any problem file. A `Problem` is one that has two laws, and states of seven numbers. */
export interface StatedProblem extends Omit<Problem, "phase1" | "phase2" | "initial" | "boundaries" | "sources"> {
  phase1: StatedPhase;
  /** Left out for one fluid. */
  phase2?: StatedPhase;
  initial:
    | { x0: number; left: StatedState; right: StatedState }
    | { regions: (StatedState & { until?: number })[] }
    | { profile: { x: number[] } & Partial<Record<StateKey, number[]>> }
    | { state: StatedState };
  boundaries?: { left?: StatedEnd; right?: StatedEnd };
  sources?: Omit<Sources, "velocity" | "pressure" | "temperature" | "chemical"> & {
    velocity?: StatedRate | { diameter: number; viscosity: number; dispersed: 1 | 2 };
    pressure?: StatedRate;
    temperature?: StatedRate;
    chemical?: StatedRate;
  };
}

export interface Problem {
  /** Format 2 has other defaults: the sided scheme, second order, and traces that follow. */
  format?: 1 | 2;
  title?: string;
  description?: string;
  /** Where the problem was published. */
  source?: string;
  /** The heading under which a gallery lists it. */
  group?: string;
  /** The program and version that saved the file. Ignored. */
  savedBy?: string;
  /** `apart` gives each phase charts of its own, and `oneFluid` shows two equal phases as one. */
  view?: { apart?: boolean; oneFluid?: boolean };
  units?: "SI";
  parameters?: Record<string, Value>;
  geometry?: Geometry;
  probes?: Probe[];
  domain: [number, number];
  endTime: number;
  phase1: Phase;
  phase2: Phase;
  initial: Initial;
  boundaries?: { left?: Boundary; right?: Boundary };
  sources?: Sources;
  numerics?: Partial<Numerics>;
}

/**
 * A valid problem with its defaults filled in. What its file gave by material, temperature or formula comes back as it
 * was given, and one fluid has no `phase2`: read such a problem as a `StatedProblem`.
 */
export interface FullProblem extends Problem {
  format: 1 | 2;
  boundaries: { left: Boundary; right: Boundary };
  sources: Sources;
  numerics: Numerics;
  /** Where a formula gave a constant such as `endTime`, by its path. It holds as long as the number there is `value`. */
  formulas?: Record<string, { formula: string; value: number }>;
}

/** A fault, or a notice. `path` is as in `initial.regions[1].rho1`, and empty for the file as a whole. */
export interface Issue {
  path: string;
  code: string;
  message: string;
  /** Of a syntax error, from 1. */
  line?: number;
  column?: number;
}

/** A change of the problem that removes a trouble. */
export interface Cure {
  label: string;
  /** The new values by their paths, as in `{ "numerics.scheme": "sided" }`. */
  set: Record<string, unknown>;
}

/** What a run says about its problem, or about what it has met. */
export interface Notice extends Issue {
  cure?: Cure;
}

export interface Validation {
  issues: Issue[];
  notices: Issue[];
  /** Present when there are no issues. */
  problem?: FullProblem;
}

export interface PresetInfo {
  name: string;
  title: string;
  description: string;
  source: string;
  group: string;
  dimensions: 1 | 2;
}

/** One numeric key of a problem file. */
export interface Parameter {
  key: string;
  help: string;
  shape: "number" | "list" | "matrix";
  required: boolean;
  /** Of an optional key; absent where leaving the key out means something else. */
  default?: number;
  /** A value to start a required key from. */
  example?: number | number[] | number[][];
  /** `range` says whether a bound is itself allowed. */
  min?: number;
  max?: number;
  /** The allowed values in words, as in "greater than 1"; empty for any finite number. */
  range: string;
}

/** What a form needs to offer every key. The reader validates against the same description. */
export interface Schema {
  fields: Parameter[];
  laws: { type: string; help: string; parameters: Parameter[] }[];
  /** The four exchanges, which also take "instant", then gravity. */
  sources: Parameter[];
  boundaries: string[];
  schemes: Scheme[];
  limiters: Limiter[];
  whitham: Whitham[];
  traces: Traces[];
  /** Those of format 1. */
  defaults: Numerics;
}

/** Input beyond these is refused at once. */
export interface Limits {
  cells: number;
  /** Of a plane: in all, and along one side. */
  planeCells: number;
  planeSide: number;
  fileBytes: number;
  nesting: number;
}

/** A law with published figures, in SI units (docs/laws.md). */
export interface Material {
  name: string;
  title: string;
  source: string;
  eos: Eos;
  /** A typical density, at the pressure `p`. */
  rho: number;
  p: number;
  /** The temperature at which it is fitted, if that can be chosen. */
  at?: number;
  /** Where it is good. */
  range: Partial<Record<"p" | "T" | "rho", [number, number]>>;
  /** For a liquid or its vapour: the name of the other, the only material with which it can exchange mass. */
  partner?: string;
  /** The highest pressure of `range` holds only when it is hot: docs/laws.md has the rule. */
  narrowsWhenCold?: boolean;
}
