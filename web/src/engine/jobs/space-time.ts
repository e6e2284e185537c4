/** A whole run, or the exact solution, on a grid in x and t. */
import { cellCount, extentAlongX } from "../mesh.ts";
import { messageOf } from "../messages.ts";
import { FIELDS, type FieldName, type Fields, type FullProblem, type Lab } from "../types.ts";
import { stepInSlices } from "./seekable.ts";

export interface SpaceTime {
  /** The centres of the cells kept: all of them, or evenly spread ones on a fine mesh. */
  x: Float64Array;
  /** Evenly spaced from 0. They stop short of the end time if the run fails. */
  t: Float64Array;
  /** One row of `x.length` values for each time. */
  fields: Fields;
  failure?: string;
}

const ROWS = 201;
const MAX_COLUMNS = 500;

export interface SpaceTimeInput {
  problem: FullProblem;
  /** Which exact solution to sample, from 0, in place of a run. */
  solution?: number;
  /** In cells times steps. */
  budget?: number;
}

/** Yields the fraction done. Gives up, and returns null, as soon as the whole run promises to pass the budget. */
export function* spaceTime(lab: Lab, input: SpaceTimeInput): Generator<number, SpaceTime | null> {
  const { problem, solution, budget = Infinity } = input;
  const [from, to] = extentAlongX(problem);
  const cells = solution === undefined ? cellCount(problem) : MAX_COLUMNS;
  const columns = Math.min(cells, MAX_COLUMNS);
  const kept = Array.from({ length: columns }, (_, i) => Math.floor(((i + 0.5) * cells) / columns));
  const x = Float64Array.from(kept, (cell) => from + ((cell + 0.5) * (to - from)) / cells);
  const t = Float64Array.from({ length: ROWS }, (_, row) => problem.endTime * (row / (ROWS - 1)));
  const eachField = (make: (name: FieldName) => Float64Array) =>
    Object.fromEntries(FIELDS.map((name) => [name, make(name)])) as Fields;
  const fields = eachField(() => new Float64Array(ROWS * columns));

  const exact = solution === undefined ? undefined : lab.exact(problem);
  const source = exact ? [exact, ...exact.others][solution ?? 0] : lab.createSolver(problem);
  let row = 0;
  try {
    for (; row < ROWS; row++) {
      if ("step" in source) {
        for (const time of stepInSlices(source, t[row])) {
          if (cells * source.steps * problem.endTime > budget * time) return null;
          yield time / problem.endTime;
        }
      }
      const sampled = "step" in source ? source.snapshotAt(t[row]).fields : source.sample(x, t[row]);
      for (const name of FIELDS) kept.forEach((cell, i) => (fields[name][row * columns + i] = sampled[name][cell]));
      yield t[row] / problem.endTime;
    }
    return { x, t, fields };
  } catch (error) {
    if (row === 0) throw error;
    return {
      x,
      t: t.slice(0, row),
      fields: eachField((name) => fields[name].slice(0, row * columns)),
      failure: messageOf(error),
    };
  } finally {
    if ("step" in source) source.dispose();
  }
}
