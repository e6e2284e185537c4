/** The part of the form for the named numbers that formulas use. */
import { html } from "lit";
import { anyUnit } from "../../kit/typed-quantity.ts";
import type { Fields } from "./fields.ts";

export function parametersForm(fields: Fields): unknown[] {
  const all = (fields.draft.get(["parameters"]) ?? {}) as Record<string, unknown>;
  const add = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const name = input.value.trim();
    if (name) fields.set(["parameters", name], Object.hasOwn(all, name) ? all[name] : 1);
    input.value = "";
  };
  return [
    Object.keys(all).map((name) =>
      fields.number(["parameters", name], {
        label: name,
        context: "Parameter",
        formula: true,
        unit: anyUnit,
      }),
    ),
    html`<label class="field wide"
      ><span>Name of a new parameter</span><input autocomplete="off" @change=${add}
    /></label>`,
    html`<p class="muted small">
      A state, an end or an area may be a formula, such as <code>1e5 * (1 + a * sin(2 * pi * x))</code>. Empty a
      parameter to remove it.
    </p>`,
  ];
}
