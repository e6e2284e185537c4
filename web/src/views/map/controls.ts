/** The menus and switches of what the map shows. */
import { html, nothing, type TemplateResult } from "lit";
import type { FullProblem, PlaneProblem } from "../../engine/types.ts";
import { chips, picker } from "../../kit/pickers.ts";
import { canMirror } from "../../kit/plane/grid.ts";
import { canBeLog } from "../../kit/plane/picture.ts";
import { isOneFluid, phaseName, phasesOf, quantitiesOf } from "../../kit/quantities.ts";
import type { OptionsHandle } from "../../kit/view.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import type { Choices, defaults } from "./options.ts";

type Handle = OptionsHandle<typeof defaults>;

const titled = (problem: FullProblem) =>
  quantitiesOf(problem).map((name) => [name, fieldTitle(name, problem)] as const);

export function fieldMenu(options: Handle, problem: FullProblem, { fields }: Choices): TemplateResult {
  return picker("Map of", titled(problem), fields[0], (field) => options.set({ field, range: undefined }));
}

/** `fit` returns the ends of the scales that suit the instant on screen. */
export function optionsRow(
  options: Handle,
  problem: FullProblem,
  plane: PlaneProblem,
  choices: Choices,
  outlined: boolean,
  fit: () => number[],
): TemplateResult {
  const { fields, mirror, log, arrows, range } = choices;
  const toggle = (label: string, on: boolean, patch: () => Partial<typeof defaults>) =>
    html`<button class="chip" aria-pressed=${on} @click=${() => options.set(patch())}>${label}</button>`;
  const phases = phasesOf(problem).map((phase) => [phase, phaseName(problem, phase)] as const);
  return html`<div class="row" role="group" aria-label="Map options">
    ${picker<string>("Beside it", [["", "Nothing"], ...titled(problem)], fields[1] ?? "", (beside) => options.set({ beside: beside || undefined, range: undefined }))}
    <span class="together">
      ${isOneFluid(problem) ? nothing : toggle("Interface", outlined, () => ({ outline: !outlined }))}
      ${canMirror(plane) ? toggle("Mirror", mirror, () => ({ mirror: !mirror, zoom: undefined })) : nothing}
      ${fields.some((name) => canBeLog(name) && name !== "schlieren") ? toggle("Logarithmic", log, () => ({ log: !log || undefined, range: undefined })) : nothing}
      ${toggle("Fit colours to this instant", range.length > 0, () => ({ range: range.length > 0 ? undefined : fit() }))}
    </span>
    ${chips("Arrows", phases, arrows, (chosen) => options.set({ arrows: chosen }))}
  </div>`;
}
