import { asPlane } from "../mesh.ts";
import type { Lab } from "../types.ts";
import { quickCells, type CoarseSnapshot } from "./preview.ts";
import { stepInSlices } from "./seekable.ts";

/** The end states of presets on a coarse mesh, by name. */
export type Sketches = Record<string, CoarseSnapshot>;

const [cells, planeWork] = [100, 250_000];

/** For the gallery's small pictures. A preset that fails on so few cells has none. */
export function* sketchPresets(lab: Lab, names: readonly string[]): Generator<Sketches | undefined, Sketches> {
  const sketches: Sketches = {};
  for (const name of names) {
    const problem = lab.preset(name);
    // Those with probes run for many crossings of their tube.
    const inTube = problem.probes ? 0.3 * cells : cells;
    const coarse = asPlane(problem) ? quickCells(lab, problem, planeWork) : inTube;
    const solver = lab.createSolver(name, { cells: coarse });
    try {
      const slices = stepInSlices(solver, solver.problem.endTime);
      while (!slices.next().done) yield;
      sketches[name] = { ...solver.snapshot(), cells: coarse };
    } catch {
      continue;
    } finally {
      solver.dispose();
    }
    yield sketches;
  }
  return sketches;
}
