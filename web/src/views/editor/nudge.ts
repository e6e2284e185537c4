/** How a value follows a drag or an arrow key. */
import { clamp } from "../../engine/numbers.ts";

export interface Bounds {
  min?: number;
  max?: number;
  integer?: boolean;
}

/**
 * Moves `start` by a number of notches, each 1 to 10 % of its leading digit, so that the results are round numbers.
 * `scale` sets the notch of a value that is zero. The value stops one notch short of a bound: many bounds are open.
 */
export function nudge(start: number, notches: number, bounds: Bounds = {}, scale = 1): number {
  const { min = -Infinity, max = Infinity, integer = false } = bounds;
  const size = max - min <= 1 ? (max - min) / 2 : Math.abs(start) || scale;
  const notch = Math.max(10 ** (Math.floor(Math.log10(size)) - 1), integer ? 1 : 0);
  const lowest = Math.min(start, integer ? min : min + notch);
  const highest = Math.max(start, integer ? max : max - notch);
  if (notches === 0) return start;
  const moved = Number(((Math.round(start / notch) + notches) * notch).toPrecision(12));
  return clamp(moved, lowest, highest);
}
