import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { exactModes, pageOptions } from "../../session/page-options.ts";
import type { Session } from "../../session/session.ts";
import { profileOptions, type Choices } from "./options.ts";
import { picker } from "../../kit/pickers.ts";
import { groups, isOfMixture, isOneFluid, isShown, symbolOf, type Quantity } from "../../kit/quantities.ts";

const modeTitles = { shown: "Overlaid", hidden: "Hidden, to predict", difference: "Subtracted", off: "Off" };

export function optionsPanel(session: Session, choices: Choices): TemplateResult {
  const { exact, problem, plane } = session;
  const [page, options] = [session.options.of(pageOptions), session.options.of(profileOptions)];
  const { names } = choices;
  const chip = (name: Quantity, title: string) => {
    const on = names.includes(name);
    const toggle = () => page.set({ fields: on ? names.filter((other) => other !== name) : [...names, name] });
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
  const modes = exactModes
    .filter((mode) => !plane || mode !== "difference")
    .map((mode) => [mode, modeTitles[mode]] as const);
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
      ${exact || plane ? picker("Exact solution", modes, page.value.exact ?? "shown", (mode) => page.set({ exact: mode })) : ""}
      ${check("markers", "Cell markers")} ${check("log", "Logarithmic scale")}
      ${isOneFluid(problem) ? "" : check("apart", "Phases apart")}
      <span class="muted small push">Drag across a chart to zoom. Keys: ← → move the cursor, + − zoom, 0 resets.</span>
    </div>
  </div>`;
}
