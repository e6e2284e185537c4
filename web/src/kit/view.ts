import { render, type CSSResult } from "lit";
import type { Issue } from "../engine/types.ts";
import { pageOptions } from "../session/page-options.ts";
import type { Change, Session } from "../session/session.ts";
import { Plot, type PlotOptions } from "./plot/plot.ts";
import type { IconName } from "./icons.ts";
import type { Palette } from "./palette.ts";

/** What the element offers to its views. */
export interface ViewHost {
  readonly session: Session;
  /** The colours of the present theme, for views that paint by hand. */
  readonly palette: Palette;
  /** Anything but `full` is a figure in someone else's page: leave out the options. */
  readonly controls: "full" | "playback" | "none";
  /** Brings a tab or a side panel to the front. */
  open(id: string): void;
  /** The same, and scrolls as far as needed to see the first chart that matches the selector. */
  showChart(id: string, selector?: string): void;
  /** Says why what the user asked for was not done. Without issues it takes the last such message away. */
  report(issues: readonly Issue[]): void;
  /** Whether a view can be opened. */
  offers(id: string): boolean;
  /** Whether a view is in the layout: in front, if it is a tab. */
  shows(id: string): boolean;
  /** The roots of the views in front. Until `held` is aborted they go on drawing, even behind a tab or off screen. */
  front(held?: AbortSignal): HTMLElement[];
  /** Closes the side panel if, on a narrow screen, it stands in place of the picture. */
  reveal(): void;
  /** Says something to a screen reader. */
  announce(message: string): void;
  /** The page's address without its fragment; undefined when the element is a figure in another page. */
  address(): string | undefined;
  /** The element's attributes, or a link's keys, that restore what is shown now. */
  settings(): Promise<Record<string, string>>;
}

/** One entry of the list in `views/index.ts`. */
export interface ViewDefinition {
  /** Public: it appears in links and in the `views` attribute. It is also the class of the view's root, as `view-ID`. */
  id: string;
  title: string;
  /** A tab under the time controls, a panel beside the tabs with its button in the header, or the picture of the flow above them. */
  place: "tab" | "side" | "picture";
  /** The group of its tab, by what the user is doing. Left out, it is "Watch". */
  task?: "Watch" | "Explain" | "Verify";
  icon?: IconName;
  /** It steps aside for a problem with another number of dimensions. */
  only?: "tube" | "plane";
  /** It also steps aside for a problem for which this is false. */
  suits?(session: Session): boolean;
  /** Starts no work of its own, so it can be laid out before it is scrolled into view. */
  light?: boolean;
  /** Shown only when the `views` attribute names it. */
  unlisted?: boolean;
  /** Called once with the whole workbench's root, before the view is made, as for taking dropped files. */
  attach?(host: ViewHost, root: HTMLElement): void;
  /** All views share one shadow root: start each selector with `.view-ID`. */
  styles?: CSSResult;
  create(host: ViewHost, root: HTMLElement): View;
}

/**
 * A part of the page. It is made when first opened and keeps its DOM while hidden. While it is on screen, `render`
 * is called once per animation frame in which the session or the theme changed, so also for each frame of playback.
 */
export abstract class View {
  protected readonly session: Session;
  private readonly plots = new Set<Plot>();
  private readonly missed = new Set<Change>(["problem", "runs", "frame", "playback", "options", "draft"]);
  private readonly unsubscribe: () => void;
  private scheduled = 0;
  private onScreen = false;

  constructor(
    protected readonly host: ViewHost,
    protected readonly root: HTMLElement,
  ) {
    this.session = host.session;
    this.unsubscribe = this.session.subscribe((change) => {
      if (change === "progress") return; // drawing would take a core from the workers
      this.missed.add(change);
      this.requestRender();
    });
  }

  /** The view's Lit template. Event handlers get the view as `this`. */
  protected abstract render(): unknown;

  /** Called before `render` with all that changed since the last call; with everything the first time, and with the frame on each return to the screen. */
  protected changed?(changes: ReadonlySet<Change>): void;
  /** Called after `render`, when the DOM is in place. */
  protected rendered?(remeasure: boolean): void;
  /** Called when the view comes on screen. */
  protected shown?(): void;
  /** Called when it leaves the screen, and before it is disposed of. What it asked of `session.need` has ended then. */
  protected hidden?(): void;
  /** Called once, when the element is removed: cancel jobs here. */
  protected disposed?(): void;

  get visible(): boolean {
    return this.onScreen;
  }

  set visible(visible: boolean) {
    if (visible === this.onScreen) return;
    this.onScreen = visible;
    if (visible) {
      this.missed.add("frame");
      this.shown?.();
    } else {
      this.session.need(this, {});
      this.hidden?.();
    }
    this.requestRender();
  }

  /** For changes of the view's own, such as a job's progress. */
  requestRender(): void {
    if (!this.onScreen || this.scheduled) return;
    this.scheduled = requestAnimationFrame(() => {
      this.scheduled = 0;
      if (this.onScreen) this.renderNow();
    });
  }

  /** `remeasure` when the size may have changed and no observer has had the time to say so. */
  renderNow(remeasure = false): void {
    const changes = new Set(this.missed);
    this.missed.clear();
    if (changes.size > 0) this.changed?.(changes);
    render(this.render(), this.root, { host: this });
    Plot.flush(this.plots, remeasure);
    this.rendered?.(remeasure);
  }

  dispose(): void {
    this.visible = false;
    this.disposed?.();
    cancelAnimationFrame(this.scheduled);
    this.unsubscribe();
    for (const plot of this.plots) plot.dispose();
  }

  /** A plot that follows the theme and ends with the view. Put `${plot.show(figure)}` in the template. */
  protected createPlot(options: PlotOptions = {}): Plot {
    const plot = new Plot(() => this.host.palette, options);
    this.plots.add(plot);
    return plot;
  }

  /** Adds to a list of plots, or ends its last ones, until it has `count`. */
  protected fitPlots(plots: Plot[], count: number, create: () => Plot): void {
    while (plots.length < count) plots.push(create());
    for (const plot of plots.splice(count)) {
      this.plots.delete(plot);
      plot.dispose();
    }
  }

  /** The fields that the author of a figure chose. With full controls they are the profiles' alone, and other views have menus. */
  protected get authorsFields(): string[] {
    return this.host.controls === "full" ? [] : (this.session.options.of(pageOptions).value.fields ?? []);
  }
}
