/** The few numbers of the chosen shape, or of the background, that Draw shows under the map. */
import { html, nothing, type TemplateResult } from "lit";
import type { Lab, PlaneProblem, PlaneState, Shock } from "../../engine/types.ts";
import { picker } from "../../kit/pickers.ts";
import { isSi, type Values } from "../../kit/states.ts";
import { writeNumber } from "../../kit/typed-number.ts";
import { readQuantity, unitsLike } from "../../kit/typed-quantity.ts";
import { getAt, setAt, type Path } from "../../session/json.ts";
import { conditionsOf, fillings, hostOf, withConditions } from "./fillings.ts";
import { withShapes, withShockTowards } from "./new-shapes.ts";
import { isParameter, withParameter } from "./parameters.ts";
import { withNumber } from "./shapes.ts";
import { machName, machOf, withMach } from "./stream.ts";
import { itemsOf } from "./outlines.ts";

export interface Layer {
  lab: Lab;
  plane: PlaneProblem;
  /** Of the shape or the body; -1 for the background. */
  index: number;
  /** Shows the changed problem, or else why it cannot be had. */
  commit(change: () => PlaneProblem): boolean;
}

const quantities = {
  p: { name: "Pressure", symbol: "p", unit: "Pa" },
  T: { name: "Temperature", symbol: "T", unit: "K" },
  rho: { name: "Density", symbol: "ρ", unit: "kg/m³" },
};

/** It always shows what the problem has: a refused value springs back. The name of a parameter shows its value. */
export function numberField(
  { plane, commit }: Layer,
  { name, symbol, unit }: { name: string; symbol: string; unit?: string },
  given: unknown,
  changed: (value: number) => PlaneProblem,
): TemplateResult {
  const value = typeof given === "string" ? (getAt(plane, ["parameters", given]) ?? given) : given;
  const text = typeof value === "number" ? writeNumber(value) : String(value ?? "");
  const change = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const [typed, reading] = [input.value, readQuantity(input.value, unit)];
    input.value = text;
    commit(() => {
      if (reading.kind === "number") return changed(reading.value);
      const cause = reading.kind === "ambiguous" ? `Write ${reading.choices.join(" or ")}.` : "Give a number.";
      throw new Error(`${name}, “${typed}”: ${reading.kind === "invalid" ? reading.message : cause}`);
    });
  };
  return html`<label>
    <span class="muted" aria-hidden="true">${symbol}</span>
    <input
      aria-label=${name}
      title=${typeof value === "string" ? value : unit ? `In ${unitsLike(unit).join(", ")}` : nothing}
      autocomplete="off"
      spellcheck="false"
      .value=${text}
      @change=${change}
    />
    ${unit ? html`<span class="muted">${unit}</span>` : nothing}
  </label>`;
}

function shockFields(layer: Layer, { mach, towards = "right" }: Shock): unknown[] {
  const { plane, index, commit } = layer;
  const path = ["initial", "shapes", index, "shock", "mach"];
  const sides = (["right", "left"] as const).map((side) => [side, `the ${side}`] as const);
  return [
    numberField(layer, { name: "Mach number", symbol: "Mach" }, mach, (value) => withNumber(plane, path, value)),
    picker("Runs to", sides, towards, (side) => commit(() => withShockTowards(layer.lab, plane, index, side))),
  ];
}

/** A stream that was given by its Mach number keeps that when its sound speed changes. */
function keepingMach({ lab, plane, index }: Layer, changed: PlaneProblem): PlaneProblem {
  const mach = index < 0 && machName(plane) && machOf(lab, plane);
  // What is wrong with the change is told of the problem itself.
  return mach && lab.validate(changed).problem ? withMach(lab, changed, mach) : changed;
}

/** Through `withShapes`, since a solution that the problem stated holds no longer. */
function withState(layer: Layer, path: Path, state: PlaneState): PlaneProblem {
  const changed = setAt(layer.plane, path, state) as PlaneProblem;
  return keepingMach(layer, withShapes(changed, changed.initial.shapes ?? []));
}

function streamField(layer: Layer): unknown {
  const { lab, plane, index } = layer;
  const mach = index < 0 ? machOf(lab, plane) : undefined;
  if (mach === undefined) return nothing;
  return numberField(layer, { name: "Mach number of the stream", symbol: "Mach" }, mach, (value) =>
    withMach(lab, plane, value),
  );
}

function fillingMenu(layer: Layer, path: Path, state: PlaneState): unknown {
  const { lab, plane, index, commit } = layer;
  if (index < 0 && !plane.phase2) return nothing;
  const all = fillings(lab, plane, state);
  const chosen = all.findIndex(({ holds }) => holds);
  const own = chosen < 0 ? [[-1, plane.phase2 ? "a mixture" : "its own state"] as const] : [];
  return picker<number>("Filled with", [...own, ...all.map(({ name }, k) => [k, name] as const)], chosen, (k) =>
    commit(() => withState(layer, path, all[k].fill())),
  );
}

/** A mixture has two of each, and Edit has those. */
function conditionFields(layer: Layer, path: Path, state: PlaneState): unknown {
  const { lab, plane } = layer;
  const host = hostOf(plane, state);
  if (!host) return nothing;
  const values = conditionsOf(lab, plane, state, host);
  const field = (key: keyof Values) => {
    const given = values[key];
    const changed = (value: number) =>
      isParameter(plane, given)
        ? keepingMach(layer, withParameter(plane, given, value))
        : withState(layer, path, withConditions(plane, state, host, { ...values, [key]: value }));
    return numberField(layer, { ...quantities[key], ...(!isSi(plane) && { unit: undefined }) }, given, changed);
  };
  return (["p", "T", "rho"] as const).filter((key) => values[key] !== undefined).map(field);
}

export function layerFields(layer: Layer): unknown[] {
  const { plane, index } = layer;
  const { shock, state } = itemsOf(plane)[index] ?? plane.initial;
  if (shock) return shockFields(layer, shock);
  if (!state) return [];
  const path = index < 0 ? ["initial", "state"] : ["initial", "shapes", index, "state"];
  return [streamField(layer), fillingMenu(layer, path, state), conditionFields(layer, path, state)];
}
