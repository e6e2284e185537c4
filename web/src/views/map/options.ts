/** The map's options, as far as they make sense for the present problem. */
import { lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Pair, PlaneProblem } from "../../engine/types.ts";
import { boxOf, parityOf } from "../../kit/plane/grid.ts";
import { canBeLog, quantityNamed, usualField } from "../../kit/plane/picture.ts";
import { phasesOf, type AnyQuantity } from "../../kit/quantities.ts";
import type { Session } from "../../session/session.ts";
import { sliceOf, type Slice } from "../../session/slice.ts";
import { defineOptions, flag, numbers, text } from "../../session/view-options.ts";

export const mapOptions = defineOptions("map", {
  field: { type: text, resets: ["problem"] },
  /** A second field, or "" for none. */
  beside: { type: text, resets: ["problem"] },
  /** The line of the interface. Unless chosen, it is drawn between pure fluids. */
  outline: { type: flag, resets: ["problem"] },
  /** The sides of the cells, where those are polygons. */
  edges: { type: flag, initial: false },
  /** The phases whose velocities have arrows. */
  arrows: { type: numbers, initial: [] },
  /** Unless chosen, as the problem's `view` has it. */
  mirror: { type: flag, resets: ["problem"] },
  log: { type: flag, initial: false, resets: ["problem"] },
  /** The middle of the window, as shares of the whole picture, and the magnification. */
  zoom: { type: numbers, initial: [], resets: ["domain", "mirror"] },
  /** The ends of each field's scale, if they were fitted to one instant. */
  range: { type: numbers, initial: [], resets: ["flow", "field", "beside", "log"] },
});

export type Zoom = [x: number, y: number, times: number];
export type Window = Record<"x" | "y", Pair>;

export interface Choices {
  fields: AnyQuantity[];
  arrows: (1 | 2)[];
  edges: boolean;
  mirror: boolean;
  log: boolean;
  zoom: Zoom;
  window: Window;
  range: number[];
  slice?: Slice;
}

/** Whether a mirror image shows the field with the other sign. */
export const flips = (name: AnyQuantity, { mirror, slice }: Choices): boolean => mirror && parityOf(name, slice) < 0;

const greatestZoom = 64;

/** Moved as little as keeps the window inside the picture. */
export function bounded([x = 0.5, y = 0.5, wanted = 1]: readonly number[]): Zoom {
  const times = clamp(wanted, 1, greatestZoom);
  const [a, b] = [x, y].map((share) => clamp(share, 0.5 / times, 1 - 0.5 / times));
  return [a, b, times];
}

/** The point at `about`, in shares of the window, stays where it is. */
export function zoomed([x, y, times]: Zoom, factor: number, about: Pair): Zoom {
  const [, , next] = bounded([x, y, times * factor]);
  const [a, b] = [x, y].map((share, k) => share + (about[k] - 0.5) * (1 / times - 1 / next));
  return bounded([a, b, next]);
}

export const pointIn = ({ x, y }: Window, [a, b]: Pair): Pair => [x[0] + a * lengthOf(x), y[0] + b * lengthOf(y)];

/** `authors` are the fields that the author of a figure chose. */
export function choicesOf(session: Session, plane: PlaneProblem, authors: readonly string[]): Choices {
  const { options, problem } = session;
  const slice = sliceOf(session);
  const { x, y, mirrors = false } = boxOf(plane, slice);
  const given = options.of(mapOptions).value;
  const [first = usualField(problem), second] = [given.field ?? authors[0], given.beside ?? authors[1]].map((name) =>
    quantityNamed(name, problem),
  );
  const fields = second && second !== first ? [first, second] : [first];
  const mirror = (given.mirror ?? plane.view?.mirror ?? (plane.geometry !== undefined && y[0] === 0)) && mirrors;
  const zoom = bounded(given.zoom);
  const whole: Window = { x, y: [mirror ? 2 * y[0] - y[1] : y[0], y[1]] };
  const [low, high] = [-0.5, 0.5].map((side) => pointIn(whole, [zoom[0] + side / zoom[2], zoom[1] + side / zoom[2]]));
  return {
    fields,
    arrows: phasesOf(problem).filter((phase) => given.arrows.includes(phase)),
    edges: given.edges,
    mirror,
    log: given.log && fields.some(canBeLog),
    zoom,
    window: zoom[2] === 1 ? whole : { x: [low[0], high[0]], y: [low[1], high[1]] },
    range: given.range,
    slice,
  };
}
