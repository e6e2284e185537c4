/** What "Add a run" adds. */
import { canPreview } from "../../engine/jobs/preview.ts";
import { shapeOf, withWidth } from "../../engine/mesh.ts";
import { withNumerics } from "../../session/numerics.ts";
import type { RunSpec } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";

/** By how much they differ from the usual schemes, which makes them worth comparing. */
const candidates = ["rusanov", "hllc", "godunov", "relaxation", "sided"] as const;

/** A scheme that is not shown yet, and that reaches the end on a coarse mesh; failing that, a finer mesh. */
export async function nextRun(session: Session): Promise<RunSpec> {
  const { lab, problem, plane, runs } = session;
  for (const scheme of candidates) {
    if (runs.some((run) => run.problem.numerics.scheme === scheme)) continue;
    // A very coarse tube smears out what a scheme fails on.
    const trial = lab.validate(withNumerics(problem, plane ? { scheme } : { scheme, cells: 200 })).problem;
    if (trial && (!canPreview(trial) || (await session.job("previewOfRun", trial)).finished)) return { scheme };
  }
  return { cells: withWidth(problem, 2 * Math.max(...runs.map((run) => shapeOf(run.problem)[0]))) };
}
