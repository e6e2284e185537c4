/** Small controls that several views share. */
import { html, nothing, type TemplateResult } from "lit";
import type { Run } from "../session/run.ts";
import { menu } from "./menus.ts";

export type Choices<T> = readonly (readonly [value: T, label: string])[];

/** `wanted` if it is among the choices, else the first: an option may come from any link. */
export function oneOf<T>(choices: readonly T[], wanted: unknown): T {
  return choices.find((choice) => choice === wanted) ?? choices[0];
}

export function picker<T extends string | number>(
  label: string,
  choices: Choices<T>,
  chosen: T,
  choose: (value: T) => void,
): TemplateResult {
  return html`<label>
    <span class="muted" aria-hidden="true">${label}</span>
    ${menu(label, choices, chosen, choose)}
  </label>`;
}

/** Switches of which any number can be on. `choose` gets them in the order of `choices`. */
export function chips<T>(
  label: string,
  choices: Choices<T>,
  chosen: readonly T[],
  choose: (values: T[]) => void,
): TemplateResult {
  const toggle = (toggled: T): void =>
    choose(choices.map(([value]) => value).filter((value) => chosen.includes(value) !== (value === toggled)));
  return html`<div class="chips" role="group" aria-label=${label}>
    <span class="muted" aria-hidden="true">${label}</span>
    ${choices.map(
      ([value, text]) =>
        html`<button class="chip" aria-pressed=${chosen.includes(value)} @click=${() => toggle(value)}>
          ${text}
        </button>`,
    )}
  </div>`;
}

/** Nothing while there is only one run. */
export function runPicker(runs: readonly Run[], chosen: Run, choose: (index: number) => void): unknown {
  const choices = runs.map(({ label }, index) => [index, label] as const);
  return runs.length > 1 ? picker("Run", choices, runs.indexOf(chosen), choose) : nothing;
}
