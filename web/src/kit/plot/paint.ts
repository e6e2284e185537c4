/** Strokes a figure's contents inside the frame that Chart.js has laid out. */
import type { ChartArea } from "chart.js";
import { clamp } from "../../engine/numbers.ts";
import { fontFamily, type Palette } from "../palette.ts";
import {
  edgeStrokes,
  fadedOpacity,
  linesPath,
  markerPath,
  type Figure,
  type Label,
  type Raster,
  rimWidth,
  type Segments,
  type Series,
  type Solid,
  solidLook,
} from "./figure.ts";
import { stacked, type Tag } from "./tags.ts";
import { markerPoints, trace, type Stroke, type ToPixel } from "./trace.ts";

export interface Surface {
  context: CanvasRenderingContext2D;
  area: ChartArea;
  px: ToPixel;
  py: ToPixel;
  palette: Palette;
  fontSize: number;
}

const bitmaps = new WeakMap<CanvasRenderingContext2D, { raster: Raster; bitmap: HTMLCanvasElement }>();

/** One pixel to each of the raster's. */
export function canvasOf(
  { width, height, pixels }: Raster,
  canvas = document.createElement("canvas"),
): HTMLCanvasElement {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas;
}

/** A raster is uploaded once: pass a new object when its pixels change. */
function paintRaster({ context, px, py }: Surface, raster: Raster): void {
  const last = bitmaps.get(context);
  const bitmap = last?.raster === raster ? last.bitmap : canvasOf(raster, last?.bitmap);
  bitmaps.set(context, { raster, bitmap });
  const [left, top] = [px(raster.x[0]), py(raster.y[1])];
  context.drawImage(bitmap, left, top, px(raster.x[1]) - left, py(raster.y[0]) - top);
}

function traceSegments({ context, px, py }: Surface, ends: readonly number[]): void {
  context.beginPath();
  for (let i = 0; i < ends.length; i += 4) {
    context.moveTo(px(ends[i]), py(ends[i + 1]));
    context.lineTo(px(ends[i + 2]), py(ends[i + 3]));
  }
}

function paintEdges(surface: Surface, edges: readonly number[]): void {
  const { context } = surface;
  traceSegments(surface, edges);
  for (const { colour, opacity, width } of edgeStrokes)
    Object.assign(context, { strokeStyle: colour, globalAlpha: opacity, lineWidth: width }).stroke();
  context.globalAlpha = 1;
}

function paintSolid({ context, area, px, py, palette }: Surface, { fluid, surfaces }: Solid): void {
  const outside = new Path2D(linesPath(fluid, px, py));
  outside.rect(area.left, area.top, area.width, area.height);
  context.fillStyle = palette[solidLook.fill];
  context.fill(outside, "evenodd");
  Object.assign(context, { strokeStyle: palette[solidLook.stroke], lineWidth: solidLook.width, lineJoin: "round" });
  context.stroke(new Path2D(linesPath(surfaces, px, py)));
}

const stills = new WeakMap<CanvasRenderingContext2D, { key: unknown[]; canvas: HTMLCanvasElement }>();

/** Edges and bodies stand still while the colours change, so they are painted once, on a canvas of their own. */
function paintStill(surface: Surface, { edges, solid }: Figure): void {
  const { context, px, py, palette } = surface;
  const { width, height } = context.canvas;
  const key = [edges, solid, palette, width, height, px(0), px(1), py(0), py(1)];
  const last = stills.get(context);
  const canvas = last?.canvas ?? document.createElement("canvas");
  if (key.some((part, i) => part !== last?.key[i])) {
    const own = Object.assign(canvas, { width, height }).getContext("2d") as CanvasRenderingContext2D;
    own.setTransform(context.getTransform());
    if (edges) paintEdges({ ...surface, context: own }, edges);
    if (solid) paintSolid({ ...surface, context: own }, solid);
    stills.set(context, { key, canvas });
  }
  context.save();
  context.resetTransform();
  context.drawImage(canvas, 0, 0);
  context.restore();
}

function paintSegments(surface: Surface, { ends, color, width = 1, dash = [] }: Segments): void {
  const { context, palette } = surface;
  traceSegments(surface, ends);
  context.lineCap = "square";
  for (const [ink, thickness, pattern] of [
    ["surface", width + rimWidth, []],
    [color, width, dash],
  ] as const) {
    context.strokeStyle = palette[ink];
    context.lineWidth = thickness;
    context.setLineDash([...pattern]);
    context.stroke();
  }
  context.lineCap = "butt";
}

/** Points inside a level run add nothing to the line, and most of a Riemann solution is level. */
function strokeLine(context: CanvasRenderingContext2D, points: number[]): void {
  context.beginPath();
  let level = NaN;
  for (let i = 0; i < points.length; i += 2) {
    const y = points[i + 1];
    if (Math.abs(y - level) < 0.02 && Math.abs(points[i + 3] - level) < 0.02) continue;
    context.lineTo(points[i], y);
    level = y;
  }
  context.stroke();
}

