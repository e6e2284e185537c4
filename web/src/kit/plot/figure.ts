/** A figure as plain data. The screen and the exported files are drawn from the same description. */
import type { Ink } from "../palette.ts";
import type { AnyQuantity } from "../quantities.ts";

export type Marker = "circle" | "square" | "triangle" | "diamond";

export interface Axis {
  label: string;
  /** An SI unit without a prefix. The axis chooses one, and adds it to the label. */
  unit?: string;
  /** A bound that is left out is taken from the data, with a margin. */
  min?: number;
  max?: number;
  log?: boolean;
}

export interface Series {
  /** For the legend and the table of values. */
  label: string;
  x: ArrayLike<number>;
  /** A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
  y: ArrayLike<number>;
  color: Ink;
  /** Lengths of dash and gap, in pixels. */
  dash?: readonly number[];
  /** In pixels: 2 by default, 0 for markers alone. */
  width?: number;
  marker?: Marker;
  /** Set it when x ascends: long curves are then thinned to the pixels, keeping every extreme. */
  sorted?: boolean;
  /** Non-zero where the curve is drawn faintly and does not set the axis. */
  faded?: ArrayLike<number>;
  /** A few letters written on the curve, so that it is known by more than its colour. */
  tag?: string;
  /** Keeps the series out of the legend and the table. */
  unlisted?: boolean;
  /** A tool's aid, such as a handle, which an exported figure leaves out. */
  screenOnly?: boolean;
}

/** In the axes' units. */
export interface Point {
  x: number;
  y: number;
}

export interface Label extends Point, Pick<Series, "screenOnly"> {
  text: string;
  color?: Ink;
  align?: "left" | "center" | "right";
}

/** A picture behind the curves: RGBA rows from the top down, stretched over the given ranges. */
export interface Raster {
  width: number;
  height: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
  x: readonly [number, number];
  y: readonly [number, number];
}

/** Many separate strokes of one look, over a rim that shows them on any colour: x0, y0, x1, y1 for each. */
export interface Segments extends Pick<Series, "color" | "dash" | "width" | "screenOnly"> {
  ends: readonly number[];
}

export const rimWidth = 1.6;

/** What a map's fluid leaves of the frame. A line is x0, y0, x1, y1, x2 and so on. */
export interface Solid {
  /** The closed lines round the fluid. */
  fluid: readonly (readonly number[])[];
  /** The parts of them that are stroked. */
  surfaces: readonly (readonly number[])[];
}

export const solidLook = { fill: "border", stroke: "text", width: 1.2 } as const;
/** Dark over light, which shows on any colour. They are the same in both themes, as those colours are. */
export const edgeStrokes = [
  { colour: "#ffffff", opacity: 0.3, width: 1.2 },
  { colour: "#101820", opacity: 0.75, width: 0.5 },
];

type ToPixel = (value: number) => number;

/** Lines as SVG path data. */
export const linesPath = (lines: Solid["fluid"], px: ToPixel, py: ToPixel): string =>
  lines.map((points) => `M${points.map((at, i) => (i % 2 ? py : px)(at).toFixed(2)).join(" ")}`).join("");

export interface Figure {
  title: string;
  /** Shown in grey after the title, such as the time. */
  subtitle?: string;
  /** The text alternative; by default the title, the axes and the names of the curves. */
  description?: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** The fields of a run that it shows, which the run's CSV then has too. */
  quantities?: readonly AnyQuantity[];
  labels?: readonly Label[];
  raster?: Raster;
  /** The sides of cells, as for `Segments`. They are drawn once: pass a new list when they change. */
  edges?: readonly number[];
  solid?: Solid;
  segments?: readonly Segments[];
  /** A unit is as long on both axes. */
  proportional?: boolean;
  /** Its numbers as text, where it has no curves to list. The first row and column are headings. */
  table?: () => string[][];
}

/** Dash patterns and markers that tell runs apart, by the run's place in the list. */
export const dashes: readonly (readonly number[])[] = [[], [7, 4], [1.5, 3.5], [9, 3, 1.5, 3]];
export const markers: readonly Marker[] = ["circle", "square", "triangle", "diamond"];

export const fadedOpacity = 0.22;

/** The outline of a marker as SVG path data, which a canvas takes too. */
export function markerPath(marker: Marker, x: number, y: number, r = 3): string {
  const at = (dx: number, dy: number): string => `M${(x + dx).toFixed(1)} ${(y + dy).toFixed(1)}`;
  const [d, s] = [String(2 * r), String(1.25 * r)];
  switch (marker) {
    case "circle":
      return `${at(-r, 0)}a${String(r)} ${String(r)} 0 1 0 ${d} 0a${String(r)} ${String(r)} 0 1 0 -${d} 0z`;
    case "square":
      return `${at(-r, -r)}h${d}v${d}h-${d}z`;
    case "triangle":
      return `${at(0, -1.25 * r)}l${s} ${d}h-${String(2.5 * r)}z`;
    case "diamond":
      return `${at(0, -1.25 * r)}l${s} ${s}l-${s} ${s}l-${s} -${s}z`;
  }
}
