/** A quick look ahead on a coarse mesh. It sets axes that can hold still, and gives the tracers their paths. */
import { coarsened, dimensionsOf, hasMeshFile, isPlane, shapeOf, workOf } from "../mesh.ts";
import { clamp } from "../numbers.ts";
import type { Cells, FullProblem, Lab, Snapshot, Solver } from "../types.ts";
import { stepInSlices } from "./seekable.ts";

/** Positions of one phase's tracers: `paths[k][i]` is tracer i at the k-th instant. */
export type Paths = Float32Array[];

/** An instant of a run on other `cells` than its problem's. */
export interface CoarseSnapshot extends Snapshot {
  cells?: Cells;
}

export interface Preview {
  /** The instants are this far apart. They stop short of the end if the coarse run failed or was too long. */
  interval: number;
  finished: boolean;
  /** As fractions of the domain; in a periodic one they are not wrapped. */
  tracers: [Paths, Paths];
  /** Some of the instants. */
  snapshots: CoarseSnapshot[];
  /** What a run costs on this machine, for each unit of `workOf` its mesh. */
  secondsPerWork?: number;
}

const limit = { cells: 200, planeWork: 100_000, steps: 50_000, inflowTracers: 960 };
const intervals = 100;
export const tracersPerLength = 48;

/** The velocity at a fraction of the domain: linear between the centres, and that of the end cell beyond them. */
function velocityAt(u: Float64Array, place: number, periodic: boolean): number {
  const cell = clamp((periodic ? place - Math.floor(place) : place) * u.length - 0.5, 0, u.length - 1);
  const i = Math.floor(cell);
  return u[i] + (cell - i) * ((u[i + 1] ?? u[i]) - u[i]);
}

/** Places with equal masses between them, which the flow keeps: so their spacing follows the density. */
function startingPlaces(masses: Float64Array, before: number, after: number): Float32Array {
  const each = masses.reduce((sum, mass) => sum + mass) / tracersPerLength;
  const outside = (lengths: number, mass: number) => {
    const spacing = each / (mass * masses.length);
    return Array.from(
      { length: Math.min(Math.ceil(lengths / spacing), limit.inflowTracers) },
      (_, i) => (i + 0.5) * spacing,
    );
  };
  const places = outside(before, masses[0])
    .map((distance) => -distance)
    .reverse();
  let next = each / 2;
  masses.forEach((mass, j) => {
    for (; next < mass; next += each) places.push((j + next / mass) / masses.length);
    next -= mass;
  });
  return Float32Array.from([...places, ...outside(after, masses[masses.length - 1]).map((distance) => 1 + distance)]);
}

/**
 * Heun's method for dx/dt = u. `step` is an interval over the domain's length, and `masses` are the phase's in each cell
 * at the start. Tracers that will flow in start outside.
 */
export function tracerPaths(
  velocities: Float64Array[],
  step: number,
  periodic: boolean,
  masses: Float64Array = Float64Array.of(1),
): Paths {
  const inflow = (place: number, sign: number) =>
    periodic ? 0 : velocities.reduce((sum, u) => sum + Math.max(0, sign * velocityAt(u, place, false)) * step, 0);
  const paths = [startingPlaces(masses, inflow(0, 1), inflow(1, -1))];
  for (let k = 1; k < velocities.length; k++) {
    const moved = paths[k - 1].map((place) => {
      const start = velocityAt(velocities[k - 1], place, periodic);
      return place + 0.5 * step * (start + velocityAt(velocities[k], place + step * start, periodic));
    });
    paths.push(moved);
  }
  return paths;
}

/** The cross-section at evenly spread places, if it varies. */
export function areasOf(lab: Lab, problem: FullProblem, cells: number): Float64Array | undefined {
  if (!problem.geometry) return undefined;
  const solver = lab.createSolver(problem, { cells });
  const areas = solver.areas();
  solver.dispose();
  return areas;
}

/** Evenly spread instants of a run from its start, as far as it gets. It disposes of the solver. */
function* instantsOf(solver: Solver, count: number): Generator<undefined, { seen: Snapshot[]; seconds: number }> {
  const seen = [solver.snapshot()];
  try {
    for (let k = 1; k <= count; k++) {
      const time = solver.problem.endTime * (k / count);
      const slices = stepInSlices(solver, time);
      do yield;
      while (solver.steps < limit.steps && !slices.next().done);
      if (solver.steps >= limit.steps) break;
      seen.push(solver.snapshotAt(time));
    }
    return { seen, seconds: solver.report().seconds };
  } catch {
    // The run itself reports a failure when it gets there.
    return { seen, seconds: NaN };
  } finally {
    solver.dispose();
  }
}

/** A mesh file cannot be coarsened, so only a small one is run twice. */
export const canPreview = (problem: FullProblem): boolean =>
  !hasMeshFile(problem) || workOf(problem) <= 2 * limit.planeWork;

/**
 * A grid for a quick run of a plane. `work` reckons with a few steps for each cell along a side. A flow round bodies
 * runs until it is steady, which can take hundreds, and then gets fewer cells.
 */
export function quickCells(lab: Lab, problem: FullProblem, work: number): Cells | undefined {
  // With the work of a plane, a box would have too few cells along a side to show anything.
  const cells = coarsened(problem, dimensionsOf(problem) === 3 ? 3 * work : work);
  if (!("bodies" in problem)) return cells;
  const solver = lab.createSolver(problem, { cells });
  try {
    solver.step(4);
    const stepsPerCell = (solver.steps * problem.endTime) / solver.time / Math.max(...shapeOf(problem, cells));
    return coarsened(problem, work * Math.min(1, 16 / stepsPerCell));
  } finally {
    solver.dispose();
  }
}

function* previewOfPlane(lab: Lab, problem: FullProblem): Generator<undefined, Preview> {
  const [cells, count] = [quickCells(lab, problem, limit.planeWork), 24];
  const { seen, seconds } = yield* instantsOf(lab.createSolver(problem, { cells }), count);
  const finished = seen.length > count;
  const secondsPerWork = finished ? seconds / workOf(problem, cells) : undefined;
  const snapshots = seen.map((snapshot) => ({ ...snapshot, cells }));
  return { interval: problem.endTime / count, finished, tracers: [[], []], snapshots, secondsPerWork };
}

export function* previewOfRun(lab: Lab, problem: FullProblem): Generator<undefined, Preview> {
  if (isPlane(problem)) return yield* previewOfPlane(lab, lab.open(problem).problem ?? problem);
  const { endTime, domain, boundaries, numerics } = problem;
  const { seen } = yield* instantsOf(
    lab.createSolver(problem, { cells: Math.min(numerics.cells, limit.cells) }),
    intervals,
  );
  const interval = endTime / intervals;
  const start = seen[0].fields;
  // Equal masses would leave the middle of a sphere without any dots.
  const volumes = typeof problem.geometry === "object" ? areasOf(lab, problem, start.alpha1.length) : undefined;
  const paths = (name: "u1" | "u2") =>
    tracerPaths(
      seen.map(({ fields }) => fields[name]),
      interval / (domain[1] - domain[0]),
      boundaries.left === "periodic",
      start.alpha1.map(
        (alpha, j) => (name === "u1" ? alpha * start.rho1[j] : (1 - alpha) * start.rho2[j]) * (volumes?.[j] ?? 1),
      ),
    );
  return {
    interval,
    finished: seen.length > intervals,
    tracers: [paths("u1"), paths("u2")],
    snapshots: seen.filter((_, k) => k % 4 === 0),
  };
}
