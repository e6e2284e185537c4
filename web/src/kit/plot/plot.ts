import { html, nothing, render } from "lit";
import { lengthOf } from "../../engine/mesh.ts";
import { clamp, roundedTo, valueAt } from "../../engine/numbers.ts";
import type { Pair } from "../../engine/types.ts";
import { same } from "../../session/json.ts";
import { icon } from "../icons.ts";
import type { Palette } from "../palette.ts";
import { toPixels, type Range } from "./axes.ts";
import { FigureChart, type Layout, type Size } from "./chart.ts";
import type { Figure, Point, Series } from "./figure.ts";
import { listen, type Gestures } from "./gestures.ts";
import { describe, legend, listed, valueTable } from "./legend.ts";
import { nearest } from "./trace.ts";

/** The handlers speak in the axes' units. */
export interface PlotOptions {
  /** False where several plots share one legend. */
  legend?: boolean;
  /** The pointer, or the arrow keys, moved to a point; `null` when they leave. */
  onPoint?: (point: Point | null) => void;
  /** A click, a tap, or Enter. */
  onPick?: (point: Point) => void;
  /** A drag along x, Ctrl with the wheel, or + and -; `null` asks for the whole range (double click or 0). */
  onZoom?: (range: Range | null) => void;
  /** For a view with tools of its own, in place of the handlers. */
  gestures?: Gestures;
}

/** In pixels. A narrower drag is a click that slipped. */
const leastSelection = 8;

/** What is laid over a figure on screen only. */
export interface Overlay {
  /** A vertical line at this x. By default an interactive plot shows its own pointer. */
  cursor?: number | null;
  /** A template shown beside the cursor. */
  readout?: unknown;
  /** A ring at this point. By default an interactive map shows where the keys have moved to. */
  mark?: Point | null;
}

function create<K extends keyof HTMLElementTagNameMap>(tag: K, className: string): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(tag), { className });
}

/** Device pixels to a CSS pixel, with any transform that the host page applies. */
export function pixelRatio(element: HTMLElement): number {
  return clamp(devicePixelRatio * roundedTo(element.getBoundingClientRect().width / element.clientWidth, 0.05), 1, 4);
}

/** How high the curves run, from 0 to 1, at a fraction of the way along x. */
function meanHeight(series: readonly Series[], { x, y }: Layout, fraction: number): number {
  const height = toPixels(y, 0, 1);
  const heights = series
    .filter(({ sorted }) => sorted)
    .map((curve) => height(curve.y[nearest(curve.x, valueAt(x, fraction))]))
    .filter(Number.isFinite);
  return heights.reduce((sum, value) => sum + value / heights.length, 0);
}

