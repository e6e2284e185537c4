/** The inputs of the form. Each shows the faults of its own path, and never erases what was typed. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Issue } from "../../engine/types.ts";
import { isSi } from "../../kit/states.ts";
import { readList, writeNumber } from "../../kit/typed-number.ts";
import { anyUnit, readQuantity, unitsLike } from "../../kit/typed-quantity.ts";
import type { Draft, Typed } from "../../session/draft.ts";
import { getAt, isTree, pathText, setAt, within, type Path, type Tree } from "../../session/json.ts";
import { axisNames, type AxisName, type Space } from "../../session/slice.ts";
import { nudge, type Bounds } from "./nudge.ts";
import { switched, type Asides, type Switch } from "./switches.ts";

export interface FieldOptions extends Bounds {
  label: string;
  /** Read out before the label, where the label alone does not tell the field from others. */
  context?: string;
  help?: string;
  placeholder?: string;
  /** The size of a typical value, for dragging away from zero. */
  scale?: number;
  wide?: boolean;
  /** Its SI unit, which counts if the problem is in SI; `anyUnit` for a number that may be of any kind. */
  unit?: string;
  /** Why its value may be unwise, though it is valid. */
  warning?: string;
  /** Whether it takes a formula of the place or the time. Every number takes one of the parameters. */
  formula?: boolean;
}

export type Choice = readonly [value: string, label: string];

const PIXELS_PER_NOTCH = 5;
/** A longer list would slow every edit of the form. */
const MAX_LIST = 5000;
/** The characters that fit in a field of half the form's width, and in one of its whole width, on a phone. */
const ROOM = { half: 8, whole: 24 };
/** A pause in typing this long applies a readable number without Enter. */
const IDLE_MILLISECONDS = 700;

export const idOf = (key: string): string => `edit-${key}`;
const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;
export const sentence = (text: string): string =>
  text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));

/** For a switch that changes only what is at `path`. */
export const rewriting =
  (path: Path, start: (option: string, old: unknown) => unknown): Switch["convert"] =>
  (problem, option) =>
    setAt(problem, path, start(option, getAt(problem, path))) as Tree;

