/** A study's results as figures, as a table and as CSV. */
import { html, type TemplateResult } from "lit";
import { extentAlongX, lengthOf } from "../../engine/mesh.ts";
import { FIELDS, type FieldName } from "../../engine/types.ts";
import { schemeNames } from "../../session/run.ts";
import { formatCount, formatNumber } from "../../kit/format.ts";
import { writeCsv, type Column } from "../../kit/files/csv.ts";
import { markers, type Figure, type Series } from "../../kit/plot/figure.ts";
import { fileColumns, stateFieldsOf, symbolOf } from "../../kit/quantities.ts";
import { timeText } from "../../kit/units.ts";
import { table } from "../../kit/table.ts";
import type { Method, Row, Study } from "./study.ts";

const inks = ["phase1", "phase2", "green", "pink", "violet"] as const;

export const methodName = ({ scheme, order }: Method): string => schemeNames[scheme] + (order === 2 ? " order 2" : "");

const errorOf = (row: Row, field: FieldName): number => row.result?.errors[field]?.l1 ?? NaN;

const rateText = (rate: number): string => rate.toFixed(2).replace("-", "−");

export function studyFigures(study: Study, field: FieldName): Figure[] {
  const { endTime } = study.problem;
  const relative = study.rows.every((row) => row.result?.errors[field]?.relative ?? true);
  const y = { label: `${relative ? "Relative" : "Absolute"} L¹ error in ${symbolOf(field, study.problem)}`, log: true };
  const subtitle = `t = ${timeText(study.problem, endTime)}${study.finer ? ", against a finer run" : ""}`;
  const figure = (title: string, label: string, word: string, along: (row: Row) => number): Figure => {
    const series = study.methods.map((method): Series => {
      const rows = study.rowsOf(method).filter(({ result }) => result);
      const [x, errors] = [rows.map(along), rows.map((row) => errorOf(row, field))];
      const slope = study.rate(rows, field, along);
      const index = Object.keys(schemeNames).indexOf(method.scheme);
      const fit = slope === undefined ? "" : `, ${word} ${rateText(slope)}`;
      return {
        label: methodName(method) + fit,
        x,
        y: errors,
        color: inks[index % inks.length],
        marker: markers[index % markers.length],
        dash: method.order === 2 ? [7, 4] : [],
      };
    });
    return { title, subtitle, x: { label, log: true }, y, series };
  };
  return [
    figure("Error against mesh size", "Δx", "rate", ({ cells }) => lengthOf(extentAlongX(study.problem)) / cells),
    figure("Error against CPU time", "CPU time in seconds", "slope", ({ result }) => result?.seconds ?? NaN),
  ];
}

function tableRow(row: Row, running: boolean, fields: FieldName[]): TemplateResult {
  const { result, failure, cells, done } = row;
  const pending = running ? `${Math.floor(100 * done)} %` : "Not run";
  const error = (field: FieldName): string =>
    result?.errors[field] ? errorOf(row, field).toExponential(3).replace("-", "−").replace("+", "") : "absent";
  return html`<tr>
    <th scope="row">${formatCount(cells)}</th>
    ${
      result
        ? [formatCount(result.steps), formatNumber(result.seconds, 2), ...fields.map(error)].map(
            (text) => html`<td>${text}</td>`,
          )
        : html`<td colspan=${fields.length + 2} class="words ${failure ? "fault" : "muted"}">${failure ?? pending}</td>`
    }
  </tr>`;
}

export function studyTable(study: Study): TemplateResult {
  const fields = stateFieldsOf(study.problem);
  const group = (method: Method): TemplateResult => {
    const rows = study.rowsOf(method);
    const rates = fields.map((field) => study.rate(rows, field));
    return html`<tbody>
      <tr class="method">
        <th scope="rowgroup" colspan="3">${methodName(method)} <span class="muted">· fitted rates</span></th>
        ${rates.map((rate) => html`<td>${rate === undefined ? "–" : rateText(rate)}</td>`)}
      </tr>
      ${rows.map((row) => tableRow(row, study.state === "running", fields))}
    </tbody>`;
  };
  const headings = ["Cells", "Steps", "Seconds", ...fields.map((name) => symbolOf(name, study.problem))];
  return table("Errors and rates", headings, study.methods.map(group));
}

/** The module's notices, each once, and how often a scheme fell back on another. */
export function studyNotes(study: Study): string[] {
  const noticesOf = (rows: Study["rows"]) => rows.flatMap(({ result }) => result?.notices ?? []);
  const finest = (method: Study["methods"][number]) =>
    study
      .rowsOf(method)
      .filter(({ result }) => result)
      .slice(-1);
  const ofOneSolution = ["several-solutions", "nearest-solution"];
  const notices = noticesOf(study.rows).filter(({ code }) => code !== "finer-run" && !ofOneSolution.includes(code));
  const nearest = study.methods.flatMap((method) =>
    noticesOf(finest(method))
      .filter(({ code }) => code === "nearest-solution")
      .map(({ message }) => `${methodName(method)}, on its finest mesh. ${message}`),
  );
  const fallbacks = study.methods.flatMap((method) => {
    const faces = study.rowsOf(method).reduce((sum, { result }) => sum + (result?.fallbackFaces ?? 0), 0);
    return faces > 0
      ? [`${methodName(method)}: the relaxation flux stood in at ${formatCount(faces)} faces in all.`]
      : [];
  });
  return [...new Set(notices.map(({ message }) => message)), ...nearest, ...fallbacks];
}

/** The columns of `bnlab converge`; each rate is from the mesh before. */
export function studyCsv(study: Study, comments: string[]): Promise<string> {
  const pairs = study.methods.flatMap((method) => {
    const rows = study.rowsOf(method).filter(({ result }) => result);
    return rows.map((row, i) => ({ row, pair: rows.slice(Math.max(0, i - 1), i + 1) }));
  });
  const column = (name: string, value: (row: Row, pair: Row[]) => string | number | undefined): Column => [
    name,
    pairs.map(({ row, pair }) => value(row, pair)),
  ];
  const fields = fileColumns(study.problem, FIELDS);
  const missing = study.rows
    .filter(({ result }) => !result)
    .map(
      (row) =>
        `Left out: ${methodName(row)} on ${row.cells} cells. ${row.failure?.replace(/[,"]/g, "") ?? "It has not finished."}`,
    );
  return writeCsv(
    [
      ...(["scheme", "order", "cells"] as const).map((key) => column(key, (row) => row[key])),
      ...(["steps", "seconds"] as const).map((key) => column(key, (row) => row.result?.[key])),
      ...fields.map(([name, field]) => column(name, (row) => row.result?.errors[field]?.l1)),
      ...fields.map(([name, field]) => column(`rate_${name}`, (_, pair) => study.rate(pair, field))),
    ],
    [...comments, ...missing],
  );
}
