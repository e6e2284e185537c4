/** Other programs' tables: reading them, checking them against the exact solution, and using them in a problem. */
import type { FieldError } from "./exact-types.ts";
import { FIELDS, type Eos, type Issue, type Numerics } from "./problem-types.ts";
import type { FullProblem, ProblemInput } from "./plane-types.ts";

/** A file's bytes in any encoding that the reader takes, or its text. */
export type TableData = string | Uint8Array | ArrayBuffer;

/** What each column holds, as `["x", "-", "rho1"]` or `"x,-,rho1"`. By default the header tells. */
export type ColumnList = string | readonly string[];

export interface Table {
  /** For people, as in "semicolons, decimal commas". */
  format: string;
  rows: number;
  /** As stated above the table. */
  time: number | null;
  /** A cell with no usable number is NaN, and `issues` names the first. */
  columns: { name: string; role: string; values: Float64Array; issues: Issue[] }[];
  /** Why the roles are only a start, and the caller must give them. */
  question: string | null;
  notices: Issue[];
}

export interface ResultFile {
  data: TableData;
  name?: string;
  columns?: ColumnList;
}

export interface CheckOptions {
  /** For the L1 error of every field of every file. */
  maxError?: number;
  /** For every field between each two successive meshes. */
  minRate?: number;
  /** False leaves out our own schemes' errors. */
  schemes?: boolean;
  /** True reports a file that cannot be judged with its `issues`, instead of throwing. */
  partial?: boolean;
}

/** A file with one density, velocity and pressure for two pure fluids gives the mixture's. */
export const CHECKED = [...FIELDS, "rho", "u", "p"] as const;
export type CheckedName = (typeof CHECKED)[number];
export type ByField<T> = Partial<Record<CheckedName, T>>;

/** A likely reason for a large error. */
export interface Cause {
  code: string;
  message: string;
  /** What fits better. */
  remedy: { columns?: string; endTime?: number; x0?: number } | null;
}

export interface CheckedFile {
  name: string;
  format: string;
  columns: { name: string; role: string; first: number | null; last: number | null }[];
  /** The rows inside the domain, and those left out. */
  cells: number;
  outside: number;
  errors: ByField<FieldError>;
  /** Of the L1 error, from the file whose index is `coarser`. */
  rates: ByField<number>;
  coarser: number | null;
  /** The exact solution that the errors refer to, from 1: that which the finest file is nearest to. */
  solution: number;
  /** Our own schemes on as many equal cells. */
  schemes: { scheme: Numerics["scheme"]; order: number; errors: ByField<FieldError> }[];
  causes: Cause[];
  /** The word on a file that draws no cause. */
  verdict: { code: "sound" | "unclear"; message: string } | null;
  notices: Issue[];
  issues?: Issue[];
  /** What was compared: primitive variables, by rising x. */
  x: Float64Array;
  fields: ByField<Float64Array>;
}

/** What `bnlab check --json` prints, with each file's values besides. */
export interface CheckReport {
  format: 1;
  time: number;
  files: CheckedFile[];
  notices: Issue[];
  /** The thresholds that were missed. */
  misses: Issue[];
}

export interface CheckApi {
  /** The largest file that is read, and the names that a `ColumnList` may hold. */
  readonly tables: { maxBytes: number; roles: string[] };
  readTable(data: TableData): Table;
  check(problem: ProblemInput, files: readonly ResultFile[], options?: CheckOptions): CheckReport;
  /** A table as `initial`. The fields that it lacks keep the problem's initial values. */
  readProfile(
    problem: ProblemInput,
    data: TableData,
    columns?: ColumnList,
  ): { initial: FullProblem["initial"]; notices: Issue[] };
  /** A table of rho, e and p, with a row for each node of a grid, as `eos`. */
  readLaw(data: TableData, columns?: ColumnList): { eos: Eos; notices: Issue[] };
}
