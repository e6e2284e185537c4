/** Pointer and keyboard on a plot, in the axes' units. Nothing here traps the page's scrolling. */
import { valueAt, type Range } from "./axes.ts";
import type { Layout } from "./chart.ts";

export interface Point {
  x: number;
  y: number;
}

export interface GestureHandlers {
  /** The pointer, or the arrow keys, moved to a point; `null` when they leave. */
  onPoint?: (point: Point | null) => void;
  /** A click, a tap, or Enter. */
  onPick?: (point: Point) => void;
  /** A drag along x, Ctrl with the wheel, or + and -; `null` asks for the whole range (double click or 0). */
  onZoom?: (range: Range | null) => void;
}

const clamp = (fraction: number): number => Math.max(0, Math.min(1, fraction));
const leastDrag = 8;

export class Gestures {
  /** Fractions of the way along the axes. */
  private at = { x: 0.5, y: 0.5 };
  private dragStart: number | undefined;

  constructor(
    target: HTMLElement,
    private readonly layout: () => Layout | undefined,
    private readonly handlers: GestureHandlers,
    private readonly showBand: (band: Range | null) => void,
    /** Whether y matters too. If not, the keys up and down scroll the page. */
    private readonly isMap: () => boolean,
  ) {
    const leave = (): void => {
      this.dragStart = undefined;
      showBand(null);
      handlers.onPoint?.(null);
    };
    target.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.follow(event);
      this.dragStart = this.at.x;
      target.setPointerCapture(event.pointerId);
    });
    target.addEventListener("pointermove", (event) => {
      this.follow(event);
      if (handlers.onZoom) showBand(this.dragged());
    });
    target.addEventListener("pointerup", () => {
      this.release();
    });
    target.addEventListener("pointerleave", (event) => {
      // A finger leaves as it lifts, and the values should stay to be read.
      if (event.pointerType !== "touch") leave();
    });
    target.addEventListener("pointercancel", leave);
    target.addEventListener("blur", leave);
    target.addEventListener("dblclick", () => handlers.onZoom?.(null));
    target.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey || !handlers.onZoom) return;
        event.preventDefault();
        this.zoom(Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 100))));
      },
      { passive: false },
    );
    target.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(event.key, event.shiftKey)) return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  private report(handler?: (point: Point) => void): void {
    const layout = this.layout();
    if (layout) handler?.({ x: valueAt(layout.x, this.at.x), y: valueAt(layout.y, this.at.y) });
  }

  /** `offsetX` is in the element's own pixels, whatever transform the host applies. */
  private follow({ offsetX, offsetY }: PointerEvent): void {
    const area = this.layout()?.area;
    if (!area) return;
    this.at = { x: clamp((offsetX - area.left) / area.width), y: clamp((area.bottom - offsetY) / area.height) };
    this.report(this.handlers.onPoint);
  }

  private dragged(): Range | null {
    const [start, end] = [this.dragStart, this.at.x];
    if (start === undefined || Math.abs(end - start) * (this.layout()?.area.width ?? 0) < leastDrag) return null;
    return [Math.min(start, end), Math.max(start, end)];
  }

  private release(): void {
    const band = this.dragged();
    if (band && this.handlers.onZoom) this.zoomTo(band);
    else if (this.dragStart !== undefined) this.report(this.handlers.onPick);
    this.dragStart = undefined;
    this.showBand(null);
  }

  private zoomTo([from, to]: Range): void {
    const scale = this.layout()?.x;
    if (scale) this.handlers.onZoom?.([valueAt(scale, from), valueAt(scale, to)]);
  }

  private zoom(factor: number): void {
    const { x } = this.at;
    this.zoomTo([x - factor * x, x + factor * (1 - x)]);
  }

  /** Whether the key was one of ours. */
  private press(key: string, coarse: boolean): boolean {
    const stride = coarse ? 0.1 : 0.01;
    const moves: Record<string, Range | undefined> = {
      ArrowLeft: [-stride, 0],
      ArrowRight: [stride, 0],
      Home: [-1, 0],
      End: [1, 0],
      ...(this.isMap() && { ArrowUp: [0, stride], ArrowDown: [0, -stride] }),
    };
    const move = moves[key];
    const { onPoint, onPick, onZoom } = this.handlers;
    if (move) {
      this.at = { x: clamp(this.at.x + move[0]), y: clamp(this.at.y + move[1]) };
      this.report(onPoint);
    } else if (key === "Enter" && onPick) this.report(onPick);
    else if ((key === "+" || key === "=") && onZoom) this.zoom(0.5);
    else if (key === "-" && onZoom) this.zoom(2);
    else if (key === "0" && onZoom) onZoom(null);
    else return false;
    return true;
  }
}
