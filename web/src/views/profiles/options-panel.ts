import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { OptionsHandle } from "../../kit/view.ts";
import type { Session } from "../../session/session.ts";
import type { Choices, defaults } from "./options.ts";
import { groups, isOfMixture, isOneFluid, isShown, symbolOf, type Quantity } from "../../kit/quantities.ts";

const exactModes = { shown: "Overlaid", hidden: "Hidden, to predict", difference: "Subtracted", off: "Off" };

export function optionsPanel(
  options: OptionsHandle<typeof defaults>,
  choices: Choices,
  { exact, problem, plane }: Session,
): TemplateResult {
  const { names } = choices;
  const chip = (name: Quantity, title: string) => {
    const on = names.includes(name);
    const toggle = () => options.set({ fields: on ? names.filter((other) => other !== name) : [...names, name] });
    const text = isOfMixture(name) ? "mixture" : symbolOf(name, problem);
    return html`<button class="chip" aria-pressed=${on} aria-label="${title} ${text}" @click=${toggle}>
      ${text}
    </button>`;
  };
  const check = (key: "markers" | "log" | "apart", label: string) =>
    html`<label
      ><input
        type="checkbox"
        .checked=${live(choices[key])}
        @change=${() => options.set({ [key]: key === "apart" ? !choices.apart : !choices[key] || undefined })}
      />${label}</label
    >`;
  const choose = (event: Event) => options.set({ exact: (event.target as HTMLSelectElement).value });
  return html`<div class="card stack options">
    <div class="row quantities">
      ${groups
        .filter(({ members }) => members.some((name) => isShown(name, problem)))
        .map(
          ({ title, members }) =>
            html`<fieldset>
              <legend>${title}</legend>
              ${members.filter((name) => isShown(name, problem)).map((name) => chip(name, title))}
            </fieldset>`,
        )}
    </div>
    <div class="row switches">
      <label
        >Exact solution
        <select ?disabled=${!exact && !plane} @change=${choose}>
          ${Object.entries(exactModes)
            .filter(([mode]) => !plane || mode !== "difference")
            .map(
              ([mode, label]) =>
                html`<option value=${mode} .selected=${live(mode === options.value.exact)}>${label}</option>`,
            )}
        </select>
      </label>
      ${check("markers", "Cell markers")} ${check("log", "Logarithmic scale")}
      ${isOneFluid(problem) ? "" : check("apart", "Phases apart")}
      <span class="muted small push">Drag across a chart to zoom. Keys: ← → move the cursor, + − zoom, 0 resets.</span>
    </div>
  </div>`;
}
