/** Colour maps for the x-t diagram and the plane. None is a rainbow, and each reads without telling red from green. */
import { clamp } from "../../engine/numbers.ts";
import { extent } from "./axes.ts";

type Rgb = readonly [number, number, number];

const STOPS = {
  // Steadily darker, and quiet enough for the waves to stand out on it.
  sequential: ["fbf6e6", "dfebd3", "b1d7c4", "7bbbb6", "5397aa", "426d95", "35406e"],
  signed: ["134b87", "3783bb", "a2cde3", "f7f7f7", "f6b394", "d2573f", "8c1022"],
  grey: ["ffffff", "bcbcbc", "7e7e7e", "444444", "111111"],
  // For the plane, which needs more contrast: the lightness L* falls from 97 to 17 in even steps.
  deep: ["fff7d8", "c9e2b5", "8accaa", "4db3a9", "2696a6", "1b789d", "24598f", "313b77", "34204d"],
};

export type ColourMap = keyof typeof STOPS;

export interface ColourScale {
  map: ColourMap;
  min: number;
  max: number;
  log?: boolean;
}

/** What a colour bar shows. */
export type ColourKey = ColourScale & { label: string; unit?: string };

export function colourStops(map: ColourMap): string[] {
  return STOPS[map].map((stop) => `#${stop}`);
}

/** Of "#rrggbb". */
export const channelsOf = (colour: string): number[] => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** The colour at a fraction of the map; fractions outside 0 to 1 take the end colours. */
export function colourAt(map: ColourMap, fraction: number): Rgb {
  const stops = STOPS[map];
  const position = clamp(fraction) * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  const channel = (k: number): number => {
    const [a = 0, b = 0] = stops.slice(below, below + 2).map((stop) => parseInt(stop.slice(2 * k, 2 * k + 2), 16));
    return Math.round(a + (b - a) * (position - below));
  };
  return [channel(0), channel(1), channel(2)];
}

/** The scale for a set of values: centred on zero where both signs matter, and never so tight that it shows round-off. */
export function colourScale(values: ArrayLike<number>): ColourScale {
  let [min, max] = extent([{ x: values, y: values }], "y");
  if (min > max) [min, max] = [0, 0];
  const size = Math.max(-min, max) || 1;
  if (Math.min(-min, max) > 0.02 * size) return { map: "signed", min: -size, max: size };
  const pad = max - min < 1e-9 * size ? 0.01 * size : 0;
  return { map: "sequential", min: min - pad, max: max + pad };
}

const tables: Partial<Record<ColourMap, Uint32Array>> = {};

/** 256 pixels along the map. */
export function tableOf(map: ColourMap): Uint32Array {
  const colours = () => Array.from({ length: 256 }, (_, i) => [...colourAt(map, i / 255), 255]);
  return (tables[map] ??= new Uint32Array(Uint8Array.from(colours().flat()).buffer));
}

/** The place of each value in that table, from 0 to 255. NaN stays so. */
export function levelsOf(values: Float64Array, { min, max, log }: ColourScale): Float32Array {
  const start = log ? Math.log(min) : min;
  const perUnit = 255 / ((log ? Math.log(max) : max) - start);
  const levels = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    levels[i] = value <= min ? 0 : value >= max ? 255 : ((log ? Math.log(value) : value) - start) * perUnit;
  }
  return levels;
}

/** A function of its own is called often, and so is compiled well from the first frames on. */
function paintRow(
  values: Float64Array,
  pixels: Uint32Array,
  table: Uint32Array,
  min: number,
  max: number,
  log: boolean,
): void {
  const start = log ? Math.log(min) : min;
  const levels = 255 / ((log ? Math.log(max) : max) - start);
  const [lowest, highest] = [table[0], table[255]];
  for (let i = 0; i < pixels.length; i++) {
    const value = values[i];
    if (value <= min) pixels[i] = lowest;
    else if (value < max) pixels[i] = table[(((log ? Math.log(value) : value) - start) * levels + 0.5) | 0];
    else if (value >= max) pixels[i] = highest;
  }
}

/** RGBA pixels of `values`, whose first row goes at the bottom. NaN stays transparent. */
export function paint(values: Float64Array, columns: number, scale: ColourScale): Uint8ClampedArray<ArrayBuffer> {
  const { map, min, max, log = false } = scale;
  const pixels = new Uint32Array(values.length);
  for (let from = 0, to = values.length - columns; to >= 0; from += columns, to -= columns) {
    paintRow(values.subarray(from, from + columns), pixels.subarray(to, to + columns), tableOf(map), min, max, log);
  }
  return new Uint8ClampedArray(pixels.buffer);
}
