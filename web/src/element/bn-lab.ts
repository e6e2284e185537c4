/** `<bn-lab>`: its attributes, methods and events, and its life on a page. docs/element.md describes them. */
import { html, render } from "lit";
import type { BnLabElement } from "../engine/element-types.ts";
import { messageOf } from "../engine/messages.ts";
import type { Issue, ProblemInput, Snapshot } from "../engine/types.ts";
import type { Session } from "../session/session.ts";
import { applySettings, isOn, removeSetting, vitalKeys } from "../session/settings.ts";
import { timeText } from "../kit/units.ts";
import { followInAddress } from "./address.ts";
import { sharedEngine } from "./engine.ts";
import { historyKey, isOwnKey } from "./keys.ts";
import { load, lookKeys, settingKeys, sourceKeys } from "./source.ts";
import { styleSheets } from "./styles.ts";
import { Theme } from "./theme.ts";
import { Workbench } from "./workbench.ts";

type State = "loading" | "ready" | "running" | "paused" | "done" | "error";

export class BnLab extends HTMLElement implements BnLabElement {
  static readonly observedAttributes = settingKeys;

  readonly #frame = Object.assign(document.createElement("div"), { className: "lab" });
  readonly #appearance = new Theme();
  readonly #observer = new IntersectionObserver((entries) => this.#seen(entries.at(-1)?.isIntersecting ?? false));
  /** Ends the listeners on the window when the element leaves the page. */
  #presence: AbortController | undefined;
  /** Ends one load, and all that it set up. */
  #loading: AbortController | undefined;
  #loaded: Promise<void> = Promise.resolve();
  #workbench: Workbench | undefined;
  #fault: Error | undefined;
  #own: ProblemInput | undefined;
  #onScreen = false;
  #waitsForClick = false;
  /** Whether the last click was on this element. Its keys are then ours, even if the button clicked has since gone. */
  #inUse = false;
  /** What to do when first on screen. */
  #start: (() => void) | undefined;
  readonly #reported = new WeakSet<object>();

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = styleSheets();
    shadow.append(this.#frame);
    for (const type of ["keydown", "keypress", "keyup"] as const) {
      this.#frame.addEventListener(type, (event) => isOwnKey(event) && event.stopPropagation());
    }
  }

  /** The problem shown, with its defaults filled in. Takes a problem, a problem file's text or a preset's name. */
  get problem(): ProblemInput | undefined {
    return this.#workbench
      ? structuredClone(this.#workbench.session.problem)
      : (this.#own ?? this.getAttribute("problem") ?? undefined);
  }

  set problem(problem: ProblemInput | null | undefined) {
    this.#own = problem ?? undefined;
    this.#reload();
  }

  play(): Promise<void> {
    return this.#command(({ playback }) => {
      playback.hidden = false;
      playback.play();
    });
  }

