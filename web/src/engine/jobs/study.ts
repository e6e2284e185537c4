/** The runs of a convergence study, one mesh to a job. */
import type { ErrorReport } from "../exact-types.ts";
import type { FullProblem, Lab, Report, Snapshot } from "../types.ts";
import { stepInSlices } from "./seekable.ts";

export interface Measurement extends ErrorReport {
  steps: number;
  seconds: number;
  fallbackFaces: number;
}

/**
 * A browser's clock is coarse and its first run of the module slow. So a quick run is timed again, in a few batches
 * that each last long enough for the clock, and the fastest batch counts.
 */
const timing = { quickSeconds: 0.1, batches: 3, batchSeconds: 0.01, batchRuns: 30 };

/** Yields the fraction done. */
export function* runToEnd(lab: Lab, problem: FullProblem): Generator<number, { snapshot: Snapshot; report: Report }> {
  const solver = lab.createSolver(problem);
  try {
    for (const time of stepInSlices(solver, problem.endTime)) yield time / problem.endTime;
    solver.advanceTo(problem.endTime);
    return { snapshot: solver.snapshot(), report: solver.report() };
  } finally {
    solver.dispose();
  }
}

function* secondsPerRun(lab: Lab, problem: FullProblem): Generator<undefined, number> {
  let [runs, seconds] = [0, 0];
  for (; seconds < timing.batchSeconds && runs < timing.batchRuns; runs++) {
    const run = runToEnd(lab, problem);
    let slice = run.next();
    while (!slice.done) slice = run.next();
    seconds += slice.value.report.seconds;
    yield;
  }
  return seconds / runs;
}

/** The errors at the end time, against the exact solution or else against `finer`. */
export function* measureMesh(
  lab: Lab,
  input: { problem: FullProblem; finer?: Snapshot },
): Generator<number | undefined, Measurement> {
  const { problem, finer } = input;
  const { snapshot, report } = yield* runToEnd(lab, problem);
  const times = [report.seconds];
  if (report.seconds < timing.quickSeconds)
    for (let batch = 0; batch < timing.batches; batch++) times[batch] = yield* secondsPerRun(lab, problem);
  const { steps, fallbackFaces } = report;
  return { ...lab.errors(problem, snapshot, finer), steps, fallbackFaces, seconds: Math.min(...times) };
}
