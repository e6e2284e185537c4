/** Which of several exact solutions is shown. The profiles, the table of waves and the x-t diagram share the choice. */
import { nothing } from "lit";
import type { SampledPattern } from "../../engine/exact-types.ts";
import type { Lab, Snapshot } from "../../engine/types.ts";
import type { Run } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";
import { defineOptions, number } from "../../session/view-options.ts";
import { picker } from "../pickers.ts";
import { solutionTitle } from "./patterns.ts";

export const solutionOptions = defineOptions("waves", {
  /** From 0. Unless chosen, each run is held against the solution that it is nearest to. */
  solution: { type: number, resets: ["problem"] },
});

export const solutionsOf = ({ exact }: Pick<Run, "exact">): SampledPattern[] => (exact ? [exact, ...exact.others] : []);

const nearestTo = new WeakMap<Snapshot, number>();

/** From 0, by the errors of one instant of the run. */
export function nearestSolution(lab: Lab, { exact, problem }: Run, instant: Snapshot | null): number {
  if (!exact?.others.length || !instant) return 0;
  const nearest = nearestTo.get(instant) ?? (lab.errors(problem, instant).solution ?? 1) - 1;
  nearestTo.set(instant, nearest);
  return nearest;
}

export function shownSolution({ lab, options, runs }: Session, run = runs[0]): SampledPattern | undefined {
  const { frame, preview, problem } = run;
  const { solution = -1 } = options.of(solutionOptions).value;
  // Early on the solutions lie within a few cells of each other, and the end of the preview tells more.
  const isEarly = !frame || frame.time < 0.2 * problem.endTime;
  const telling = (isEarly && preview?.snapshots.at(-1)) || frame;
  return solutionsOf(run)[solution] ?? solutionsOf(run).at(nearestSolution(lab, run, telling));
}

/** Nothing unless there are several. */
export function solutionPicker(session: Session): unknown {
  const [solutions, shown] = [solutionsOf(session), shownSolution(session)];
  if (solutions.length < 2 || !shown) return nothing;
  const options = session.options.of(solutionOptions);
  const { solution = -1 } = options.value;
  const title = (one: SampledPattern) => `${solutions.indexOf(one) + 1} of ${solutions.length}: ${solutionTitle(one)}`;
  const isChosen = solution in solutions;
  const choices = [
    [-1, isChosen ? "Nearest" : `Nearest: ${solutionTitle(shown)}`] as const,
    ...solutions.map((one, index) => [index, title(one)] as const),
  ];
  return picker("Solution", choices, isChosen ? solution : -1, (index) =>
    options.set({ solution: index < 0 ? undefined : index }),
  );
}
