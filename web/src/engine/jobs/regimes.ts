/** The exact solution over a range of one or two of a Riemann problem's values. */
import { isPlane } from "../mesh.ts";
import type { PatternName, WavePattern } from "../exact-types.ts";
import { messageOf } from "../messages.ts";
import { valueAt, type Span } from "../numbers.ts";
import { FIELDS, type FieldName, type FullProblem, type Lab, type LabError, type State } from "../types.ts";

export type Side = "left" | "right";

/** A value of the initial data, and the range over which it is varied. */
export interface Sweep extends Span {
  side: Side;
  field: FieldName;
}

/** The pattern of the first solution, or why there is none. */
export type Outcome = PatternName | "vacuum" | "none" | "invalid" | "overdue" | "pending";

export interface Spot {
  outcome: Outcome;
  /** How many solutions there are. */
  count: number;
  /** If there is none: why. */
  reason?: string;
}

/** `size` by `size` spots, by rows from the least y. */
export interface RegimeMap {
  size: number;
  spots: Spot[];
  /** Between the samples of the last whole pass. Until it is 1, the borders are rough. */
  spacing: number;
}

/** What a job has found so far. Given back to it as `from`, it saves that work. */
export interface Interim<T> {
  data: T;
  secondsLeft: number;
}

/** One solution at one value of a sweep, with the states on the two sides of its alpha contact. */
export interface StarPoint extends Record<Side, State> {
  at: number;
  pattern: PatternName;
  unstable: boolean;
}

/** The search at one point is given up after this long, which only a numerical isentrope can take. */
const seconds = 0.5;
/** The spacing of the first pass over a map, and of the last one that solves at every sample. */
const spacings = { first: 64, thorough: 8 };
const millisecondsBetweenInterims = 200;

/** Call it after each solution. Now and then it gives an interim result, from the data and the solutions yet to find. */
function pacer<T>(): (sofar: () => [T, number]) => Interim<T> | undefined {
  const start = performance.now();
  let [solved, reported] = [0, start];
  return (sofar) => {
    const now = performance.now();
    solved++;
    if (now - reported < millisecondsBetweenInterims) return undefined;
    reported = now;
    const [data, left] = sofar();
    return { data, secondsLeft: (left * (now - start)) / solved / 1000 };
  };
}

/** Undefined unless the initial data are two states, each with all seven fields as numbers. */
export function sidesOf({ initial }: FullProblem): Record<Side, State> | undefined {
  if (!("left" in initial)) return undefined;
  const isWhole = [initial.left, initial.right].every((state) =>
    FIELDS.every((name) => typeof state[name] === "number"),
  );
  return isWhole ? (initial as Record<Side, State>) : undefined;
}

export function varied(problem: FullProblem, { side, field }: Sweep, value: number): FullProblem {
  if (isPlane(problem) || !("left" in problem.initial)) return problem;
  const { initial } = problem;
  return { ...problem, initial: { ...initial, [side]: { ...initial[side], [field]: value } } };
}

function solutionsOf(lab: Lab, problem: FullProblem): WavePattern[] | Spot {
  try {
    const first = lab.exact(problem, { seconds });
    return [first, ...first.others];
  } catch (error) {
    const { overdue, issues } = error as Partial<LabError>;
    const reason = messageOf(error);
    const unsolved = reason.includes("a vacuum opens") ? "vacuum" : "none";
    return { outcome: overdue ? "overdue" : issues?.length ? "invalid" : unsolved, count: 0, reason };
  }
}

/** Whether the four samples `step` apart around a spot agree. */
function isSettled(spots: readonly Spot[], size: number, row: number, column: number, step: number): boolean {
  const [top, left] = [row - (row % step), column - (column % step)];
  const [below, right] = [Math.min(top + step, size - 1), Math.min(left + step, size - 1)];
  const { outcome, count } = spots[top * size + left];
  const others = [top * size + right, below * size + left, below * size + right];
  return others.every((index) => spots[index].outcome === outcome && spots[index].count === count);
}

