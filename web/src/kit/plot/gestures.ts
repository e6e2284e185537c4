/** Pointer, touch and keyboard on a chart or a map. Places are shares of its frame, from the lower left. */
import { clamp } from "../../engine/numbers.ts";
import type { Pair } from "../../engine/types.ts";
import type { Layout } from "./chart.ts";

/** What the pointer and the keys do. A handler that is left out leaves its gesture to the page. */
export interface Tool {
  /** A click, a tap, or Enter. */
  pick?(at: Pair, reach?: number): void;
  /** Returns what follows the pointer, and is told when it lifts. It may have missed by `reach`, a share of the width. */
  drag?(from: Pair, reach?: number): (to: Pair, done: boolean) => void;
  /** Without it the arrow keys move the cursor. */
  nudge?(by: Pair, shift: boolean): void;
  remove?(): void;
  /** Further keys of its own, by their names in lower case. */
  keys?: Partial<Record<string, (shift: boolean) => void>>;
}

export interface Gestures {
  /** Whether the keys up and down move the cursor. If not, they scroll the page. */
  hasHeight(): boolean;
  /** How far beyond the frame the pointer still counts, as a share of it. */
  margin: number;
  tool(): Tool;
  point(at: Pair | null, byKeyboard: boolean): void;
  /** A factor of 0 asks for the whole. */
  zoom?: (factor: number, about: Pair) => void;
  /** A drag was called off. */
  cancel(): void;
}

const leastDrag = 5;
/** How far from its target a press may land, in pixels. A fingertip is some 44 wide. */
const reaches = { mouse: 12, touch: 22 };
const directions: Record<string, Pair | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const factors: Record<string, number | undefined> = { "+": 2, "=": 2, "-": 0.5, 0: 0 };

export function listen(box: HTMLElement, layout: () => Layout | undefined, handlers: Gestures): void {
  let at: Pair = [0.5, 0.5];
  let pressed: Pair | undefined;
  let reach = 0;
  let follow: ReturnType<NonNullable<Tool["drag"]>> | undefined;

  const moveTo = ([a, b]: Pair, byKeyboard: boolean): void => {
    at = [clamp(a), clamp(b)];
    follow?.(at, false);
    handlers.point(at, byKeyboard);
  };
  const end = (): void => {
    pressed = follow = undefined;
    handlers.cancel();
  };
  const leave = (): void => {
    end();
    handlers.point(null, false);
  };
  /** `offsetX` is in the element's own pixels, whatever transform the host applies. False outside the frame. */
  const track = ({ offsetX, offsetY, pointerType }: PointerEvent): boolean => {
    const area = layout()?.area;
    if (!area) return false;
    const to: Pair = [(offsetX - area.left) / area.width, (area.bottom - offsetY) / area.height];
    const far =
      pressed && Math.hypot((to[0] - pressed[0]) * area.width, (to[1] - pressed[1]) * area.height) > leastDrag;
    reach = reaches[pointerType === "touch" ? "touch" : "mouse"] / area.width;
    if (pressed && far) follow ??= handlers.tool().drag?.(pressed, reach);
    const inside = to.every((share) => Math.abs(share - 0.5) < 0.5 + handlers.margin);
    if (inside || pressed) moveTo(to, false);
    else handlers.point(null, false);
    return inside;
  };

  box.addEventListener("pointerdown", (event) => {
    end();
    if (event.button !== 0 || !event.isPrimary || !track(event)) return;
    pressed = at;
    box.setPointerCapture(event.pointerId);
  });
  box.addEventListener("pointermove", track);
  box.addEventListener("pointerup", () => {
    if (follow) follow(at, true);
    else if (pressed) handlers.tool().pick?.(at, reach);
    end();
  });
  // A finger leaves as it lifts, and the values should stay to be read.
  box.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && leave());
  box.addEventListener("pointercancel", leave);
  box.addEventListener("blur", leave);
  box.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey || !handlers.zoom) return;
      event.preventDefault();
      handlers.zoom(Math.exp(-clamp(event.deltaY / 100, -0.3, 0.3)), at);
    },
    { passive: false },
  );

  /** Whether the key was one of ours. Enter picks, or else starts a drag at the cursor and ends it. */
  const press = ({ key, shiftKey }: KeyboardEvent): boolean => {
    const [tool, direction, factor] = [handlers.tool(), directions[key], factors[key]];
    const own = tool.keys?.[key.toLowerCase()];
    const stride = shiftKey ? 0.1 : 0.01;
    if (direction?.[1] && !handlers.hasHeight()) return false;
    if (direction && tool.nudge) tool.nudge(direction, shiftKey);
    else if (direction) moveTo([at[0] + stride * direction[0], at[1] + stride * direction[1]], true);
    else if (key === "Home" || key === "End") moveTo([key === "Home" ? 0 : 1, at[1]], true);
    else if (factor !== undefined && handlers.zoom) handlers.zoom(factor, at);
    else if (key === "Enter" && follow) {
      follow(at, true);
      end();
    } else if (key === "Enter" && !tool.nudge && (tool.pick ?? tool.drag)) {
      if (tool.pick) tool.pick(at);
      else follow = tool.drag?.(at);
      moveTo(at, true);
    } else if (key === "Escape" && follow) end();
    else if ((key === "Delete" || key === "Backspace") && tool.remove) tool.remove();
    else if (own) own(shiftKey);
    else return false;
    return true;
  };
  box.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !press(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}
