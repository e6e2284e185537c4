/** One chart of an exported figure, drawn from the same curves and ticks as on screen. */
import { clamp } from "../../engine/numbers.ts";
import { palettes } from "../palette.ts";
import { resolveAxis, toPixels, trueProportions } from "../plot/axes.ts";
import {
  edgeStrokes,
  fadedOpacity,
  linesPath,
  markerPath,
  rimWidth,
  solidLook,
  type Figure,
  type Raster,
  type Series,
} from "../plot/figure.ts";
import type { LegendEntry } from "../plot/legend.ts";
import { stacked, type Tag } from "../plot/tags.ts";
import { markerPoints, trace, type Stroke } from "../plot/trace.ts";
import { colourStops, type ColourKey } from "../plot/colours.ts";
import { fitted, tag, text, textWidth } from "./xml.ts";

export const ink = palettes.light;
export const FONT = 11;

/** A figure whose raster is explained by a colour bar. */
export interface MapFigure extends Figure {
  colours?: ColourKey;
}

/** Turns a raster into the address of a picture. */
export type RasterEncoder = (raster: Raster) => string;

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const rectangle = (box: Box) => ({
  x: box.left,
  y: box.top,
  width: box.right - box.left,
  height: box.bottom - box.top,
});

export function line(d: string, { color, width = 2, dash = [] }: Omit<LegendEntry, "label">): string {
  const pattern = dash.map((length) => 0.75 * length).join(" ") || undefined;
  return tag("path", { d, fill: "none", stroke: ink[color], "stroke-width": 0.7 * width, "stroke-dasharray": pattern });
}

function curve(series: Series, stroke: Stroke): string {
  const { marker, color, width } = series;
  const radius = series.x.length > 30 ? 1.6 : 2.8;
  const dots = marker ? markerPoints(stroke, 3).map(([x, y]) => markerPath(marker, x, y, radius)) : [];
  return tag(
    "g",
    { opacity: stroke.faded ? fadedOpacity : undefined },
    width === 0 ? "" : line(`M${stroke.points.map((value) => Number(value.toFixed(2))).join(" ")}`, series),
    marker ? tag("path", { d: dots.join(""), fill: ink[color] }) : "",
  );
}

/** Text inside the frame, over a halo of its own: not every editor knows `paint-order`. */
function note(content: string, x: number, y: number, colour: string, box: Box, anchor = 0.5): string {
  if (!(x >= box.left - 1 && x <= box.right + 1 && y >= box.top - 1 && y <= box.bottom + 1)) return "";
  const half = textWidth(content, FONT) / 2;
  const centre = clamp(x + (1 - 2 * anchor) * half, box.left + half + 2, box.right - half - 2);
  const base = clamp(y + 4, box.top + FONT, box.bottom - 4);
  return (
    text(content, centre, base, { stroke: ink.surface, "stroke-width": 2.5 }) +
    text(content, centre, base, { fill: colour })
  );
}

const upright = (content: string, x: number, y: number): string =>
  text(content, 0, 0, { transform: `translate(${x} ${y}) rotate(-90)` });

function colourBar({ map, ...axis }: ColourKey, frame: Box, id: string): string {
  const bar = { ...frame, left: frame.right + 10, right: frame.right + 20 };
  const scale = resolveAxis({ title: "", x: axis, y: axis, series: [] }, "y", bar.bottom - bar.top);
  const py = toPixels(scale, bar.bottom, bar.top);
  const stops = colourStops(map).map((colour, i, all) =>
    tag("stop", { offset: `${(100 * i) / (all.length - 1)}%`, "stop-color": colour }),
  );
  return [
    tag("linearGradient", { id, x1: 0, x2: 0, y1: 1, y2: 0 }, ...stops),
    tag("rect", { ...rectangle(bar), fill: `url(#${id})`, stroke: ink.text, "stroke-width": 0.5 }),
    ...scale.ticks.map((tick) => text(tick.label, bar.right + 4, py(tick.value) + 4, { "text-anchor": "start" })),
    upright(
      scale.label,
      bar.right + 18 + Math.max(...scale.ticks.map((tick) => textWidth(tick.label, FONT))),
      (bar.top + bar.bottom) / 2,
    ),
  ].join("\n");
}

/** What a map needs at this width. */
export function mapHeight(figure: MapFigure, width: number): number {
  return figure.proportional ? 58 + Math.max(80, trueProportions(figure, width - 138, 440).height) : 380;
}

function framed(figure: MapFigure, room: Box): Box {
  if (!figure.proportional) return room;
  const { width, height } = trueProportions(figure, room.right - room.left, room.bottom - room.top);
  return { ...room, right: room.left + width, bottom: room.top + height };
}