/** The row and column of each spot that the pass of this spacing must solve, as far as the map tells so far. */
function samplesOf({ spots, size }: RegimeMap, step: number): [number, number][] {
  const samples: [number, number][] = [];
  for (let row = 0; row < size; row += step) {
    for (let column = 0; column < size; column += step) {
      if (step < spacings.first && row % (2 * step) === 0 && column % (2 * step) === 0) continue;
      if (step >= spacings.thorough || !isSettled(spots, size, row, column, 2 * step)) samples.push([row, column]);
    }
  }
  return samples;
}

const samplesAfter = (map: RegimeMap, step: number): number =>
  step > 1 ? samplesOf(map, step / 2).length + samplesAfter(map, step / 2) : 0;

/**
 * Yields the map as it sharpens: each pass halves the spacing, and the last three solve only between samples that differ.
 * `size` is one more than a multiple of 8, so that the thorough passes reach all four edges.
 */
export function* regimeMap(
  lab: Lab,
  { problem, x, y, size, from }: { problem: FullProblem; x: Sweep; y: Sweep; size: number; from?: RegimeMap },
): Generator<Interim<RegimeMap> | undefined, RegimeMap> {
  const unknown: Spot = { outcome: "pending", count: 0 };
  const map = structuredClone(from) ?? {
    size,
    spots: new Array<Spot>(size * size).fill(unknown),
    spacing: 2 * spacings.first,
  };
  const solve = (row: number, column: number): Spot => {
    const atX = varied(problem, x, valueAt(x, (column + 0.5) / size));
    const found = solutionsOf(lab, varied(atX, y, valueAt(y, (row + 0.5) / size)));
    return Array.isArray(found) ? { outcome: found[0].pattern, count: found.length } : found;
  };
  const interim = pacer<RegimeMap>();
  for (let step = map.spacing / 2; step >= 1; map.spacing = step, step /= 2) {
    const samples = samplesOf(map, step);
    for (const [k, [row, column]] of samples.entries()) {
      const spot = solve(row, column);
      for (let i = row; i < Math.min(row + step, size); i++)
        map.spots.fill(spot, i * size + column, i * size + Math.min(column + step, size));
      yield interim(() => [{ ...map, spots: [...map.spots] }, samples.length - k - 1 + samplesAfter(map, step)]);
    }
  }
  return map;
}

/** Where alpha does not jump, the states beside phase 2's contact stand in. */
function besideContact({ waves, states }: WavePattern): Record<Side, State> {
  const contact = waves.findIndex(({ kind }) => kind === "alpha-contact");
  if (contact >= 0) return { left: states[contact], right: states[contact + 1] };
  const { u2 } = states[waves.findIndex(({ phase, family }) => phase === 2 && family === "u-c") + 1];
  const before = (speed: number): State =>
    states[waves.filter(({ speeds }) => speeds[0] + speeds[1] < 2 * speed).length];
  const margin = 1e-9 * Math.max(Math.abs(u2), ...waves.map(({ speeds }) => Math.abs(speeds[0])));
  return { left: before(u2 - margin), right: before(u2 + margin) };
}

/** Every solution at each of `count` values. */
export function* starValues(
  lab: Lab,
  { problem, x, count, from = [] }: { problem: FullProblem; x: Sweep; count: number; from?: StarPoint[] },
): Generator<Interim<StarPoint[]> | undefined, StarPoint[]> {
  const [points, interim] = [[...from], pacer<StarPoint[]>()];
  for (let i = 0; i < count; i++) {
    const at = valueAt(x, i / (count - 1));
    if (at <= (from.at(-1)?.at ?? -Infinity)) continue;
    const found = solutionsOf(lab, varied(problem, x, at));
    for (const solution of Array.isArray(found) ? found : [])
      points.push({ at, pattern: solution.pattern, unstable: solution.unstable, ...besideContact(solution) });
    yield interim(() => [[...points], count - i - 1]);
  }
  return points;
}
