/** The table of errors and rates. */
import { html, nothing, type TemplateResult } from "lit";
import type { ByField } from "../../engine/check-types.ts";
import type { FieldError } from "../../engine/exact-types.ts";
import type { ShownFile } from "../../engine/jobs/check.ts";
import { schemeNames } from "../../session/run.ts";
import { formatCount } from "../../kit/format.ts";
import { symbolOf } from "../../kit/quantities.ts";
import { body, table } from "../../kit/table.ts";
import { fieldsOf } from "./figures.ts";

export const norms = [
  ["l1", "L1"],
  ["l2", "L2"],
  ["max", "Maximum"],
] as const;
export type Norm = (typeof norms)[number][0];

const schemeTitles = { ...schemeNames, relaxation: "relaxation", sided: "sided" };

const withMinus = (text: string): string => text.replace("e+", "e").replaceAll("-", "−");

function errorText(error: FieldError | undefined, norm: Norm): string {
  if (!error) return "–";
  const value = error[norm];
  if (!Number.isFinite(value)) return "∞";
  return (value === 0 ? "0" : withMinus(value.toExponential(2))) + (error.relative ? "" : "*");
}

/** From the coarsest mesh to the finest, whose rows our own schemes follow. */
export function errorTable(files: readonly ShownFile[], norm: Norm): TemplateResult {
  const meshes = files.filter(({ issues }) => !issues).sort((a, b) => a.cells - b.cells);
  const fields = fieldsOf(meshes);
  const cells = (errors: ByField<FieldError>) => fields.map((name) => html`<td>${errorText(errors[name], norm)}</td>`);
  const rateRow = ({ rates, coarser }: ShownFile) =>
    coarser === null || norm !== "l1"
      ? nothing
      : html`<tr class="rate">
          <th scope="row">Rate from ${formatCount(files[coarser].cells)} rows</th>
          <td></td>
          ${fields.map((name) => html`<td>${withMinus(rates[name]?.toFixed(2) ?? "–")}</td>`)}
        </tr>`;
  const scaled = meshes.filter(({ schemes }) => schemes.length > 0).at(-1);
  const absolute = meshes.some(({ errors }) => Object.values(errors).some(({ relative }) => !relative));

  const fileRows = meshes.map(
    (file) =>
      html`<tr class="file">
          <th scope="row" title=${file.name}>${file.name}</th>
          <td>${formatCount(file.cells)}</td>
          ${cells(file.errors)}
        </tr>
        ${rateRow(file)}`,
  );
  const ourRows = scaled?.schemes.map(
    ({ scheme, order, errors }) =>
      html`<tr>
        <th scope="row">Our ${schemeTitles[scheme]}, order ${order}</th>
        <td>${formatCount(scaled.cells)}</td>
        ${cells(errors)}
      </tr>`,
  );
  const headings = ["File", "Rows", ...fields.map((name) => symbolOf(name))];
  return html`${table("Errors", headings, [body(fileRows), body(ourRows, "ours")], { kind: "errors" })}
  ${absolute ? html`<p class="muted small">* Absolute, since the exact field is zero throughout.</p>` : nothing}`;
}
