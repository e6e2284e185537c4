/** The problem file (docs/problem-file.md), and what the library says about one. */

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
/** One fluid has `rho`, `u` and `p`. Of the seven it is phase 1, and `alpha1` is 1.
 * A plane adds the velocities along y, and its cells follow each other along the rows, from the bottom up.
 * A box adds those along z, and its layers of rows follow each other from the back. */
export type Fields = Record<FieldName, Float64Array> &
  Partial<Record<"rho" | "u" | "p" | "v" | "v1" | "v2" | "w" | "w1" | "w2", Float64Array>>;

/** A copy of the solution at one time. */
export interface Snapshot {
  time: number;
  x: Float64Array;
  /** In a plane: the centres of the rows, as `x` has those of the columns. With bodies or a mesh, both are each cell's centroid. */
  y?: Float64Array;
  /** In a box: the centres of the layers. */
  z?: Float64Array;
  fields: Fields;
}

/** An equation of state. `Schema.laws` lists the types and their parameters. */
export interface Eos {
  type: string;
  [parameter: string]: string | number | number[] | number[][];
}

/** By its law, or by the name of a material. */
export type Phase = { name?: string } & ({ eos: Eos } | { material: string; at?: number });

/** A number, or a formula. */
export type Value = number | string;

/** The keys of a state: `u`, `p` and `T` are for both phases, and with `rho` they are all that one fluid has. */
export type StateKey = FieldName | "rho" | "u" | "p" | "T" | "T1" | "T2";
/** A state as a file gives it. */
export type StatedState = Partial<Record<StateKey, Value>>;

export type Initial =
  | { x0: number; left: StatedState; right: StatedState }
  /** Every region but the last has `until`. */
  | { regions: (StatedState & { until?: number })[] }
  | { profile: { x: number[] } & Partial<Record<StateKey, number[]>> }
  | { state: StatedState };

type EndName = (typeof BOUNDARIES)[number];
/** A reservoir's state is at rest, and needs no velocities. */
type EndWith<Stated> = { fixed: Stated & { massFlux?: Value } } | { reservoir: Stated };
type Part<Stated> = { where: string } & (EndWith<Stated> | { type: Exclude<EndName, "periodic"> });
/** An end, or a list of ends of which the first that holds counts. All but the last say `where` they do. */
export type Boundary<Stated = StatedState> = EndName | EndWith<Stated> | (EndName | EndWith<Stated> | Part<Stated>)[];

export type Rate = number | "instant" | { time: number };
export type Traces = (typeof TRACES)[number];
export interface Sources {
  velocity?: Rate | { diameter: number; viscosity: number; dispersed: 1 | 2 };
  pressure?: Rate;
  temperature?: Rate;
  /** `delayed` is a published correlation for flashing water or CO2. */
  chemical?: Rate | "delayed";
  gravity?: number;
  /** In W/m³. A formula may use the coordinates and `t`. */
  heat?: Value;
  /** No hydrostatic pressure is assumed. */
  freeFall?: boolean;
  /** Darcy's. */
  friction?: { factor: number; diameter: number };
  evaporationOnly?: boolean;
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

export type Geometry = "cylindrical" | "spherical" | { area: Value | { x: number[]; area: number[] } };

/** A place whose history is kept. */
export interface Probe {
  name?: string;
  x: number;
  /** In a plane or a box. */
  y?: number;
  /** In a box. */
  z?: number;
  measured?: { field: string; t: number[]; values: number[]; credit?: string };
}

/** What the files of a tube and of a plane have in common. */
export interface ProblemBase {
  /** Left out, it is 2. A file of format 1 is upgraded as it is read. */
  format?: 1 | 2;
  title?: string;
  description?: string;
  /** Where the problem was published. */
  source?: string;
  /** The heading under which a gallery lists it. */
  group?: string;
  /** The program and version that saved the file. Ignored. */
  savedBy?: string;
  units?: "SI";
  parameters?: Record<string, Value>;
  probes?: Probe[];
  endTime: number;
  phase1: Phase;
  /** Left out for one fluid. */
  phase2?: Phase;
}

export interface TubeProblem extends ProblemBase {
  /** `apart` gives each phase charts of its own, and `oneFluid` shows two equal phases as one. */
  view?: { apart?: boolean; oneFluid?: boolean };
  domain: [number, number];
  geometry?: Geometry;
  initial: Initial;
  boundaries?: { left?: Boundary; right?: Boundary };
  sources?: Sources;
  numerics?: Partial<Numerics>;
}

/** What a valid problem has once it has been read. A material, a temperature or a formula comes back as it was given. */
export interface Filled {
  format: 2;
  /** Where a formula gave a constant such as `endTime`, by its path. It holds as long as the number there is `value`. */
  formulas?: Record<string, { formula: string; value: number }>;
}

export interface FullTube extends Omit<TubeProblem, "format">, Filled {
  boundaries: { left: Boundary; right: Boundary };
  sources: Sources;
  numerics: Numerics;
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

export interface PresetInfo {
  name: string;
  title: string;
  description: string;
  source: string;
  group: string;
  dimensions: 1 | 2 | 3;
  hasBodies: boolean;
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
  heat: Parameter;
  massFlux: Parameter;
  boundaries: string[];
  schemes: Scheme[];
  limiters: Limiter[];
  whitham: Whitham[];
  traces: Traces[];
  defaults: Numerics;
}

/** Input beyond these is refused at once. */
export interface Limits {
  cells: number;
  /** Of a plane: in all, and along one side. */
  planeCells: number;
  planeSide: number;
  /** Of a box, whose sides have the limit of a plane's. */
  boxCells: number;
  /** The cells of a mesh, or of a grid with bodies; and the size of a mesh's file. */
  polygons: number;
  meshBytes: number;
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