  /** Also calls off an `autoplay` that has not begun. */
  pause(): Promise<void> {
    return this.#command(({ playback }) => {
      this.#start = undefined;
      playback.pause();
    });
  }

  /** One time step of the first run. */
  step(): Promise<void> {
    return this.#command(({ playback }) => playback.step());
  }

  reset(): Promise<void> {
    return this.#command(({ playback }) => {
      this.#workbench?.reset();
      return playback.settled();
    });
  }

  seek(time: number | "end"): Promise<void> {
    return this.#command(({ playback }) => {
      const instant = time === "end" ? Infinity : Number(time);
      if (Number.isNaN(instant)) throw new TypeError('seek() takes a number or "end".');
      playback.seek(instant);
      return playback.settled();
    });
  }

  /** A copy of the first run's solution as shown, once the steps and seeks asked for so far are done. */
  async snapshot(): Promise<Snapshot> {
    for (;;) {
      await this.#command(({ playback }) => {
        playback.held = false;
        return playback.settled();
      });
      const run = this.#workbench?.session.runs[0];
      if (run?.frame) {
        const { time, x, y, z, fields } = run.frame;
        return structuredClone({ time, x, ...(y && { y }), ...(z && { z }), fields });
      }
      if (!this.#presence) throw new Error("The element is not on a page.");
      if (this.#fault ?? run?.failure) throw this.#fault ?? new Error(run?.failure);
    }
  }

  connectedCallback(): void {
    this.#adoptEarlyProperties();
    // reveal.js and Jupyter leave the gestures and keys inside such an element alone.
    this.setAttribute("data-prevent-swipe", "");
    this.setAttribute("data-lm-suppress-shortcuts", "true");
    this.#observer.observe(this);
    if (this.#presence) return;
    const { signal } = (this.#presence = new AbortController());
    this.#appearance.system.addEventListener("change", () => this.#paint(), { signal });
    this.addEventListener("fullscreenchange", () => this.#paint(), { signal });
    window.addEventListener("beforeprint", () => this.#print(true), { signal });
    window.addEventListener("afterprint", () => this.#print(false), { signal });
    window.addEventListener("pointerdown", (event) => (this.#inUse = event.composedPath().includes(this)), { signal });
    window.addEventListener("keydown", (event) => this.#undoOrRedo(event), { signal });
    window.addEventListener("hashchange", () => this.#followLink(), { signal });
    this.#reload();
  }

  /** An element that is only being moved is back before the microtask, and keeps its run. */
  disconnectedCallback(): void {
    this.#observer.disconnect();
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#presence?.abort();
      this.#presence = undefined;
      this.#onScreen = false;
      this.#unload();
    });
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (name === "theme") this.#appearance.choice = value;
    if (before === value && name !== "time" && name !== "theme") return;
    if (name === "problem" || name === "src") this.#own = undefined;
    const workbench = this.#workbench;
    if (workbench && lookKeys.includes(name)) {
      workbench.follow(name, value);
      if (name === "autoplay" && isOn(value ?? undefined)) this.#playUnasked(workbench);
      return this.#paint();
    }
    if (!workbench || sourceKeys.includes(name)) return this.#reload();
    if (value === null) removeSetting(workbench.session, name);
    const faults = value === null ? [] : applySettings(workbench.session, { [name]: value });
    if (faults.length > 0 && vitalKeys.includes(name)) return this.#reload();
    workbench.follow(
      name,
      value,
      faults.map(({ message }) => message),
    );
  }

  #undoOrRedo(event: KeyboardEvent): void {
    const adrift = event.target === document.body && (this.#inUse || this.hasAttribute("page"));
    if (this.#workbench?.controls !== "full" || !(adrift || event.composedPath().includes(this))) return;
    const { draft } = this.#workbench.session;
    const action = historyKey(event, draft.typed);
    if (!action) return;
    event.preventDefault();
    draft[action]();
  }

  /** A property set before the element was defined hides the accessor. */
  #adoptEarlyProperties(): void {
    for (const name of settingKeys.filter((key) => Object.hasOwn(this, key))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  /** Acts at once if loaded, else when loaded. It does nothing if there is no problem to act on. */
  async #command(action: (session: Session) => unknown): Promise<void> {
    for (let awaited; !this.#workbench && awaited !== this.#loaded;) await (awaited = this.#loaded);
    if (this.#workbench) await action(this.#workbench.session);
  }

  /** Plain anchors, such as that of a skip link, are not ours. */
  #followLink(): void {
    if (!this.hasAttribute("page") || !/=|^#?$/.test(location.hash)) return;
    this.#own = undefined;
    this.#reload();
  }

  #unload(): void {
    this.#loading?.abort();
    this.#workbench?.dispose();
    this.#workbench = this.#fault = this.#start = undefined;
    this.#paint();
  }

  #reload(): void {
    if (!this.#presence) return;
    this.#unload();
    const { signal } = (this.#loading = new AbortController());
    this.#reflect("loading");
    this.#loaded = this.#load(signal).catch((error: unknown) => {
      if (signal.aborted) return;
      this.#fault = error instanceof Error ? error : new Error(messageOf(error));
      this.#paint();
      this.#reflect("error");
      this.#fire("bnlab-error", { message: this.#fault.message, issues: (error as { issues?: Issue[] }).issues ?? [] });
    });
  }

  async #load(signal: AbortSignal): Promise<void> {
    const engine = await sharedEngine();
    signal.throwIfAborted();
    const loaded = await load(engine, this, this.#own, signal);
    const { session, settings, heavy } = loaded;
    if (signal.aborted) return session.dispose();
    if (this.#onScreen && !heavy) engine.lease().release(); // A worker starts while the page lays itself out.
    const workbench = (this.#workbench = new Workbench(this, this.#appearance, loaded));
    // The page around follows the attribute, so a link's theme is copied to it.
    if (settings.theme && settings.theme !== this.#appearance.choice) this.setAttribute("theme", settings.theme);
    if (this.hasAttribute("page")) followInAddress(session, () => workbench.settings(), signal);
    session.subscribe((change) => {
      if (change === "problem") this.#fire("bnlab-change");
      this.#follow(workbench);
    });
    if (!heavy && isOn(settings.autoplay)) this.#start = () => this.#playUnasked(workbench);
    this.#waitsForClick = heavy;
    this.#paint();
    this.#reflect("ready");
    this.#fire("bnlab-ready");
    if (this.#workbench === workbench && this.#onScreen) this.#seen(true);
  }

  /** For someone who asks for less motion, the figure waits for Play, or shows its end if it has no such button. */
  #playUnasked({ session, controls }: Workbench): void {
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) session.playback.play();
    else if (controls === "none") session.playback.seek(session.problem.endTime);
  }

  #seen(onScreen: boolean): void {
    const left = this.#onScreen && !onScreen;
    this.#onScreen = onScreen;
    if (!this.#workbench || !(onScreen || left)) return;
    const { playback } = this.#workbench.session;
    playback.hidden = !onScreen;
    this.#workbench.visible = onScreen;
    if (!onScreen) return;
    if (!this.#waitsForClick) playback.held = false;
    this.#start?.();
    this.#start = undefined;
  }

  /** Mirrors the session in `data-state` and the events. */
  #follow(workbench: Workbench): void {
    const { runs, playback, time } = workbench.session;
    const state = runs.every(({ failure }) => failure !== undefined) ? "error" : playback.status;
    const changed = this.#reflect(state);
    for (const run of runs) {
      if (run.failure === undefined || this.#reported.has(run)) continue;
      this.#reported.add(run);
      this.#fire("bnlab-error", { message: run.failure, run: runs.indexOf(run), issues: [] });
    }
    if (!changed || (state !== "paused" && state !== "done")) return;
    workbench.announce(
      `${state === "done" ? "Finished" : "Paused"} at t = ${timeText(workbench.session.problem, time)}.`,
    );
    if (state === "done") this.#fire("bnlab-done", { time });
  }

  #reflect(state: State): boolean {
    if (this.dataset.state === state) return false;
    this.dataset.state = state;
    return true;
  }

  #fire(type: string, detail: object = {}): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #print(printing: boolean): void {
    this.#appearance.printing = printing;
    if (printing) this.#workbench?.session.fetchNow();
    this.#paint(true);
  }

  #paint(redraw = false): void {
    const [frame, workbench, fault] = [this.#frame, this.#workbench, this.#fault];
    frame.classList.toggle("dark", this.#appearance.dark);
    frame.classList.toggle("printing", this.#appearance.printing);
    frame.classList.toggle("whole", this.hasAttribute("page") || this.matches(":fullscreen"));
    const message = fault
      ? html`<div class="note error message" role="alert">
          <p><b>bnlab cannot show this figure.</b><br /><span class="lines">${fault.message}</span></p>
        </div>`
      : html`<p class="loading muted">Loading…</p>`;
    render(workbench?.root ?? message, frame);
    workbench?.renderNow(redraw);
  }
}

// Every other attribute is a property too, as frameworks expect.
for (const name of settingKeys.filter((key) => key !== "problem")) {
  const isSwitch = name === "autoplay" || name === "loop";
  Object.defineProperty(BnLab.prototype, name, {
    get(this: BnLab) {
      return isSwitch ? isOn(this.getAttribute(name) ?? undefined) : this.getAttribute(name);
    },
    set(this: BnLab, value: unknown) {
      if (value === null || value === undefined || value === false) this.removeAttribute(name);
      else this.setAttribute(name, value === true ? "" : String(value));
    },
  });
}
