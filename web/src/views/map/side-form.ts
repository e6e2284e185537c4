/** The end of the chosen side, and the values that it gives. */
import { html } from "lit";
import type { PlaneProblem, Side } from "../../engine/types.ts";
import { picker } from "../../kit/pickers.ts";
import { newEnd, purposeOf, purposes, withEnd } from "../../kit/purposes.ts";
import { isSi } from "../../kit/states.ts";
import { symbol } from "../../kit/waves/names.ts";
import { getAt, type Tree } from "../../session/json.ts";
import { numberField, type Layer } from "./layer-form.ts";
import { withNumber } from "./shapes.ts";

const units: Partial<Record<string, string>> = { p: "Pa", T: "K", rho: "kg/m³", u: "m/s", v: "m/s" };

export function sideFields(layer: Layer, side: Side): unknown[] {
  const { plane, commit } = layer;
  const end = plane.boundaries?.[side];
  const chosen = Array.isArray(end) ? "parts" : purposeOf(end, side);
  const { under = "", numbers = {}, hint } = purposes[chosen] ?? { hint: "Its parts are in Edit." };
  // Fixed values and parts take the editor's form to make.
  const choices = Object.entries({ ...purposes, parts: { label: "In parts" } })
    .filter(([name]) => name === chosen || !["fixed", "parts"].includes(name))
    .map(([name, { label }]) => [name, label] as const);
  const withPurpose = (name: string) =>
    ({
      ...plane,
      boundaries: withEnd(plane.boundaries, side, newEnd(name, side, end, plane.initial.state)),
    }) as PlaneProblem;
  const field = ([key, given]: [string, unknown]) => {
    const { label, unit } = numbers[key] ?? { label: symbol(key), unit: units[key.replace(/[12]$/, "")] };
    return numberField(
      layer,
      { name: `${label} at the side`, symbol: label, unit: isSi(plane) ? unit : undefined },
      given,
      (value) => withNumber(plane, ["boundaries", side, under, key], value),
    );
  };
  return [
    picker<string>("End", choices, chosen, (name) => commit(() => withPurpose(name))),
    Object.entries((getAt(end, [under]) ?? {}) as Tree).map(field),
    html`<span class="muted small">${hint.split(".")[0]}.</span>`,
  ];
}
