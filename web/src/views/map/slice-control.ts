/** Chooses the slice of a box: the axis that is normal to it, and its place along that. */
import { html, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { lengthOf } from "../../engine/mesh.ts";
import type { FullPlane, Pair } from "../../engine/types.ts";
import { picker } from "../../kit/pickers.ts";
import { cutOptions } from "../../kit/plane/cut.ts";
import { asShown, layersOf } from "../../kit/plane/section.ts";
import { placeText } from "../../kit/units.ts";
import { pageOptions } from "../../session/page-options.ts";
import type { Session } from "../../session/session.ts";
import { axisNames, placeOn, sliceText, spaceOf, usualSlice } from "../../session/slice.ts";
import type { AxisName, Slice, Space } from "../../session/slice.ts";
import { mapOptions } from "./options.ts";

const square: Pair[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** A side of the unit cube, or a cut through it, with x to the right, y up and z towards the reader. */
const cornersOf = (slice: Slice): string =>
  square
    .map((corner) => placeOn(slice, corner))
    .map(([x, y, z = 0]) => [9 + 16 * x - 8 * z, 17 - 16 * y + 6 * z])
    .join(" ");

function cube({ normal, at }: Slice, space: Space): TemplateResult {
  const sides = axisNames.map((name) => svg`<polygon points=${cornersOf({ normal: name, at: 1 })} />`);
  const share = (at - space[normal][0]) / lengthOf(space[normal]);
  return html`<svg class="cube" viewBox="0 0 26 24" aria-hidden="true">
    <polygon class="cut" points=${cornersOf({ normal, at: share })} />
    ${sides}
  </svg>`;
}

export function sliceControl(session: Session, problem: FullPlane, slice: Slice): TemplateResult {
  const { lab, options } = session;
  const space = spaceOf(problem) as Space;
  const { count, index, centre } = layersOf(problem, slice);
  const shown = asShown(problem, slice);
  const text = placeText(problem, shown.at);
  const show = (next: Slice) => options.of(pageOptions).set({ slice: sliceText(next) });
  const turn = (normal: AxisName): void => {
    options.of(cutOptions).set({ cut: undefined });
    options.of(mapOptions).set({ zoom: undefined });
    show(usualSlice(lab, problem, space, normal));
  };
  const move = ({ target }: Event) => show({ ...slice, at: centre((target as HTMLInputElement).valueAsNumber) });
  const normals = axisNames.map((name) => [name, name] as const);
  return html`<div class="row slice" role="group" aria-label="Slice">
    ${cube(shown, space)} ${picker("Slice at", normals, slice.normal, turn)}
    <b aria-hidden="true">= ${text}</b>
    <input
      type="range"
      aria-label="Place of the slice"
      aria-valuetext="${slice.normal} = ${text}"
      min="0"
      max=${count - 1}
      .value=${live(String(index))}
      @input=${move}
    />
  </div>`;
}
