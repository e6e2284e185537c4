/** Units, for problems that are stated in SI. In any other, numbers stand bare. */
import { KINDS } from "../../generated/constants.ts";
import { extentAlongX } from "../engine/mesh.ts";
import { clamp } from "../engine/numbers.ts";
import type { FullProblem } from "../engine/types.ts";
import { formatNumber } from "./format.ts";
import type { Axis } from "./plot/figure.ts";
import { kindOf, phaseOf, symbolOf, type AnyQuantity } from "./quantities.ts";
import { hasTemperature } from "./states.ts";

type Measure = keyof typeof KINDS | "length" | "time";
type Stated = Pick<FullProblem, "units">;

/** Undefined for a pure number too. */
export function unitOf({ units }: Stated, measure: Measure): string | undefined {
  if (units !== "SI") return undefined;
  return measure === "length" ? "m" : measure === "time" ? "s" : KINDS[measure].unit || undefined;
}

/** A law without a heat capacity gives its entropy in units of that, and so as a pure number. */
export function quantityUnit(problem: FullProblem, name: AnyQuantity): string | undefined {
  const hasCv = hasTemperature(problem, phaseOf(name) === 2 && problem.phase2 ? 2 : 1);
  return kindOf(name) === "entropy" && !hasCv ? undefined : unitOf(problem, kindOf(name));
}

/** The powers of a thousand that each unit is seen with. */
const powers: Partial<Record<string, readonly [number, number]>> = {
  m: [-2, 1],
  s: [-3, 0],
  Pa: [0, 3],
  "J/kg": [0, 2],
  "J/(kg K)": [0, 1],
};
const prefixes = ["n", "µ", "m", "", "k", "M", "G"];

/** The multiple of `unit` in which `size` reads from 0.5 to 1000, as far as there is one. */
export function prefixed(unit: string, size: number): { name: string; factor: number } {
  const [least, most] = (size > 0 && powers[unit]) || [0, 0];
  const thousands = Math.floor(Math.log10(size) / 3) || 0;
  const power = clamp(thousands === -1 && size >= 0.5 ? 0 : thousands, least, most);
  return { name: prefixes[power + 3] + unit, factor: 1000 ** power };
}

/** `size` chooses the prefix, so that a value which changes can keep one. */
export function withUnit(value: number, unit: string | undefined, digits = 4, size = Math.abs(value)): string {
  if (!unit || !Number.isFinite(value)) return formatNumber(value, digits);
  const { name, factor } = prefixed(unit, size);
  return `${formatNumber(value / factor, digits)}\u00a0${name}`;
}

export function timeText(problem: Stated & Pick<FullProblem, "endTime">, time: number): string {
  return withUnit(time, unitOf(problem, "time"), 4, problem.endTime);
}

export function placeText(problem: Stated & Pick<FullProblem, "domain">, x: number, digits = 4): string {
  const ends = Array.isArray(problem.domain) ? problem.domain : Object.values(problem.domain).flat();
  return withUnit(x, unitOf(problem, "length"), digits, Math.max(...ends.map(Math.abs)));
}

export const pointText = (problem: FullProblem, point: readonly number[], digits = 4): string =>
  point.map((at, k) => `${"xyz"[k]} = ${placeText(problem, at, digits)}`).join(", ");

export function valueText(problem: FullProblem, name: AnyQuantity, value: number, digits = 4): string {
  return `${symbolOf(name, problem)} = ${withUnit(value, quantityUnit(problem, name), digits)}`;
}

export function placeAxis(problem: FullProblem, [min, max]: readonly number[] = extentAlongX(problem)): Axis {
  return { label: "x", unit: unitOf(problem, "length"), min, max };
}

export function timeAxis(problem: FullProblem): Axis {
  return { label: "t", unit: unitOf(problem, "time"), min: 0, max: problem.endTime };
}

export function quantityAxis(problem: FullProblem, name: AnyQuantity): Axis {
  return { label: symbolOf(name, problem), unit: quantityUnit(problem, name) };
}