/** The chart between (0, 0) and (width, height). `id` must be unique in the file. */
export function panel(figure: MapFigure, width: number, height: number, id: string, encode: RasterEncoder): string {
  const y = resolveAxis(figure, "y", height - 40);
  const left = Math.max(52, 28 + Math.max(...y.ticks.map(({ label }) => textWidth(label, FONT))));
  const box = framed(figure, { left, right: width - (figure.colours ? 86 : 20), top: 22, bottom: height - 36 });
  const x = resolveAxis(figure, "x", 1.4 * (box.right - box.left));
  const [px, py] = [toPixels(x, box.left, box.right), toPixels(y, box.bottom, box.top)];

  const curves: string[] = [];
  const notes: string[] = [];
  const tags: Tag[] = [];
  if (figure.raster) {
    const { x: xs, y: ys } = figure.raster;
    const place = rectangle({ left: px(xs[0]), right: px(xs[1]), top: py(ys[1]), bottom: py(ys[0]) });
    curves.push(tag("image", { ...place, preserveAspectRatio: "none", "xlink:href": encode(figure.raster) }));
  }
  const separate = (ends: readonly number[]) =>
    ends.map((end, i) => "M L "[i % 4] + (i % 2 ? py : px)(end).toFixed(1)).join("");
  if (figure.edges) {
    const d = separate(figure.edges);
    for (const { colour, opacity, width: thickness } of edgeStrokes)
      curves.push(tag("path", { d, stroke: colour, opacity, "stroke-width": 0.7 * thickness }));
  }
  if (figure.solid) {
    const { fluid, surfaces } = figure.solid;
    const d = `M${box.left} ${box.top}H${box.right}V${box.bottom}H${box.left}z${linesPath(fluid, px, py)}`;
    curves.push(
      tag("path", { d, fill: ink[solidLook.fill], "fill-rule": "evenodd" }),
      line(linesPath(surfaces, px, py), { color: solidLook.stroke, width: solidLook.width }),
    );
  }
  for (const { ends, width: thickness = 1, ...look } of figure.segments ?? []) {
    const d = separate(ends);
    curves.push(line(d, { color: "surface", width: thickness + rimWidth }), line(d, { ...look, width: thickness }));
  }
  for (const series of figure.series) {
    // Thinned to a quarter of a pixel, which is finer than print.
    const strokes = trace(series, (value) => 4 * px(value), py, 4 * box.left, 4 * box.right);
    for (const stroke of strokes) stroke.points = stroke.points.map((value, i) => (i % 2 ? value : value / 4));
    curves.push(...strokes.map((stroke) => curve(series, stroke)));
    // A tag stands beside the frame, where it covers no curve.
    const end = strokes.at(-1)?.points.at(-1);
    if (series.tag && end !== undefined) tags.push({ text: series.tag, y: end, colour: ink[series.color] });
  }
  for (const { x, y, text, color = "text", align = "center" } of figure.labels ?? [])
    notes.push(note(text, px(x), py(y), ink[color], box, { left: 0, center: 0.5, right: 1 }[align]));

  const ticks = [
    ...x.ticks.map(({ value }) => `M${px(value).toFixed(2)} ${box.bottom}v4`),
    ...y.ticks.map(({ value }) => `M${box.left} ${py(value).toFixed(2)}h-4`),
  ];
  const heading = fitted([figure.title, figure.subtitle].filter(Boolean).join(", "), FONT - 1, width - box.left);
  const frame = { fill: "none", stroke: ink.text, "stroke-width": 0.7 };
  return [
    text(heading, box.left, 15, { "text-anchor": "start" }),
    tag("clipPath", { id }, tag("rect", rectangle(box))),
    tag("g", { "clip-path": `url(#${id})` }, ...curves, ...notes),
    ...stacked(tags, box.top, box.bottom, FONT).map(({ text: name, y, colour }) =>
      text(name, box.right + 3, y + 4, { "text-anchor": "start", fill: colour }),
    ),
    tag("rect", { ...rectangle(box), ...frame }),
    tag("path", { d: ticks.join(""), ...frame }),
    ...x.ticks.map(({ value, label }) => text(label, px(value), box.bottom + 16)),
    ...y.ticks.map(({ value, label }) => text(label, box.left - 6, py(value) + 4, { "text-anchor": "end" })),
    text(x.label, (box.left + box.right) / 2, box.bottom + 31),
    upright(y.label, 14, (box.top + box.bottom) / 2),
    figure.colours ? colourBar(figure.colours, box, `${id}-colours`) : "",
  ].join("\n");
}
