/** The values that can be varied, and over what range. */
import { sidesOf, type Side, type Sweep } from "../../engine/jobs/regimes.ts";
import { roundedWithin } from "../../engine/numbers.ts";
import { FIELDS, type FieldName, type FullProblem, type Lab } from "../../engine/types.ts";
import { symbol } from "../../kit/waves/names.ts";

export interface Variable {
  /** As in a slider's path: "left.u1". */
  id: string;
  side: Side;
  field: FieldName;
  label: string;
}

export const variables: readonly Variable[] = (["left", "right"] as const).flatMap((side) =>
  FIELDS.map((field) => ({ id: `${side}.${field}`, side, field, label: `${symbol(field)} on the ${side}` })),
);

export const variableOf = (id: string | undefined, fallback: string): Variable =>
  variables.find((variable) => variable.id === id) ?? variableOf(fallback, fallback);

/** The velocity of phase 1 on a side that has some of it, and its fraction on the other. */
export function usualAxes(problem: FullProblem): Record<"x" | "y", string> {
  const isTrace = (sidesOf(problem)?.left.alpha1 ?? 1) < 1e-3;
  return isTrace ? { x: "right.u1", y: "left.alpha1" } : { x: "left.u1", y: "right.alpha1" };
}

const rounded = (value: number): number => Number(value.toPrecision(2));

/** Wide enough to pass through choking: 2.5 of phase 1's sound speeds either way, or a factor of 20. */
export function usualRange(lab: Lab, problem: FullProblem, { side, field }: Variable): [number, number] {
  const state = sidesOf(problem)?.[side];
  if (!state || field === "alpha1") return [0.02, 0.98];
  const value = state[field];
  if (!field.startsWith("u") && value > 0) return [rounded(value / 20), rounded(value * 20)];
  const fields = Object.fromEntries(FIELDS.map((name) => [name, Float64Array.of(state[name])]));
  const [c1] = lab.derive(problem, fields as Record<FieldName, Float64Array>, "c1");
  const reach = rounded(field.startsWith("u") ? 2.5 * c1 : Math.max(-2 * value, 0.1 * state.rho1 * c1 ** 2));
  const middle = Math.round((4 * value) / reach) * (reach / 4);
  return [middle - reach, middle + reach].map((bound) => Number(bound.toPrecision(3))) as [number, number];
}

export const isRange = (range: readonly number[]): range is [number, number] =>
  range.length === 2 && range.every(Number.isFinite) && range[0] < range[1];

/** Densities and pressures go by ratios, where their range allows it. */
export function sweepOf({ side, field }: Variable, [min, max]: readonly [number, number]): Sweep {
  return { side, field, min, max, log: /^(rho|p)/.test(field) && min > 0 };
}

/** With no more digits than a click can mean. */
export const picked = (sweep: Sweep, value: number): number => roundedWithin(sweep, value, 200);