function paintSeries({ context, palette, fontSize }: Surface, series: Series, strokes: Stroke[]): void {
  const { width = 2, marker, dash = [] } = series;
  const zoom = Math.max(1, fontSize / 12.5);
  context.strokeStyle = context.fillStyle = palette[series.color];
  context.lineWidth = width * zoom;
  context.setLineDash(dash.map((length) => length * zoom));
  for (const stroke of strokes) {
    context.globalAlpha = stroke.faded ? fadedOpacity : 1;
    if (width > 0) strokeLine(context, stroke.points);
    if (!marker) continue;
    const radius = (series.x.length > 30 ? 2.2 : 3.5) * zoom;
    const outlines = markerPoints(stroke).map(([x, y]) => markerPath(marker, x, y, radius));
    context.fill(new Path2D(outlines.join("")));
  }
  context.globalAlpha = 1;
}

/** Text on a plate, moved as little as keeps it inside the frame. `anchor` is 0 for left, 1 for right. */
function paintText(surface: Surface, text: string, [x, y]: [number, number], colour: string, anchor = 0.5): void {
  const { context, area, palette, fontSize } = surface;
  if (!(x >= area.left - 1 && x <= area.right + 1 && y >= area.top - 1 && y <= area.bottom + 1)) return;
  const { width } = context.measureText(text);
  const left = clamp(x - anchor * width, area.left + 3, area.right - width - 3);
  const middle = clamp(y, area.top + 0.7 * fontSize, area.bottom - 0.7 * fontSize);
  context.beginPath();
  context.roundRect(left - 3, middle - 0.62 * fontSize, width + 6, 1.2 * fontSize, 4);
  context.fillStyle = `${palette.surface}e6`;
  context.fill();
  context.fillStyle = colour;
  context.fillText(text, left, middle);
}

/** A label of one letter stands at the end of its axis, where it costs no height. */
export const labelFitsMargin = ({ x }: Figure): boolean => x.label.length === 1 && !x.unit;

/** Right of the frame: the tags, level with the ends of their curves as far as they do not collide. */
function paintMargin({ context, area, palette, fontSize }: Surface, figure: Figure, tags: Tag[]): void {
  context.save();
  context.textAlign = "left";
  context.textBaseline = "middle";
  context.font = `600 ${fontSize + 1}px ${fontFamily}`;
  for (const { text, y, colour } of stacked(tags, area.top, area.bottom, fontSize + 2)) {
    context.fillStyle = colour;
    context.fillText(text, area.right + 4, y);
  }
  if (labelFitsMargin(figure)) {
    context.font = `italic ${fontSize + 1}px ${fontFamily}`;
    context.fillStyle = palette.muted;
    context.fillText(figure.x.label, area.right + 1.2 * fontSize, area.bottom + 7 + 0.6 * fontSize);
  }
  context.restore();
}

function paintLabels(surface: Surface, labels: readonly Label[]): void {
  const { context, px, py, palette, fontSize } = surface;
  context.textAlign = "left";
  context.textBaseline = "middle";
  context.font = `600 ${fontSize}px ${fontFamily}`;
  for (const { x, y, text, color = "text", align = "center" } of labels) {
    paintText(surface, text, [px(x), py(y)], palette[color], { left: 0, center: 0.5, right: 1 }[align]);
  }
}

/** All that lies inside the frame. A map covers what was there. Returns the curves' tags. */
export function paintInside(surface: Surface, figure: Figure): Tag[] {
  const { context, area, px, py, palette } = surface;
  context.save();
  context.beginPath();
  context.rect(area.left, area.top, area.width, area.height);
  context.clip();
  context.lineJoin = "round";
  if (figure.proportional) context.clearRect(area.left, area.top, area.width, area.height);
  if (figure.raster) paintRaster(surface, figure.raster);
  if (figure.solid ?? figure.edges) paintStill(surface, figure);
  for (const segments of figure.segments ?? []) paintSegments(surface, segments);
  const tags: Tag[] = [];
  for (const series of figure.series) {
    const strokes = trace(series, px, py, area.left, area.right);
    paintSeries(surface, series, strokes);
    const end = strokes.at(-1)?.points.at(-1);
    if (series.tag && end !== undefined) tags.push({ text: series.tag, y: end, colour: palette[series.color] });
  }
  if (figure.labels?.length) paintLabels(surface, figure.labels);
  if (figure.proportional) {
    // A white map would otherwise have no top and no right side.
    Object.assign(context, { strokeStyle: palette.border, lineWidth: 2 }).setLineDash([]);
    context.strokeRect(area.left, area.top, area.width, area.height);
  }
  context.restore();
  return tags;
}

export function paintFigure(surface: Surface, figure: Figure): void {
  paintMargin(surface, figure, paintInside(surface, figure));
}
