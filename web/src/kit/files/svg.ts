/** Figures as one SVG sheet for a paper: light, with real text, 90 mm wide for one chart and 180 mm for several. */
import { markerPath } from "../plot/figure.ts";
import type { LegendEntry } from "../plot/legend.ts";
import { FONT, ink, line, mapHeight, panel, type MapFigure, type RasterEncoder } from "./svg-panel.ts";
import { escapeXml, tag, text, textWidth, wrapped } from "./xml.ts";

export interface Sheet {
  title: string;
  /** A line under the charts, such as the phases' names. */
  key?: string;
  /** The small line at the foot: the program and its version. */
  credit: string;
  /** What the file carries unseen: the problem. */
  metadata: string;
  figures: readonly MapFigure[];
}

const COLUMN = 340;
const LEGEND_ROW = 15;

const look = ({ color, dash, width, marker }: LegendEntry): string => JSON.stringify([color, dash, width, marker]);

function entriesOf(figures: readonly MapFigure[]): LegendEntry[] {
  const listed = figures.flatMap(({ series }) => series).filter(({ unlisted }) => !unlisted);
  return [...new Map(listed.map((entry) => [entry.label + look(entry), entry])).values()];
}

/**
 * One legend for charts along the same axis, if each look means one thing in all of them. Labels that differ only
 * before their first comma, as "p₁, exact" and "u₁, exact", become one.
 */
function sharedEntries(figures: readonly MapFigure[]): LegendEntry[] | undefined {
  if (figures.some(({ x, y }) => x.label !== figures[0].x.label || y.label === "t")) return undefined;
  const all = entriesOf(figures);
  const merged: LegendEntry[] = [];
  for (const entry of new Map(all.map((entry) => [look(entry), entry])).values()) {
    const labels = all.filter((other) => look(other) === look(entry)).map(({ label }) => label.split(/(?=, )/));
    const tails = new Set(labels.map((parts) => parts.slice(1).join("")));
    if (labels.length > 1 && (tails.size > 1 || tails.has(""))) return undefined;
    merged.push({ ...entry, label: labels.map(([head]) => head).join(" ") + [...tails].join("") });
  }
  return merged;
}

/** Entries in rows that wrap at `width`, from the height `top` down. */
function legend(entries: LegendEntry[], width: number, top: number): { markup: string; bottom: number } {
  const start = 52;
  let [x, y] = [start, top + 8];
  const items = entries.map((entry) => {
    const lines = wrapped(entry.label, FONT, width - start - 28);
    const length = lines.length > 1 ? width : 28 + textWidth(entry.label, FONT);
    if (x > start && x + length > width) [x, y] = [start, y + LEGEND_ROW];
    const parts = [
      entry.width === 0 ? "" : line(`M${x.toFixed(1)} ${y}h23`, entry),
      entry.marker ? tag("path", { d: markerPath(entry.marker, x + 11.5, y, 2.5), fill: ink[entry.color] }) : "",
      ...lines.map((part, i) => text(part, x + 28, y + 4 + i * LEGEND_ROW, { "text-anchor": "start" })),
    ];
    x += length + 8;
    y += Math.max(0, lines.length - 1) * LEGEND_ROW;
    return parts.join("");
  });
  return { markup: items.join("\n"), bottom: entries.length > 0 ? y + 10 : top };
}

export function writeSvg({ title, key: names = "", credit, metadata, figures }: Sheet, encode: RasterEncoder): string {
  // A map takes a row of its own.
  const [maps, charts] = [true, false].map((wide) => figures.filter(({ colours }) => Boolean(colours) === wide));
  const rows = [...maps.map((map) => [map]), ...charts.flatMap((_, i) => (i % 2 ? [] : [charts.slice(i, i + 2)]))];
  const width = COLUMN * (maps.length > 0 || charts.length > 1 ? 2 : 1);
  const shared = sharedEntries(figures);

  const bold = { "font-size": FONT + 2, "font-weight": "bold", "text-anchor": "start" };
  const body = wrapped(title, FONT + 3, width - 16).map((part, i) => text(part, 8, 18 + 16 * i, bold));
  let top = body.length > 0 ? 8 + 16 * body.length : 0;
  for (const row of rows) {
    const bottoms = row.map((figure, i) => {
      const [column, height] = figure.colours
        ? [width, mapHeight(figure, width)]
        : [COLUMN, charts.length > 2 ? 210 : 250];
      const key = legend(shared ? [] : entriesOf([figure]), column, height);
      const chart = panel(figure, column, height, `chart${figures.indexOf(figure) + 1}`, encode);
      body.push(tag("g", { transform: `translate(${i * column} ${top})` }, chart, key.markup));
      return key.bottom;
    });
    top += Math.max(...bottoms);
  }
  const key = legend(shared ?? [], width, top);
  const faint = figures.some(({ series }) => series.some(({ faded }) => faded))
    ? "Faint where the phase is scarce. "
    : "";
  const foot = wrapped(names, FONT, width - 60).map((part, i) =>
    text(part, 52, key.bottom + 12 + i * LEGEND_ROW, { "text-anchor": "start" }),
  );
  const bottom = key.bottom + foot.length * LEGEND_ROW + 16;
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width,
    height: bottom,
    viewBox: `0 0 ${width} ${bottom}`,
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT,
    "text-anchor": "middle",
    "stroke-linejoin": "round",
    fill: ink.text,
  };
  return tag(
    "svg",
    root,
    tag("title", {}, escapeXml(title)),
    tag("metadata", {}, escapeXml(metadata)),
    tag("rect", { width, height: bottom, fill: ink.surface }),
    ...body,
    key.markup,
    ...foot,
    text(faint + credit, width - 6, bottom - 5, { "text-anchor": "end", "font-size": 8, fill: ink.muted }),
  );
}
