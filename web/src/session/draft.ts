/** The problem as it is being edited, faults and all, with its history. The session shows its last valid version. */
import type { FullProblem, Issue, Lab, Problem, ProblemInput, SolverOptions, Validation } from "../engine/types.ts";
import { changedNumerics } from "./numerics.ts";
import { withFormulas } from "./formulas.ts";
import { History } from "./history.ts";
import { getAt, isTree, pathText, same, setAt, within, withoutComments, type Path } from "./json.ts";

/** The part of the session that a draft needs. */
export interface Target {
  readonly lab: Pick<Lab, "format">;
  readonly problem: FullProblem;
  /** With issues, nothing changes. */
  show(input: ProblemInput): Validation;
}

interface Version {
  /** What the form shows. Undefined for text that is not JSON. */
  value: unknown;
  /** The JSON as typed or opened, where that came last. */
  text?: string;
  /** What the form's switches have set aside, to bring it back. */
  asides?: unknown;
  /** Of a version with faults: the valid problem that was on show beside it. */
  shown?: FullProblem;
}

/** Text in a field that has not become a value: it is still being typed, or could not be read. */
export interface Typed {
  text: string;
  path: Path;
  fault?: string;
  choices?: readonly number[];
}

/** The value of a problem file's text, whether or not it is a valid problem. Undefined if it is not JSON. */
export function readLoosely(lab: Target["lab"], text: string): unknown {
  try {
    return JSON.parse(lab.format(text));
  } catch {
    return undefined;
  }
}

export class Draft {
  readonly history: History<Version>;
  /** By the path of the field. */
  readonly typed = new Map<string, Typed>();
  issues: readonly Issue[] = [];
  notices: readonly Issue[] = [];

  constructor(
    private readonly target: Target,
    private readonly changed: () => void = () => undefined,
  ) {
    this.history = new History<Version>({ value: withFormulas(target.problem) });
  }

  get value(): unknown {
    return this.history.present.value;
  }

  get text(): string {
    return this.history.present.text ?? this.target.lab.format(this.value);
  }

  get asides(): unknown {
    return this.history.present.asides;
  }

  /** Whether the text cannot be shown as a form. */
  get textIsFaulty(): boolean {
    return this.value === undefined;
  }

  private get unread(): Typed[] {
    return [...this.typed.values()].filter(({ fault }) => fault);
  }

  /** Whether there are edits that the figures do not show. */
  get pending(): boolean {
    return this.issues.length > 0 || this.unread.length > 0;
  }

  /** The file to save where the valid problem would lose something: faults, comments, text that is not a number. */
  get unfinishedFile(): string | undefined {
    const { unread, value, text } = this;
    if (unread.length > 0)
      return this.target.lab.format(unread.reduce((all, { path, text }) => setAt(all, path, text), value));
    if (this.issues.length > 0) return text;
    const bare = withoutComments(text);
    if (bare === text) return undefined;
    const start = bare.indexOf("{") + 1;
    return bare.includes('"format"')
      ? text
      : `${text.slice(0, start)}\n  "format": ${this.target.problem.format},${text.slice(start)}`;
  }

  get(path: Path): unknown {
    return getAt(this.value, path);
  }

  /** For a key that is left out, what the module took it to mean. */
  inForce(path: Path): unknown {
    return this.get(path) ?? (this.issues.length === 0 ? getAt(this.target.problem, path) : undefined);
  }

  /** For a formula, the number that it last gave. */
  number(path: Path): number | undefined {
    return [this.get(path), getAt(this.target.problem, path)].find((value) => typeof value === "number");
  }

  /** `undefined` removes the key. Changes in a row with the same `gesture` undo as one. */
  set(path: Path, value: unknown, gesture?: string): void {
    const changed = pathText(path);
    for (const key of this.typed.keys()) if (key !== changed && within(key, changed)) this.typed.delete(key);
    if (value === this.get(path)) return;
    this.history.push({ value: setAt(this.value, path, value), asides: this.asides }, gesture);
    this.apply();
  }

  /** For a control outside the form: the change is shown at once, even where other edits wait behind a fault. */
  setAndShow(path: Path, value: unknown): readonly Issue[] {
    const changed = setAt(withFormulas(this.target.problem), path, value) as Problem;
    const { issues } = this.target.show(changed);
    if (issues.length === 0 && !this.textIsFaulty) this.set(path, value);
    return issues;
  }

  /** Takes the whole problem from a switch of the form. Unread text stays in each field that the switch leaves alone. */
  rewrite(value: unknown, asides: unknown): void {
    for (const [key, { path }] of this.typed) {
      if (getAt(value, path) === undefined || getAt(value, path) !== this.get(path)) this.typed.delete(key);
    }
    this.history.push({ value, asides });
    this.apply();
  }

  setText(text: string, gesture?: string): void {
    this.typed.clear();
    const loose = readLoosely(this.target.lab, text);
    const version = { value: isTree(loose) ? (loose as unknown) : undefined, text };
    this.history.push(version, gesture);
    if (this.apply()) version.value = withFormulas(this.target.problem);
  }

  undo(): void {
    // Text that never became a value is the latest edit, and goes first.
    const hadUnread = this.unread.length > 0;
    this.typed.clear();
    if (!hadUnread) this.history.undo();
    this.apply();
  }

  redo(): void {
    this.typed.clear();
    this.history.redo();
    this.apply();
  }

  /** Takes up a problem that was set elsewhere, as by the gallery, as one more step to undo. */
  follow(notices: readonly Issue[], gesture?: string): void {
    this.typed.clear();
    const value = withFormulas(this.target.problem);
    const isSameProblem = ["title", "domain"].every((key) => same(value[key], this.get([key])));
    this.history.push({ value, asides: isSameProblem ? this.asides : undefined }, gesture);
    [this.issues, this.notices] = [[], notices];
    this.changed();
  }

  /** Numerics that were chosen elsewhere join the edits that wait, and replace none. */
  join(numerics: SolverOptions): void {
    if (this.textIsFaulty) return;
    const own = this.get(["numerics"]);
    this.set(["numerics"], changedNumerics(isTree(own) ? own : {}, numerics));
  }

  private apply(): boolean {
    const version = this.history.present;
    const { value, text, shown } = version;
    if (shown) this.target.show(shown);
    ({ issues: this.issues, notices: this.notices } = this.target.show(text ?? (value as Problem)));
    if (this.issues.length > 0) version.shown = this.target.problem;
    this.changed();
    return this.issues.length === 0;
  }
}
