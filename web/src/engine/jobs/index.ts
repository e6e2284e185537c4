/**
 * The work that can be sent to a worker. A job is a generator `function* (lab, input)`. It yields every few
 * milliseconds, so that it can be cancelled and can share the main thread where workers are blocked. What it yields,
 * unless `undefined`, is reported as progress, and of several values in quick succession only the last. After a
 * promise it waits until that is settled. It frees its
 * solvers in `finally`. Input, progress and result are plain data, copied between threads; an input's `ports` are handed over.
 */
import { checkFiles } from "./check.ts";
import { helpRun } from "./worker-pool.ts";
import { previewOfRun } from "./preview.ts";
import { regimeMap, starValues } from "./regimes.ts";
import { askRun, closeRun, poolOfRun, frameOfRun, historyOfRun, nextStepOfRun, openRun, totalsOfRun } from "./run.ts";
import { sketchPresets } from "./sketches.ts";
import { spaceTime } from "./space-time.ts";
import { measureMesh, runToEnd } from "./study.ts";

export const jobs = {
  openRun,
  frameOfRun,
  nextStepOfRun,
  askRun,
  historyOfRun,
  totalsOfRun,
  closeRun,
  poolOfRun,
  helpRun,
  previewOfRun,
  sketchPresets,
  spaceTime,
  runToEnd,
  measureMesh,
  checkFiles,
  regimeMap,
  starValues,
};

export type JobName = keyof typeof jobs;
export type JobInput<N extends JobName> = Parameters<(typeof jobs)[N]>[1];
export type JobResult<N extends JobName> = ReturnType<(typeof jobs)[N]> extends Iterator<unknown, infer R> ? R : never;
export type JobProgress<N extends JobName> =
  ReturnType<(typeof jobs)[N]> extends Iterator<infer P> ? Exclude<P, undefined | Promise<unknown>> : never;
