/** The problem's probes, as the tube, the map and the view of their histories change them. */
import { extentAlongX } from "../engine/mesh.ts";
import { clamp } from "../engine/numbers.ts";
import type { FullProblem, Issue, Probe } from "../engine/types.ts";
import { withFormulas } from "../session/formulas.ts";
import { getAt } from "../session/json.ts";
import type { Session } from "../session/session.ts";
import { pointText } from "./units.ts";

export function probeName(problem: FullProblem, index: number): string {
  const { name, x = NaN, y, z } = problem.probes?.[index] ?? {};
  return (
    (name ? `${name}, ` : "") +
    pointText(
      problem,
      [x, y, z].filter((at) => at !== undefined),
    )
  );
}

/** Edits that wait in the editor are kept. */
export function setProbes({ draft, problem }: Session, probes: readonly Probe[]): readonly Issue[] {
  const stated = withFormulas(problem);
  const asStated = (probe: Probe) => getAt(stated, ["probes", problem.probes?.indexOf(probe) ?? -1]) ?? probe;
  return draft.setAndShow(["probes"], probes.length > 0 ? probes.map(asStated) : undefined);
}

/** At a share of the way along a part of the tube, or through the middle of a plane or a box, to a hundredth of it. */
export function addProbe(
  session: Session,
  share: number,
  along: readonly number[] = extentAlongX(session.problem),
): readonly Issue[] {
  const { problem, plane } = session;
  const at = ([from, to]: readonly number[], part: number): number =>
    clamp(Number((from + ((to - from) * Math.round(100 * part)) / 100).toPrecision(12)), from, to);
  const { y, z } = plane?.domain ?? {};
  const probe = { x: at(along, share), ...(y && { y: at(y, 0.5) }), ...(z && { z: at(z, 0.5) }) };
  return setProbes(session, [...(problem.probes ?? []), probe]);
}
