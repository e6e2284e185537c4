/** The controls of the chosen outline: a wedge's angle, a polygon's corners, and turning. */
import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { roundedTo } from "../../engine/numbers.ts";
import type { Pair, PlaneProblem } from "../../engine/types.ts";
import { iconButton } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import { isSi } from "../../kit/states.ts";
import { setAt } from "../../session/json.ts";
import { reshaped, withAngle } from "./bodies.ts";
import { numberField, type Layer } from "./layer-form.ts";
import { itemsOf, outlinesOf, pathOf } from "./outlines.ts";
import { edgesOf, middleOf, tidy, wedgeAngle } from "./polygons.ts";

export interface Shaping extends Layer {
  /** The chosen corner of a polygon. */
  corner: number;
  chooseCorner(corner: number): void;
  /** Undefined for what cannot be turned. */
  turn?: (degrees: number) => void;
  /** As `commit`, but at the instant on screen, and as one step to undo until the slider is let go. */
  slide(change: () => PlaneProblem): void;
  release(): void;
}

function angleFields(layer: Shaping, exact: number): unknown {
  const angle = roundedTo(exact, 0.01);
  const changed = (degrees: number) => withAngle(layer.lab, layer.plane, layer.index, degrees);
  return html`<span class="together angle">
    ${numberField(layer, { name: "Angle in degrees", symbol: "Angle" }, angle, changed)}
    <input
      type="range"
      aria-label="Angle"
      min="1"
      max="60"
      step="0.5"
      .value=${live(String(angle))}
      @input=${({ target }: Event) => layer.slide(() => changed((target as HTMLInputElement).valueAsNumber))}
      @change=${() => layer.release()}
    />
  </span>`;
}

function cornerFields(layer: Shaping, corners: Pair[]): unknown {
  const { lab, plane, index, corner, commit } = layer;
  const given = itemsOf(plane)[index].polygon ?? [];
  const withCorners = (list: unknown[]) => setAt(plane, [...pathOf(plane, index), "polygon"], list) as PlaneProblem;
  const add = (): void => {
    const middle = middleOf(edgesOf(corners)[corner]).map(tidy) as Pair;
    if (commit(() => withCorners(given.toSpliced(corner + 1, 0, middle)))) layer.chooseCorner(corner + 1);
  };
  const canRemove = corners.length > 3;
  const remove = () => canRemove && commit(() => withCorners(given.toSpliced(corner, 1)));
  const coordinate = (symbol: string, k: number) =>
    numberField(
      layer,
      { name: `${symbol} of the corner`, symbol, unit: isSi(plane) ? "m" : undefined },
      Number(corners[corner][k].toPrecision(4)),
      (value) => reshaped(lab, plane, index, { polygon: corners.with(corner, corners[corner].with(k, value) as Pair) }),
    );
  return html`<span class="together">
      ${picker<number>(
        "Corner",
        corners.map((_, k) => [k, String(k + 1)]),
        corner,
        (k) => layer.chooseCorner(k),
      )}
      ${iconButton("plus", "Add a corner after it", add)} ${iconButton("minus", "Remove the corner", remove, canRemove)}
    </span>
    <span class="together place">${["x", "y"].map(coordinate)}</span>`;
}

export function outlineFields(layer: Shaping): unknown[] {
  const { polygon } = outlinesOf(layer.lab, layer.plane)[layer.index];
  const [angle, { turn }] = [wedgeAngle(polygon), layer];
  const turner = (label: string, sign: string, degrees: number) =>
    html`<button class="chip" aria-label="Turn ${label}" title="By 5°, ${label}" @click=${() => turn?.(degrees)}>
      Turn ${sign}
    </button>`;
  return [
    angle === undefined ? nothing : angleFields(layer, angle),
    polygon ? cornerFields(layer, polygon) : nothing,
    turn
      ? html`<span class="together">${turner("anticlockwise", "↺", 5)}${turner("clockwise", "↻", -5)}</span>`
      : nothing,
  ];
}
