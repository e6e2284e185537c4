/** Arithmetic that axes, sliders and sweeps share. */

/** `low` wins where the bounds cross. */
export const clamp = (value: number, low = 0, high = 1): number => Math.max(low, Math.min(high, value));

/** The nearest multiple of `step`, without the stray digits of binary fractions. */
export const roundedTo = (value: number, step: number): number =>
  Number((Math.round(value / step) * step).toPrecision(12));

/** A range that is divided evenly, or with `log` in equal ratios. */
export interface Span {
  min: number;
  max: number;
  log: boolean;
}

export const valueAt = ({ min, max, log }: Span, fraction: number): number =>
  log ? min * (max / min) ** fraction : min + fraction * (max - min);

export const fractionOf = ({ min, max, log }: Span, value: number): number =>
  log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);

/** With only the digits that tell `steps` places along the span apart. */
export const roundedWithin = ({ min, max, log }: Span, value: number, steps: number): number =>
  roundedTo(value, 10 ** Math.floor(Math.log10((log ? value * Math.log(max / min) : max - min) / steps)));