export class Fields {
  /** The faults and notices that have found a place in the present rendering. */
  readonly placed = new Set<Issue>();
  private idle: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly draft: Draft,
    private readonly hooks: { update(): void; space(): Space | undefined; dragStarted(): void },
  ) {}

  get faults(): readonly Issue[] {
    return this.draft.textIsFaulty ? [] : this.draft.issues;
  }

  get hasMesh(): boolean {
    return this.draft.get(["mesh"]) !== undefined;
  }

  get isPlane(): boolean {
    const domain = this.draft.get(["domain"]);
    return this.hasMesh || (isTree(domain) && !Array.isArray(domain));
  }

  /** The domain of the last valid problem, if that has three dimensions. */
  get space(): Space | undefined {
    return this.hooks.space();
  }

  /** Those of a mesh are known once its problem has been valid. */
  get axes(): readonly AxisName[] {
    const hasDepth = this.hasMesh ? this.space : this.draft.get(["domain", "z"]);
    return axisNames.slice(0, hasDepth ? 3 : this.isPlane ? 2 : 1);
  }

  set(path: Path, value: unknown, gesture?: string): void {
    this.draft.set(path, value, gesture);
    this.hooks.update();
  }

  /** Loses nothing: what the new form cannot hold comes back with the old. */
  switch(change: Switch): void {
    const { value, asides } = switched(this.draft.value as Tree, this.asides, change);
    this.draft.rewrite(value, asides);
    this.hooks.update();
  }

  /** The option that a switch was last set to. */
  lastChosen(name: string): string | undefined {
    return this.asides.get(name)?.chosen;
  }

  dispose(): void {
    clearTimeout(this.idle);
  }

  /** The faults and notices at or under `key` that no field has shown. */
  remarks(key: string): TemplateResult[] {
    const take = (issues: readonly Issue[], kind: string) =>
      issues
        .filter((issue) => within(issue.path, key) && !this.placed.has(issue) && this.placed.add(issue))
        .map(({ message }) => html`<p class=${kind}>${sentence(message)}</p>`);
    return [...take(this.faults, "fault"), ...take(this.draft.notices, "muted small")];
  }

  number(path: Path, options: FieldOptions): TemplateResult {
    const key = pathText(path);
    const value = this.draft.get(path);
    const unit = isSi(this.draft.value) ? options.unit : undefined;
    const written =
      typeof value === "number" ? writeNumber(value) : typeof value === "string" && value !== "instant" ? value : "";
    const read = (text: string): Omit<Typed, "text" | "path"> | { value: unknown } => {
      const reading = readQuantity(text, unit);
      if (reading.kind === "invalid" && this.looksLikeFormula(text, options.formula)) return { value: text.trim() };
      if (reading.kind === "invalid") return { fault: reading.message };
      if (reading.kind === "ambiguous") return { fault: "Which do you mean?", choices: reading.choices };
      return { value: reading.kind === "number" ? reading.value : undefined };
    };
    const move = (from: unknown, notches: number): void => {
      if (typeof from === "string" && from !== "instant") return;
      this.draft.typed.delete(key);
      const start = typeof from === "number" ? from : Number(options.placeholder) || 0;
      this.set(path, nudge(start, notches, options, options.scale), `nudge ${key}`);
    };
    const press = (event: KeyboardEvent): void => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      this.commit(path, read);
      if (!this.draft.typed.has(key)) move(this.draft.get(path), direction * (event.shiftKey ? 10 : 1));
    };
    const input = html`<input
      id=${idOf(key)}
      name=${key}
      autocomplete="off"
      spellcheck="false"
      placeholder=${options.placeholder ?? nothing}
      title=${written.length > ROOM.half ? written : unitsLike(unit).length > 1 ? `In ${unitsLike(unit).join(", ")}` : nothing}
      aria-description=${options.help ?? nothing}
      aria-invalid=${this.isFaulty(key)}
      aria-describedby="${idOf(key)}-remarks"
      .value=${live(this.draft.typed.get(key)?.text ?? written)}
      @input=${(event: Event) => this.type(path, valueOf(event), read)}
      @change=${() => this.commit(path, read)}
      @blur=${() => this.commit(path, read)}
      @keydown=${press}
    />`;
    const grip = html`<span
      class="grip"
      title="Drag sideways, or press the up and down keys"
      @pointerdown=${(event: PointerEvent) => this.drag(event, (notches) => move(value, notches))}
    ></span>`;
    return this.frame(
      path,
      { ...options, unit: unit === anyUnit ? undefined : unit },
      html`<span class="number">${input}${grip}</span>`,
      { written },
    );
  }

  /** A list of numbers, or with `matrix` one list a line. */
  list(path: Path, options: FieldOptions, matrix = false): TemplateResult {
    const key = pathText(path);
    const value = this.draft.get(path) ?? [];
    const rows = (matrix ? value : [value]) as number[][];
    const count = rows.reduce((sum, row) => sum + row.length, 0);
    if (count > MAX_LIST)
      return html`<p class="muted small">
        ${options.label}: ${count} numbers. Edit them as JSON, or read another table.
      </p>`;
    const read = (text: string) => {
      const lists = (matrix ? text.trim().split(/\n+/) : [text]).map(readList);
      const bad = lists.findIndex(({ fault }) => fault);
      if (bad >= 0) return { fault: `${matrix ? `Row ${bad + 1}: ` : ""}${lists[bad].fault}` };
      return { value: matrix ? lists.map(({ values }) => values) : lists[0].values };
    };
    const input = html`<textarea
      id=${idOf(key)}
      name=${key}
      rows=${matrix ? 5 : 2}
      wrap=${matrix ? "off" : "soft"}
      spellcheck="false"
      aria-invalid=${this.isFaulty(key)}
      aria-describedby="${idOf(key)}-remarks"
      .value=${live(this.draft.typed.get(key)?.text ?? rows.map((row) => row.map(writeNumber).join(", ")).join("\n"))}
      @input=${(event: Event) => this.type(path, valueOf(event), read)}
      @blur=${() => this.commit(path, read)}
    ></textarea>`;
    return this.frame(path, { ...options, wide: true }, input);
  }

  text(path: Path, options: FieldOptions, rows = 1): TemplateResult {
    const key = pathText(path);
    const value = live(this.draft.get(path) ?? "");
    const write = (event: Event): void => this.set(path, valueOf(event) || undefined, key);
    const input =
      rows > 1
        ? html`<textarea
            class="prose"
            id=${idOf(key)}
            name=${key}
            rows=${rows}
            .value=${value}
            @input=${write}
          ></textarea>`
        : html`<input id=${idOf(key)} name=${key} autocomplete="off" .value=${value} @input=${write} />`;
    return this.frame(path, options, input, { written: rows > 1 ? "" : String(this.draft.get(path) ?? "") });
  }

  /** A box that sets the value `on`, or removes the key. One that may be on by default needs a value for `off`. */
  tick(label: unknown, path: Path, on: unknown, off?: unknown): TemplateResult {
    const value = off === undefined ? this.draft.get(path) : this.draft.inForce(path);
    const [from, to] = value === on ? ["on", "off"] : ["off", "on"];
    const convert = (problem: Tree, option: string) => setAt(problem, path, option === "on" ? on : off) as Tree;
    // A default is not worth keeping, since it may have become another by the time that it comes back.
    const isDefault = off !== undefined && this.draft.get(path) === undefined;
    const change = (): void =>
      isDefault
        ? this.set(path, to === "on" ? on : off)
        : this.switch({ name: `${pathText(path)} tick`, from, to, convert });
    return html`<label class="tick"
      ><input type="checkbox" .checked=${live(value === on)} @change=${change} />${label}</label
    >`;
  }

  /** By default it shows and sets the text at `path`. */
  select(
    path: Path,
    options: FieldOptions,
    choices: readonly Choice[],
    chosen = String(this.draft.get(path)),
    choose = (value: string): void => this.set(path, value),
  ): TemplateResult {
    const key = pathText(path);
    const input = html`<select id=${idOf(key)} name=${key} @change=${(event: Event) => choose(valueOf(event))}>
      ${choices.map(([value, label]) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`)}
    </select>`;
    return this.frame(path, options, input, { group: true });
  }

  /** A menu that is a switch: `convert` gives the problem with an option chosen. */
  options(
    path: Path,
    options: FieldOptions,
    choices: readonly Choice[],
    from: string,
    convert: Switch["convert"],
  ): TemplateResult {
    return this.select(path, options, choices, from, (to) => this.switch({ name: pathText(path), from, to, convert }));
  }

  private get asides(): Asides {
    return (this.draft.asides as Asides | undefined) ?? new Map();
  }

  /** A slip in a number is better told as such. The module judges the rest. */
  private looksLikeFormula(text: string, mayVary = false): boolean {
    const names = [...(mayVary ? [...axisNames, "t"] : []), "pi", ...Object.keys(this.draft.get(["parameters"]) ?? {})];
    const hasOperator = /[*(?]|[\d.]\s*[-+]\s*[\d.]/.test(text);
    return (mayVary && hasOperator) || text.split(/\W+/).some((word) => names.includes(word));
  }

  private isFaulty(key: string): boolean {
    return Boolean(this.draft.typed.get(key)?.fault) || this.faults.some(({ path }) => within(path, key));
  }

  /** A value that is `written` too long for its field gets the whole width, and failing that a line of its own. */
  private frame(
    path: Path,
    options: FieldOptions,
    input: TemplateResult,
    { group = false, written = "" } = {},
  ): TemplateResult {
    const key = pathText(path);
    const { fault, choices = [] } = this.draft.typed.get(key) ?? {};
    const choose = (value: number, event: Event): void => {
      (event.target as Element).closest(".entry")?.querySelector("input")?.focus();
      this.draft.typed.delete(key);
      this.set(path, value);
    };
    // A choice such as the kind of a boundary leaves what lies under its path to the fields that follow it.
    const own = !group || [...this.faults, ...this.draft.notices].some((issue) => issue.path === key);
    return html`<div class="entry ${options.wide ? "wide" : ""} ${written.length > ROOM.half ? "long" : ""}">
      <label for=${idOf(key)} title=${options.help ?? nothing}>
        <span class="visually-hidden">${options.context}</span> ${options.label}
        ${options.unit ? html`<span class="unit">${options.unit}</span>` : nothing}
      </label>
      ${input}
      ${written.length > ROOM.whole ? html`<code class="in-full" aria-hidden="true">${written}</code>` : nothing}
      <div class="remarks" id="${idOf(key)}-remarks" aria-live="polite">
        ${fault ? html`<p class="fault">${fault}</p>` : nothing}
        ${choices.map((value) => html`<button class="chip" @click=${(event: Event) => choose(value, event)}>${value}</button>`)}
        ${own ? this.remarks(key) : nothing}
        ${options.warning ? html`<p class="caution">${sentence(options.warning)}</p>` : nothing}
      </div>
    </div>`;
  }

  private type(path: Path, text: string, read: Reader): void {
    const typed = { text, path };
    const key = pathText(path);
    this.draft.typed.set(key, typed);
    clearTimeout(this.idle);
    this.idle = setTimeout(() => {
      if (this.draft.typed.get(key) !== typed || text.trim() === "") return;
      const reading = read(text);
      if ("value" in reading) this.set(path, reading.value, key);
      else if (reading.choices) this.commit(path, read);
    }, IDLE_MILLISECONDS);
  }

  /** Turns the typed text into a value, which the field then shows as it was read, or into a fault. */
  private commit(path: Path, read: Reader): void {
    const key = pathText(path);
    const text = this.draft.typed.get(key)?.text;
    if (text === undefined) return;
    const reading = read(text);
    if ("value" in reading) {
      this.draft.typed.delete(key);
      this.draft.set(path, reading.value, key);
      this.draft.history.endGesture();
    } else this.draft.typed.set(key, { text, path, ...reading });
    this.hooks.update();
  }

  private drag(start: PointerEvent, move: (notches: number) => void): void {
    if (start.button !== 0) return;
    start.preventDefault();
    const grip = start.target as HTMLElement;
    const end = new AbortController();
    let last = 0;
    const follow = ({ clientX }: PointerEvent): void => {
      const notches = Math.round((clientX - start.clientX) / PIXELS_PER_NOTCH);
      if (notches === last) return;
      if (last === 0) this.hooks.dragStarted();
      move((last = notches));
    };
    const release = (): void => {
      end.abort();
      this.draft.history.endGesture();
    };
    this.draft.history.endGesture();
    grip.setPointerCapture(start.pointerId);
    grip.addEventListener("pointermove", follow, end);
    grip.addEventListener("lostpointercapture", release, end);
  }
}

type Reader = (text: string) => Omit<Typed, "text" | "path"> | { value: unknown };
