import { html, nothing, svg, type TemplateResult } from "lit";
import { formatNumber } from "../format.ts";
import type { Palette } from "../palette.ts";
import { body, row, table } from "../table.ts";
import { markerPath, type Axis, type Figure, type Series } from "./figure.ts";

export type LegendEntry = Pick<Series, "label" | "color" | "dash" | "width" | "marker">;

/** A short sample of a curve. */
export function swatch(
  { color, dash = [], width = 2, marker }: Omit<LegendEntry, "label">,
  palette: Palette,
): TemplateResult {
  const ink = palette[color];
  return html`<svg class="swatch" viewBox="0 0 26 10" aria-hidden="true">
    <path d="M0 5h26" stroke=${ink} stroke-width=${width} stroke-dasharray=${dash.join(" ") || "none"} />
    ${marker ? svg`<path d=${markerPath(marker, 13, 5)} fill=${ink} />` : nothing}
  </svg>`;
}

export function legend(entries: readonly LegendEntry[], palette: Palette): TemplateResult {
  return html`<ul class="legend" aria-label="Legend">
    ${entries.map((entry) => html`<li>${swatch(entry, palette)}<span>${entry.label}</span></li>`)}
  </ul>`;
}

export function listed(figure: Figure): Series[] {
  return figure.series.filter(({ unlisted }) => !unlisted);
}

export function describe(figure: Figure): string {
  if (figure.description) return figure.description;
  const names = listed(figure).map(({ label }) => label);
  return `${figure.title}: ${figure.y.label} against ${figure.x.label}. Curves: ${names.join("; ") || "none"}.`;
}

const heading = ({ label, unit }: Axis, otherwise: string): string => (label || otherwise) + (unit ? ` (${unit})` : "");

const rowsPerSeries = 21;

/** The figure in numbers: each series at evenly spread points of its own. */
function tableOf(figure: Figure): string[][] {
  const rows = listed(figure).flatMap(({ label, x, y }) => {
    const count = Math.min(rowsPerSeries, x.length);
    return Array.from({ length: count }, (_, k) => {
      const i = Math.round((k * (x.length - 1)) / Math.max(1, count - 1));
      return [label, formatNumber(x[i], 6), formatNumber(y[i], 6)];
    });
  });
  return [["Curve", heading(figure.x, "x"), heading(figure.y, "y")], ...rows];
}

export function valueTable(figure: Figure): TemplateResult {
  const [headings, ...lines] = figure.table?.() ?? tableOf(figure);
  const rows = lines.map(([name, ...values]) => row(name, values));
  return table(`Values of ${figure.title}`, headings, body(rows));
}
