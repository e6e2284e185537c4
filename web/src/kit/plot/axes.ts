/** Ranges and ticks, without a canvas. */
import { clamp } from "../../engine/numbers.ts";
import { formatNumber, powerOfTen } from "../format.ts";
import { prefixed } from "../units.ts";
import type { Figure, Series } from "./figure.ts";

export type Range = readonly [number, number];

export interface Tick {
  value: number;
  label: string;
}

export interface Scale {
  label: string;
  min: number;
  max: number;
  log: boolean;
  ticks: Tick[];
}

/** The least and greatest value that a series would show along one axis; [Infinity, -Infinity] if none. */
export function extent(
  series: readonly Pick<Series, "x" | "y" | "faded">[],
  along: "x" | "y",
  log = false,
  within?: Range,
): Range {
  let [low, high] = [Infinity, -Infinity];
  const [from, to] = within ?? [-Infinity, Infinity];
  const floor = log ? 0 : -Infinity;
  for (const { x, faded, [along]: values } of series) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if ((value >= low && value <= high) || !(value > floor && value < Infinity) || faded?.[i]) continue;
      const place = x[i];
      if (place < from || place > to) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

/** Adds a margin. A span that is only round-off is widened, so that a constant field is drawn as constant. */
export function padded([low, high]: Range, log = false, margin = 0.07): Range {
  if (!(low <= high)) return log ? [0.1, 10] : [0, 1];
  if (log) {
    const factor = Math.max((high / low) ** margin, 1.1);
    return [low / factor, high * factor];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const pad = high - low > 1e-7 * size ? margin * (high - low) : 0.1 * size || 1;
  return [low - pad, high + pad];
}

function linearTicks(min: number, max: number, count: number): Tick[] {
  const rough = (max - min) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= 0.8 * rough) ?? 10);
  const size = Math.max(Math.abs(min), Math.abs(max));
  const digits = clamp(Math.ceil(Math.log10(size / step)) + 1, 1, 15);
  if (!(step > 1e-15 * size && step < Infinity)) return [];
  // One notation along an axis: 5e5 beside 1e6, not 500000.
  const scientific = size >= 1e6 || size < 1e-3;
  const ticks: Tick[] = [];
  for (let k = Math.ceil(min / step - 1e-9); k <= max / step + 1e-9; k++) {
    const value = Number((k * step).toPrecision(digits));
    const text = scientific && value !== 0 ? value.toExponential().replace("e+", "e") : String(value);
    ticks.push({ value, label: text.replaceAll("-", "−") });
  }
  return ticks;
}

function logTicks(min: number, max: number, count: number): Tick[] {
  const decades = Math.log10(max) - Math.log10(min);
  if (decades < 0.8) return linearTicks(min, max, count).filter(({ value }) => value > 0);
  const stride = Math.max(1, Math.round(decades / count + 0.3));
  const factors = decades * 2.2 <= count + 1 || decades < 2 ? [1, 2, 5] : [1];
  const ticks: Tick[] = [];
  for (let k = Math.floor(Math.log10(min) / stride) * stride; k <= Math.log10(max) + 1e-9; k += stride) {
    for (const factor of factors) {
      const value = Number(`${String(factor)}e${String(k)}`);
      const plain = factors.length > 1 || (min > 1e-3 && max < 1e5);
      if (value >= min && value <= max) ticks.push({ value, label: plain ? formatNumber(value) : powerOfTen(k) });
    }
  }
  return ticks;
}

/** The range and the ticks of one of a figure's axes when it is `pixels` long. */
export function resolveAxis(figure: Figure, along: "x" | "y", pixels: number): Scale {
  const { label, unit, log = false, ...given } = figure[along];
  const usable = (bound?: number): bound is number => Number.isFinite(bound) && (!log || (bound ?? 0) > 0);
  let [min, max] = [given.min, given.max];
  if (!usable(min) || !usable(max)) {
    const [low, high] = padded(extent(figure.series, along, log), log);
    [min, max] = [usable(min) ? min : low, usable(max) ? max : high];
  }
  if (!(min < max)) [min, max] = padded([min, min], log);
  const count = clamp(Math.round(pixels / (along === "x" ? 90 : 38)), 2, 8);
  const { name, factor } = prefixed(unit ?? "", log ? 0 : Math.max(-min, max));
  const ticks = (log ? logTicks : linearTicks)(min / factor, max / factor, count);
  return {
    label: name ? `${label} (${name})` : label,
    min,
    max,
    log,
    ticks: ticks.map((tick) => ({ ...tick, value: tick.value * factor })),
  };
}

/** Maps a scale's values to the pixels `from` to `to`. What a logarithmic scale cannot show maps to NaN. */
export function toPixels({ min, max, log }: Scale, from: number, to: number): (value: number) => number {
  const [start, end] = log ? [Math.log(min), Math.log(max)] : [min, max];
  const slope = (to - from) / (end - start);
  if (!log) return (value) => from + (value - start) * slope;
  return (value) => (value > 0 ? from + (Math.log(value) - start) * slope : NaN);
}

/** The largest frame within `width` and `height` in which a unit is as long on both of a figure's axes. */
export function trueProportions({ x, y }: Figure, width: number, height: number): { width: number; height: number } {
  const slope = ((y.max ?? 1) - (y.min ?? 0)) / ((x.max ?? 1) - (x.min ?? 0));
  // A sliver is given enough to be seen.
  return { width: Math.min(width, Math.max(6, height / slope)), height: Math.min(height, Math.max(6, width * slope)) };
}

/** With only as many of its ticks as are `apart` on an axis of so many pixels. */
export function spaced(scale: Scale, pixels: number, apart: number): Scale {
  const [first, second] = scale.ticks.map(({ value }) => toPixels(scale, 0, pixels)(value));
  const stride = Math.ceil(apart / (second - first)) || 1;
  return { ...scale, ticks: scale.ticks.filter((_, i) => i % stride === 0) };
}
