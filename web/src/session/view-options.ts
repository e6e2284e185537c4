/** The views' small choices, which travel in a link. Each view declares its own, and says when they reset. */
import { isRecord } from "./json.ts";

/** What an option can hold. A link may carry anything, so every value is checked on its way in. */
export type OptionType<T> = (value: unknown) => value is T;

const maxListLength = 64;

const listOf =
  <T>(item: OptionType<T>): OptionType<T[]> =>
  (value): value is T[] =>
    Array.isArray(value) && value.length <= maxListLength && value.every(item);

export const flag: OptionType<boolean> = (value) => typeof value === "boolean";
export const text: OptionType<string> = (value) => typeof value === "string";
export const number: OptionType<number> = (value): value is number => Number.isFinite(value);
export const texts = listOf(text);
export const numbers = listOf(number);
export const choice =
  <T>(choices: readonly T[]): OptionType<T> =>
  (value): value is T =>
    choices.some((known) => known === value);

/**
 * What has happened to the problem:
 * - `problem`: another has taken its place
 * - `domain`: that, or its domain was edited
 * - `flow`: either, or any other edit that changes the flow
 */
export type ProblemChange = "problem" | "domain" | "flow";

interface Option<Key = string> {
  type: OptionType<unknown>;
  /** Without one, the option is undefined until it is chosen. */
  initial?: unknown;
  /** The choice is forgotten with these changes: of the problem, of an option beside it, or of any in another set. */
  resets?: readonly (ProblemChange | Key | OptionSet)[];
}

export interface OptionSet<Options = Record<string, Option>> {
  /** What a link files the options under. Like their keys, it can never change. */
  id: string;
  options: Options;
}

type ValueOf<O> = O extends { type: OptionType<infer T> }
  ? O extends { initial: unknown }
    ? T
    : T | undefined
  : never;
export type Values<Set extends OptionSet> = { [Key in keyof Set["options"]]: ValueOf<Set["options"][Key]> };

export interface OptionsHandle<Set extends OptionSet> {
  readonly value: Values<Set>;
  /** `undefined` forgets a choice. The views are rendered anew. */
  set(patch: Partial<Values<Set>>): void;
}

/** Every set, so that a link's options are checked, and reset, even if their view is never opened. */
const declared: OptionSet[] = [];

export function defineOptions<const Options extends Record<string, Option<keyof Options & string>>>(
  id: string,
  options: Options,
): OptionSet<Options> {
  const set = { id, options };
  declared.push(set);
  return set;
}

/** What has been chosen in one session. */
export class ViewOptions {
  private readonly chosen = new Map<Option, unknown>();

  constructor(private readonly notify: () => void) {}

  of<Set extends OptionSet>(set: Set): OptionsHandle<Set> {
    const { chosen } = this;
    return {
      get value() {
        const entries = Object.entries(set.options).map(([key, option]) => [key, chosen.get(option) ?? option.initial]);
        return Object.fromEntries(entries) as Values<Set>;
      },
      set: (patch) => {
        const changed = Object.keys(patch).filter((key) => String(chosen.get(set.options[key])) !== String(patch[key]));
        this.reset(changed, [set]);
        if (changed.length > 0) this.reset([set]);
        this.take(set, patch);
        this.notify();
      },
    };
  }

  /** Forgets the choices that one of these changes resets. */
  reset(changes: NonNullable<Option["resets"]>, sets: readonly OptionSet[] = declared): void {
    for (const option of sets.flatMap(({ options }) => Object.values(options)))
      if (option.resets?.some((change) => changes.includes(change))) this.chosen.delete(option);
  }

  /** The choices by id and key, but for those of `omitted`. */
  save(omitted?: OptionSet): Record<string, Record<string, unknown>> {
    const saved: Record<string, Record<string, unknown>> = {};
    for (const { id, options } of declared.filter((set) => set !== omitted)) {
      for (const [key, option] of Object.entries(options))
        if (this.chosen.has(option)) (saved[id] ??= {})[key] = this.chosen.get(option);
    }
    return saved;
  }

  restore(saved: unknown): void {
    this.chosen.clear();
    for (const set of declared) {
      const values = isRecord(saved) && saved[set.id];
      if (isRecord(values)) this.take(set, values);
    }
    this.notify();
  }

  private take({ options }: OptionSet, values: Record<string, unknown>): void {
    for (const [key, option] of Object.entries(options)) {
      if (option.type(values[key])) this.chosen.set(option, values[key]);
      else if (key in values) this.chosen.delete(option);
    }
  }
}
