/** Lays out one session: header, time controls, views and side panel. It is the views' host. */
import { html, nothing, render } from "lit";
import type { FullProblem, Issue } from "../engine/types.ts";
import type { Settings } from "../session/link.ts";
import { pageOptions } from "../session/page-options.ts";
import { changesBetween } from "../session/problem-change.ts";
import { describeIssues, type Session } from "../session/session.ts";
import { sessionKeys, settingsOf } from "../session/settings.ts";
import { sliderFault, withValuesOf, type Slider } from "../session/sliders.ts";
import { icon } from "../kit/icons.ts";
import { meshMenu } from "../kit/menus.ts";
import type { Palette } from "../kit/palette.ts";
import type { ViewDefinition, ViewHost } from "../kit/view.ts";
import { lookOf, viewsFor, type Look } from "./look.ts";
import { Mounts } from "./mounts.ts";
import { heavyNote, Notes } from "./notes.ts";
import { sliderRow } from "./sliders.ts";
import type { Loaded } from "./source.ts";
import { Tabs } from "./tabs.ts";
import type { Theme } from "./theme.ts";
import { springBackOnScroll } from "./touch.ts";
import { transport } from "./transport.ts";

export class Workbench implements ViewHost {
  readonly session: Session;
  readonly root = Object.assign(document.createElement("div"), { className: "bench" });
  private readonly mounts = new Mounts(this);
  private readonly tabs = new Tabs((id) => this.open(id));
  /** The problem as its author gave it, to which Reset returns the sliders. */
  private readonly home: FullProblem;
  private readonly notes: Notes;
  /** The instant that a figure opens at, as a share of its end time. */
  private homeTime: number;
  /** Those that can change the problem. */
  private sliders: Slider[] = [];
  private given: Settings;
  private look: Look;
  private heavy: boolean;
  private panel: ViewDefinition | undefined;
  private onScreen = false;
  /** The views that a film is being made of. */
  private held: ViewDefinition[] = [];
  private drawnIn: Palette | undefined;
  private announcement = "";
  private scheduled = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly theme: Theme,
    { session, settings, warnings, heavy }: Loaded,
  ) {
    this.session = session;
    this.given = settings;
    this.look = lookOf(settings);
    this.home = session.problem;
    this.homeTime = session.playback.target / this.home.endTime;
    this.notes = new Notes(session, () => this.requestRender());
    this.checkLook(warnings);
    springBackOnScroll(this.root);
    this.heavy = heavy;
    let { problem } = session;
    session.subscribe((change) => {
      if (change === "problem") {
        this.notes.refuse("");
        if (changesBetween(problem, session.problem).includes("problem")) this.checkLook();
        ({ problem } = session);
      }
      // A view that steps aside must not see the new problem, even in a frame that it has already asked for.
      if (change === "runs") this.mounts.dispose(this.views);
      this.requestRender();
    });
    for (const view of this.look.views) view.attach?.(this, this.root);
  }

  get palette(): Palette {
    return this.theme.palette;
  }

  get controls(): Look["controls"] {
    return this.look.controls;
  }

  private get views(): ViewDefinition[] {
    return viewsFor(this.look, this.session);
  }

  set visible(visible: boolean) {
    this.onScreen = visible;
    this.renderNow();
  }

  /** Takes note of a changed attribute. `faults` are the session's, which has applied it if it is one of its own. */
  follow(name: string, value: string | null, faults: readonly string[] = []): void {
    const { [name]: _old, ...others } = this.given;
    this.given = value === null ? others : { ...others, [name]: value };
    if (name === "time") this.homeTime = this.session.playback.target / this.session.problem.endTime;
    if (!sessionKeys.includes(name)) this.drawnIn = undefined;
    this.look = lookOf(this.given);
    this.checkLook(faults);
  }

  /** A figure returns to how its author set it up. The workbench's address follows the time, so it returns to 0. */
  reset(): void {
    const { session, sliders, home } = this;
    if (sliders.length > 0 && session.problem.title === home.title)
      session.setProblem(withValuesOf(home, sliders, session.problem));
    const isFigure = this.controls !== "full" || !this.element.hasAttribute("page");
    session.playback.reset(isFigure ? this.homeTime * session.problem.endTime : 0);
  }

  report(issues: readonly Issue[]): void {
    this.notes.refuse(describeIssues(issues));
  }

  offers(id: string): boolean {
    return this.views.some((view) => view.id === id);
  }

  showChart(id: string, selector = ".plot"): void {
    if (!this.shows(id)) this.open(id);
    // By then the view has drawn what has just changed.
    requestAnimationFrame(() =>
      this.root.querySelector(`.view-${id} ${selector}`)?.scrollIntoView({ block: "nearest", behavior: "instant" }),
    );
  }

  open(id: string): void {
    const view = this.views.find((candidate) => candidate.id === id);
    if (view?.place === "side") this.panel = view;
    else if (view) this.session.options.of(pageOptions).set({ tab: view === this.placed("tab")[0] ? undefined : id });
    this.renderNow();
  }

  shows(id: string): boolean {
    return [...this.inFront(), ...this.held].some((view) => view.id === id);
  }

  front(held?: AbortSignal): HTMLElement[] {
    const views = this.inFront();
    if (held) this.held = views;
    held?.addEventListener("abort", () => {
      this.held = [];
      this.requestRender();
    });
    return views.map((view) => this.mounts.root(view));
  }

  reveal(): void {
    const side = this.root.querySelector(".side");
    if (side && getComputedStyle(side).position !== "sticky") this.closePanel();
  }

  announce(message: string): void {
    this.announcement = message;
    this.requestRender();
  }

  address(): string | undefined {
    return this.element.hasAttribute("page") ? location.href.split("#")[0] : undefined;
  }

  async settings(): Promise<Settings> {
    const look = ["controls", "theme", "views", "sliders"].filter((name) => name in this.given);
    return {
      ...(await settingsOf(this.session)),
      ...Object.fromEntries(look.map((name) => [name, this.given[name]])),
    };
  }

  requestRender(): void {
    this.scheduled ||= requestAnimationFrame(() => this.renderNow());
  }

  /** `redraw` brings the views up to date too, even off screen. */
  renderNow(redraw = false): void {
    cancelAnimationFrame(this.scheduled);
    this.scheduled = 0;
    const { playback } = this.session;
    if (this.look.eager && playback.held && !this.heavy) playback.held = false;
    this.heavy &&= playback.held;
    const { main, tab, side } = this.arrangement();
    render(this.template(main, tab, side), this.root, { host: this });
    const held = this.held.filter((view) => this.views.includes(view));
    const shown = [...new Set([...main, tab, side, ...held])].filter((view) => view !== undefined);
    const active = this.onScreen || this.look.eager || held.length > 0;
    this.mounts.sync(shown, active, redraw || this.drawnIn !== this.palette);
    this.drawnIn = this.palette;
  }

  dispose(): void {
    this.mounts.dispose();
    cancelAnimationFrame(this.scheduled);
    this.session.dispose();
  }

  /** Says what is wrong with the look, after the `earlier` warnings, and leaves out the sliders that cannot work. */
  private checkLook(earlier: readonly string[] = []): void {
    const { look, session } = this;
    const faults = look.sliders.map((slider) => sliderFault(slider, session.problem, session.lab));
    this.sliders = look.sliders.filter((_, i) => !faults[i]);
    this.notes.warn([...earlier, ...look.warnings, ...faults.filter((fault) => fault !== undefined)]);
  }

  private placed(place: ViewDefinition["place"]): ViewDefinition[] {
    return this.views.filter((view) => view.place === place);
  }

  private inFront(): ViewDefinition[] {
    const { main, tab } = this.arrangement();
    return tab ? [...main, tab] : main;
  }

  /** With full controls there are tabs and a side panel. Otherwise it is a figure, and its views stand in a column. */
  private arrangement(): { main: ViewDefinition[]; tab?: ViewDefinition; side?: ViewDefinition } {
    const full = this.controls === "full";
    const side = full ? this.placed("side").find((view) => view === this.panel) : undefined;
    if (this.heavy) return { main: [], side };
    if (!full) return { main: this.views };
    const tabs = this.placed("tab");
    const { tab } = this.session.options.of(pageOptions).value;
    return { main: this.placed("picture"), tab: tabs.find(({ id }) => id === tab) ?? tabs.at(0), side };
  }

  private template(main: ViewDefinition[], tab?: ViewDefinition, side?: ViewDefinition) {
    const { session, controls, sliders, notes } = this;
    return html`${controls === "full" ? this.header() : nothing}
      <div class="body ${controls} ${side ? "with-side" : ""}">
        ${side ? this.sidePanel(side) : nothing}
        <div class="main">
          ${controls === "none" ? nothing : transport(session, () => this.reset(), controls === "full" ? this.cellsMenu() : this.fullScreenButton())}
          ${sliders.length > 0 ? sliderRow(sliders, session, this.home, (reason) => notes.refuse(reason)) : nothing}
          ${this.heavy ? heavyNote(session) : nothing} ${main.map((view) => this.mounts.root(view))}
          ${tab ? this.tabbed(tab) : nothing}
        </div>
      </div>
      ${notes.render(controls !== "none")}
      <div class="visually-hidden" role="status">${this.announcement}</div>`;
  }

  private header() {
    const { title = "Untitled problem" } = this.session;
    const { description } = this.session.problem;
    const { dark } = this.theme;
    const toggle = (view: ViewDefinition) => {
      if (view === this.panel) return this.closePanel();
      this.open(view.id);
      this.root.querySelector<HTMLElement>(".side")?.focus();
    };
    const button = (view: ViewDefinition) =>
      html`<button
        class="quiet"
        data-opens=${view.id}
        aria-expanded=${view === this.panel}
        @click=${() => toggle(view)}
      >
        ${view.icon ? icon(view.icon) : nothing}<span>${view.title}</span>
      </button>`;
    return html`<div class="header">
      <h2>${title}</h2>
      <div class="tools">
        <div class="panels">${this.placed("side").map(button)}</div>
        <button
          class="quiet icon"
          title="${dark ? "Light" : "Dark"} theme"
          aria-label="Switch to the ${dark ? "light" : "dark"} theme"
          @click=${() => this.element.setAttribute("theme", dark ? "light" : "dark")}
        >
          ${icon("theme")}
        </button>
        ${this.fullScreenButton()}
      </div>
      ${description ? html`<p class="description muted">${description}</p>` : nothing}
    </div>`;
  }

  private fullScreenButton() {
    if (!document.fullscreenEnabled) return nothing;
    const full = this.element.matches(":fullscreen");
    const label = full ? "Leave full screen" : "Full screen";
    const toggle = () =>
      (full ? document.exitFullscreen() : this.element.requestFullscreen()).catch(() =>
        this.notes.refuse("The browser refused full screen."),
      );
    return html`<button class="quiet icon" title=${label} aria-label=${label} @click=${toggle}>
      ${icon(full ? "shrink" : "expand")}
    </button>`;
  }

  private cellsMenu() {
    const { session } = this;
    return meshMenu("Cells", session, session.runs[0], true, (cells) => session.setNumerics({ cells }));
  }

  private tabbed(tab: ViewDefinition) {
    const tabs = this.placed("tab");
    if (tabs.length === 1) return this.mounts.root(tab);
    return html`${this.tabs.render(tabs, tab)}
      <div id="tab-panel" role="tabpanel" aria-labelledby="tab-${tab.id}">${this.mounts.root(tab)}</div>`;
  }

  private sidePanel(view: ViewDefinition) {
    const escape = (event: KeyboardEvent) => event.key === "Escape" && !event.defaultPrevented && this.closePanel();
    return html`<div class="side card" role="group" aria-labelledby="side-title" tabindex="-1" @keydown=${escape}>
      <div class="side-head">
        <h3 id="side-title">${view.title}</h3>
        <button class="quiet icon" aria-label="Close ${view.title}" @click=${this.closePanel}>${icon("close")}</button>
      </div>
      ${this.mounts.root(view)}
    </div>`;
  }

  private closePanel(): void {
    this.root.querySelector<HTMLElement>(`[data-opens="${this.panel?.id}"]`)?.focus();
    this.panel = undefined;
    this.renderNow();
  }
}
