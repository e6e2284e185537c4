/** Drawing aids on a grid in x and t: the steepness of a field, and the lines that follow a speed. */
import { clamp } from "../../engine/numbers.ts";

export interface Grid {
  x: Float64Array;
  t: Float64Array;
}

/** Gradients span orders of magnitude: this many are shown below the steepest. */
const DECADES = 3;

/** log10 |dq/dx| by central differences, raised to a floor so that round-off is not mistaken for a wave. */
export function logGradient({ x }: Grid, values: Float64Array): { values: Float64Array; min: number; max: number } {
  const n = x.length;
  let [steepest, size] = [0, 0];
  const slopes = values.map((value, at) => {
    const [behind, ahead] = [at % n > 0 ? 1 : 0, at % n < n - 1 ? 1 : 0];
    const slope = Math.abs(values[at + ahead] - values[at - behind]) / (x[(at % n) + ahead] - x[(at % n) - behind]);
    if (slope > steepest) steepest = slope;
    if (Math.abs(value) > size) size = Math.abs(value);
    return slope;
  });
  const max = Math.log10(Math.max(steepest, (1e-6 * size) / (x[n - 1] - x[0] || 1)) || 1);
  return { values: slopes.map((slope) => Math.max(Math.log10(slope), max - DECADES)), min: max - DECADES, max };
}

/**
 * Curves dx/dt = speed from `count` points spread along t = 0, by Heun's rule, as one list with NaN between curves.
 * A curve ends where it leaves the tube or where the speed is NaN.
 */
export function paths(
  { x, t }: Grid,
  speed: Float64Array,
  [from, to]: readonly number[],
  count = 20,
): { x: number[]; y: number[] } {
  const n = x.length;
  const at = (row: number, place: number): number => {
    const position = clamp(((place - from) / (to - from)) * n - 0.5, 0, n - 1);
    const [left, share] = [Math.floor(position), position % 1];
    return (1 - share) * speed[row * n + left] + share * speed[row * n + Math.ceil(position)];
  };
  const curves = { x: [] as number[], y: [] as number[] };
  for (let seed = 0; seed < count; seed++) {
    let place = from + ((seed + 0.5) * (to - from)) / count;
    for (let row = 0; row < t.length && place >= from && place <= to; row++) {
      curves.x.push(place);
      curves.y.push(t[row]);
      const [dt, first] = [t[row + 1] - t[row], at(row, place)];
      place += (dt * (first + at(row + 1, place + dt * first))) / 2;
    }
    curves.x.push(NaN);
    curves.y.push(NaN);
  }
  return curves;
}