/** A figure on screen: a card with a title, a canvas, a legend and a table of values. Its height is `--plot-height`. */
export class Plot {
  /** Carries the figure that it shows, for scripts and tests that read the numbers behind the pixels. */
  readonly element: HTMLElement & { figure?: Figure } = create("figure", "plot card");
  private readonly box = create("div", "plot-box");
  private readonly canvas = create("canvas", "");
  private readonly line = create("div", "plot-cursor");
  private readonly mark = create("div", "plot-mark");
  private readonly selection = create("div", "plot-selection");
  private readonly readout = create("div", "plot-readout");
  private readonly observer: ResizeObserver;
  private chart: FigureChart | undefined;
  private size: Size | undefined;
  private layout: Layout | undefined;
  private drawnIn: Palette | undefined;
  private overlay: Overlay = {};
  private pointer: Point | null = null;
  private tableOpen = false;
  private firstDraw: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly palette: () => Palette,
    private readonly options: PlotOptions,
  ) {
    this.box.append(this.canvas, this.selection, this.line, this.mark, this.readout);
    this.box.setAttribute("role", "img");
    this.showSelection(null);
    this.mark.hidden = true;
    this.observer = new ResizeObserver(() => {
      this.measure();
    });
    this.observer.observe(this.box);
    // No observer reports a change of the host's transform; a pointer that arrives is a cheap time to look.
    this.box.addEventListener("pointerenter", () => {
      this.measure();
    });
    if (options.onPoint ?? options.onPick ?? options.onZoom ?? options.gestures) this.makeInteractive();
  }

  /** Returns the element to put in a template. `figure` is drawn by `flush`, unless it is the very object drawn last. */
  show(figure: Figure, overlay: Overlay = {}): HTMLElement {
    this.overlay = overlay;
    if (figure !== this.element.figure || this.palette() !== this.drawnIn) {
      this.element.figure = figure;
      this.drawnIn = undefined;
      this.renderFrame(figure);
    }
    return this.element;
  }

  /**
   * Draws a view's plots once its DOM is in place. Text on a canvas makes the browser bring styles up to date, so
   * drawing between changes of the DOM would cost that once for each plot.
   */
  static flush(plots: ReadonlySet<Plot>, remeasure: boolean): void {
    for (const plot of plots) {
      // Printing does not wait for the observer.
      if (!plot.size || remeasure) plot.measure();
      if (!plot.drawnIn) plot.draw(remeasure);
    }
    for (const plot of plots) plot.placeOverlay();
  }

  dispose(): void {
    clearTimeout(this.firstDraw);
    this.observer.disconnect();
    this.chart?.dispose();
    this.chart = this.size = undefined;
  }

  private makeInteractive(): void {
    this.box.tabIndex = 0;
    this.box.setAttribute("role", "application");
    this.box.setAttribute("aria-roledescription", "chart");
    this.box.addEventListener("dblclick", () => this.options.onZoom?.(null));
    listen(this.box, () => this.layout, this.options.gestures ?? this.chartGestures());
  }

  /** The gestures that serve the handlers. */
  private chartGestures(): Gestures {
    const { onPoint, onPick, onZoom } = this.options;
    const pointAt = ([a, b]: Pair): Point =>
      this.layout ? { x: valueAt(this.layout.x, a), y: valueAt(this.layout.y, b) } : { x: NaN, y: NaN };
    const zoomTo = (from: number, to: number) => onZoom?.([pointAt([from, 0]).x, pointAt([to, 0]).x]);
    const pick = onPick && ((at: Pair) => onPick(pointAt(at)));
    const drag = (start: Pair) => (at: Pair, done: boolean) => {
      const [from, to] = [Math.min(start[0], at[0]), Math.max(start[0], at[0])];
      const selects = (to - from) * (this.layout?.area.width ?? 0) >= leastSelection;
      this.showSelection(selects ? [from, to] : null);
      if (done && selects) zoomTo(from, to);
      else if (done) pick?.(at);
    };
    return {
      hasHeight: () => this.isMap,
      margin: Infinity,
      tool: () => ({ pick, drag: onZoom && drag }),
      zoom: onZoom && ((factor, [x]) => (factor > 0 ? zoomTo(x - x / factor, x + (1 - x) / factor) : onZoom(null))),
      cancel: () => this.showSelection(null),
      point: (at, byKeyboard) => {
        this.pointer = at && this.layout ? pointAt(at) : null;
        (this.box.getRootNode() as ParentNode).querySelector(".pointed")?.classList.remove("pointed");
        this.box.classList.toggle("pointed", at !== null);
        this.readout.setAttribute("aria-live", byKeyboard ? "polite" : "off");
        onPoint?.(this.pointer);
        this.placeOverlay();
      },
    };
  }

  private renderFrame(figure: Figure): void {
    const toggle = (): void => {
      this.tableOpen = !this.tableOpen;
      this.renderFrame(figure);
    };
    const entries = listed(figure);
    const description = describe(figure);
    if (description !== this.box.ariaLabel) this.box.ariaLabel = description;
    render(
      html`<figcaption>
          <span class="plot-title">${figure.title}</span>
          <span class="muted small">${figure.subtitle}</span>
          <button
            class="quiet icon"
            title="Table of values"
            aria-label="Table of values: ${figure.title}"
            aria-expanded=${this.tableOpen}
            @click=${toggle}
          >
            ${icon("table")}
          </button>
        </figcaption>
        ${this.box} ${this.options.legend !== false && entries.length > 0 ? legend(entries, this.palette()) : nothing}
        ${this.tableOpen ? valueTable(figure) : nothing}`,
      this.element,
    );
  }

  private measure(): void {
    const { clientWidth: width, clientHeight: height } = this.box;
    if (width === 0 || height === 0) return;
    const fontSize = Math.round(0.8 * parseFloat(getComputedStyle(this.box).fontSize));
    const size = { width, height, ratio: pixelRatio(this.box), fontSize };
    if (same(size, this.size)) return;
    this.size = size;
    this.draw();
    this.placeOverlay();
  }

  /** Making a chart costs ten redraws, and a view opens with several, so each is made in a task of its own. */
  private draw(atOnce = false): void {
    const { figure } = this.element;
    if (!figure || !this.size) return;
    if (!this.chart && !atOnce) {
      this.firstDraw ??= setTimeout(() => {
        this.draw(true);
        this.placeOverlay();
      });
      return;
    }
    this.chart ??= new FigureChart(this.canvas);
    this.drawnIn = this.palette();
    this.layout = this.chart.draw(figure, this.size, this.drawnIn);
  }

  /** Covers the frame's height from `left`, in the canvas's pixels. */
  private place(element: HTMLElement, left: number, width: number): void {
    const { top = 0, height = 0 } = this.layout?.area ?? {};
    const px = (length: number): string => `${length.toFixed(1)}px`;
    Object.assign(element.style, { left: px(left), top: px(top), width: px(width), height: px(height) });
  }

  private showSelection(shares: Range | null): void {
    const area = this.layout?.area;
    this.selection.hidden = !shares;
    if (shares && area) this.place(this.selection, area.left + shares[0] * area.width, lengthOf(shares) * area.width);
  }

  private get isMap(): boolean {
    return this.element.figure?.raster !== undefined;
  }

  private placeMark(): void {
    const { layout } = this;
    const { mark = this.isMap && this.box.matches(":focus-visible") ? this.pointer : null } = this.overlay;
    this.mark.hidden = !mark || !layout;
    if (!mark || !layout) return;
    const { x, y, area } = layout;
    this.mark.style.translate = `${toPixels(x, area.left, area.right)(mark.x)}px ${toPixels(y, area.bottom, area.top)(mark.y)}px`;
  }

  private placeOverlay(): void {
    this.placeMark();
    const { cursor = this.pointer?.x ?? null, readout } = this.overlay;
    const { layout, size } = this;
    const left = layout && cursor !== null ? toPixels(layout.x, layout.area.left, layout.area.right)(cursor) : NaN;
    const inside = layout !== undefined && left >= layout.area.left - 1 && left <= layout.area.right + 1;
    this.line.hidden = !inside;
    this.readout.hidden = !inside || !readout;
    if (!inside || !size) return;
    this.place(this.line, left, 1);
    render(readout, this.readout);
    // On the far side from the cursor, in the corner that the curves leave freer.
    const onLeft = left > layout.area.left + layout.area.width / 2;
    const atTop = meanHeight(this.element.figure?.series ?? [], layout, onLeft ? 0.15 : 0.85) < 0.5;
    this.readout.style.top = atTop ? "4px" : "";
    this.readout.style.bottom = atTop ? "" : `${size.height - layout.area.bottom + 3}px`;
    this.readout.style.left = onLeft ? `${String(layout.area.left + 6)}px` : "";
    this.readout.style.right = onLeft ? "" : `${String(size.width - layout.area.right + 2)}px`;
  }
}
