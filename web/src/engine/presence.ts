/** Where a phase is absent its fields hold stand-ins, and where it is scarce they say little. */
import { BOX_QUANTITIES, PLANE_QUANTITIES, QUANTITIES } from "../../generated/constants.ts";

const table = { ...QUANTITIES, ...PLANE_QUANTITIES, ...BOX_QUANTITIES };
type Name = keyof typeof table;

/** Up to this volume fraction a phase counts as scarce. */
export const scarceBelow = 1e-3;

/** Whether a quantity belongs to a phase whose fraction is at most `limit`. Undefined for one that always has a meaning. */
export function lackOf(name: Name, limit: number): ((alpha1: number) => boolean) | undefined {
  const { phase, kind } = table[name];
  if (kind === "fraction" || (phase === 0 && name !== "mach")) return undefined;
  const [low, high] = [phase === 2 ? -1 : limit, phase === 1 ? 2 : 1 - limit];
  return (alpha1) => alpha1 <= low || alpha1 >= high;
}

/** Flags those points; undefined if there is none. */
export function absence(name: Name, alpha1: Float64Array, limit = scarceBelow): Uint8Array | undefined {
  const lacks = lackOf(name, limit);
  let flags: Uint8Array | undefined;
  for (let i = 0; lacks && i < alpha1.length; i++) {
    if (lacks(alpha1[i])) (flags ??= new Uint8Array(alpha1.length))[i] = 1;
  }
  return flags;
}

/** NaN at those points. */
export function wherePresent(
  name: Name,
  values: Float64Array,
  alpha1: Float64Array,
  limit = scarceBelow,
): Float64Array {
  const absent = absence(name, alpha1, limit);
  if (!absent) return values;
  const masked = values.slice();
  for (let j = 0; j < masked.length; j++) if (absent[j]) masked[j] = NaN;
  return masked;
}

/** A curve is left out where its phase is absent, and faded where that is scarce. */
export function asDrawn(
  name: Name,
  values: Float64Array,
  alpha1: Float64Array,
): { y: Float64Array; faded?: Uint8Array } {
  const faded = absence(name, alpha1);
  if (!faded) return { y: values };
  const y = wherePresent(name, values, alpha1, 0);
  return faded.some((flag, i) => flag && !Number.isNaN(y[i])) ? { y, faded } : { y };
}
