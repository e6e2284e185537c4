/** The states of an exact solution from left to right, with the wave between each two. */
import { html, nothing, type TemplateResult } from "lit";
import type { Wave, WavePattern } from "../../engine/exact-types.ts";
import type { FieldName, FullProblem } from "../../engine/types.ts";
import { formatNumber } from "../format.ts";
import type { Palette } from "../palette.ts";
import { swatch } from "../plot/legend.ts";
import { kindOf, phaseOf, stateFieldsOf, symbolOf } from "../quantities.ts";
import { prefixed, unitOf, withUnit } from "../units.ts";
import { familyName, shownWaves, waveLook, waveName, waveTag } from "./names.ts";
import { body, table } from "../table.ts";
import { insideContact } from "./patterns.ts";
import { holds, stateName } from "./plane.ts";

export function waveTable(problem: FullProblem, all: WavePattern, digits: number, palette: Palette): TemplateResult {
  const pattern = shownWaves(problem, all);
  const { states, waves } = pattern;
  const fields = stateFieldsOf(problem);
  const columnUnit = (name: FieldName) => {
    const unit = unitOf(problem, kindOf(name));
    return unit ? prefixed(unit, Math.max(...states.map((state) => Math.abs(state[name])))) : undefined;
  };
  const heading = (name: FieldName): TemplateResult => {
    const unit = columnUnit(name);
    return html`${symbolOf(name, problem)}${unit ? html`<br /><span class="muted small">${unit.name}</span>` : nothing}`;
  };
  const cell = (name: FieldName, index: number): TemplateResult => {
    const [state, phase] = [states[index], phaseOf(name)];
    if (name !== "alpha1" && phase && !holds(state, phase)) return html`<td class="muted">absent</td>`;
    const [value, before] = [state[name], states[index - 1]?.[name]].map((number) =>
      formatNumber(number / (columnUnit(name)?.factor ?? 1), digits),
    );
    return html`<td class=${value === before ? "muted" : "changed"}>${value}</td>`;
  };
  const waveRow = (wave: Wave): TemplateResult => {
    const speeds = [...new Set(wave.speeds.map((speed) => withUnit(speed, unitOf(problem, "velocity"), digits)))];
    return html`<tr class="wave">
      <td colspan=${fields.length + 1}>
        ${swatch(waveLook(wave), palette)} ${wave.kind === "alpha-contact" ? nothing : html`<b>${waveTag(wave)}</b>`}
        ${waveName(wave)} <span class="muted">· ${familyName(wave)} · speed ${speeds.join(" to ")}</span>
        ${wave.kind === "alpha-contact" ? insideContact(pattern, digits).map((text) => html`· <b>${text}</b> `) : nothing}
      </td>
    </tr>`;
  };
  const rows = states.map(
    (_, index) =>
      html`<tr class="state">
          <th scope="row">${stateName(pattern, index)}</th>
          ${fields.map((name) => cell(name, index))}
        </tr>
        ${index < waves.length ? waveRow(waves[index]) : nothing}`,
  );
  return table("Waves and star states", ["State", ...fields.map(heading)], body(rows), { kind: "waves" });
}
