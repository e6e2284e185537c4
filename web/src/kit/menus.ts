/** Menus for a run's numerics, shared by the time controls and the comparison. */
import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { asPlane, cellCount, hasMeshFile, shapeOf, withWidth, workOf } from "../engine/mesh.ts";
import type { Cells } from "../engine/types.ts";
import type { Run } from "../session/run.ts";
import type { Session } from "../session/session.ts";
import { durationText, formatCount } from "./format.ts";

/** `chosen` is shown whatever the user picked, so a refused choice springs back. */
export function menu<T extends string | number>(
  name: string,
  choices: readonly (readonly [T, string])[],
  chosen: T,
  choose: (value: T) => void,
): TemplateResult {
  const change = (event: Event) => choose(choices[(event.target as HTMLSelectElement).selectedIndex][0]);
  return html`<select aria-label=${name} @change=${change}>
    ${choices.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
  </select>`;
}

const usualCells = [25, 50, 100, 200, 400, 800, 1000, 1600, 3200, 5000, 10_000, 20_000, 50_000, 100_000];

/** A run that takes longer than this waits for Play when its mesh is chosen. */
const heavySeconds = 20;

/** Multiples of the mesh that the problem came with, and its fine one, as far as the module takes them. */
function planeWidths({ lab, presetProblem, plane, problem }: Session): number[] {
  const [own] = shapeOf(presetProblem ?? problem);
  const fine = plane?.view?.fineCells ?? own;
  const multiples = [0.5, 0.75, 1, 1.5, 2, 3, 4].map((factor) => Math.ceil(factor * own));
  const most = plane?.domain.z ? lab.limits.boxCells : lab.limits.planeCells;
  const fits = (nx: number) => cellCount(problem, withWidth(problem, nx)) <= most && nx <= lab.limits.planeSide;
  return [...multiples.filter((nx) => nx <= own || Math.abs(nx / fine - 1) > 0.15), fine].filter(fits);
}

/** With `long`, each choice names its unit and, in a plane, how long the run will take on this machine. */
export function meshMenu(
  name: string,
  session: Session,
  run: Run,
  long: boolean,
  choose: (cells: Cells) => void,
): TemplateResult {
  const { problem, secondsPerWork = session.runs[0].secondsPerWork } = run;
  if (hasMeshFile(problem)) return html`<span class="muted">${formatCount(cellCount(problem))} cells</span>`;
  const [plane, [present]] = [asPlane(problem), shapeOf(problem)];
  const secondsOf = (nx: number) => (secondsPerWork ?? 0) * workOf(problem, withWidth(problem, nx));
  const label = (nx: number): string => {
    if (!plane) return formatCount(nx) + (long ? " cells" : "");
    return (
      shapeOf(problem, withWidth(problem, nx)).join(" × ") +
      (long && secondsPerWork ? `, ${durationText(secondsOf(nx))}` : "")
    );
  };
  const widths = [...new Set([...(plane ? planeWidths(session) : usualCells), present])].sort((a, b) => a - b);
  return menu(
    name,
    widths.map((nx) => [nx, label(nx)] as const),
    present,
    (nx) => {
      if (plane && (secondsPerWork ? secondsOf(nx) > heavySeconds : nx > present)) session.playback.reset();
      choose(withWidth(problem, nx));
    },
  );
}
