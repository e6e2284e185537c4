/** The menus and switches of what the map shows. */
import { html, nothing, type TemplateResult } from "lit";
import { hasPolygons } from "../../engine/mesh.ts";
import type { FullProblem, PlaneProblem } from "../../engine/types.ts";
import { chips, picker } from "../../kit/pickers.ts";
import { canMirror } from "../../kit/plane/grid.ts";
import { canBeLog } from "../../kit/plane/picture.ts";
import { isOneFluid, phaseName, phasesOf, quantitiesOf } from "../../kit/quantities.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import type { OptionsHandle, Values } from "../../session/view-options.ts";
import type { Choices, mapOptions } from "./options.ts";

type Handle = OptionsHandle<typeof mapOptions>;

const titled = (problem: FullProblem) =>
  quantitiesOf(problem).map((name) => [name, fieldTitle(name, problem)] as const);

export function fieldMenu(options: Handle, problem: FullProblem, { fields }: Choices): TemplateResult {
  return picker("Map of", titled(problem), fields[0], (field) => options.set({ field }));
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
  const { fields, edges, mirror, log, arrows, range } = choices;
  const toggle = (label: string, on: boolean, patch: () => Partial<Values<typeof mapOptions>>) =>
    html`<button class="chip" aria-pressed=${on} @click=${() => options.set(patch())}>${label}</button>`;
  // The colours are those of these very fields, which are therefore chosen with them.
  const fitted = () => ({ field: fields[0], beside: fields.at(1) ?? "", range: fit() });
  const phases = phasesOf(problem).map((phase) => [phase, phaseName(problem, phase)] as const);
  return html`<div class="row" role="group" aria-label="Map options">
    ${picker<string>("Beside it", [["", "Nothing"], ...titled(problem)], fields[1] ?? "", (beside) => options.set({ beside }))}
    <span class="together">
      ${isOneFluid(problem) ? nothing : toggle("Interface", outlined, () => ({ outline: !outlined }))}
      ${hasPolygons(plane) ? toggle("Cells’ edges", edges, () => ({ edges: !edges || undefined })) : nothing}
      ${canMirror(plane, choices.slice) ? toggle("Mirror", mirror, () => ({ mirror: !mirror })) : nothing}
      ${fields.some((name) => canBeLog(name) && name !== "schlieren") ? toggle("Logarithmic", log, () => ({ log: !log || undefined })) : nothing}
      ${toggle("Fit colours to this instant", range.length > 0, () => (range.length > 0 ? { range: undefined } : fitted()))}
    </span>
    ${chips("Arrows", phases, arrows, (chosen) => options.set({ arrows: chosen }))}
  </div>`;
}
