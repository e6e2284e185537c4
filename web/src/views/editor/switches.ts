/**
 * A switch rewrites a part of the problem in another form: one fluid for two, a wall for a valve. What that form cannot
 * hold is set aside, and comes back when the switch does, together with the edits that were made meanwhile.
 */
import { defined } from "../../kit/states.ts";
import { isTree, same, type Tree } from "../../session/json.ts";

export interface Switch {
  name: string;
  from: string;
  to: string;
  /** The problem with an option chosen. `before` is the problem as it was when that option was left, if it ever was. */
  convert: (problem: Tree, option: string, before?: Tree) => Tree;
}

interface Aside {
  /** The problem when an option was left, and what it then became. */
  before: Tree;
  became: Tree;
  /** The options that have been chosen since, and whether anything else has changed. */
  via: string[];
  edited: boolean;
}

interface Position {
  chosen: string;
  /** The problem as this switch last made it. */
  made: Tree;
  /** By the option that was left. */
  left: ReadonlyMap<string, Aside>;
}

/** By the name of the switch. */
export type Asides = ReadonlyMap<string, Position>;

/** The keys of a state that would hide this one, or contradict it. */
function rivals(key: string): string[] {
  const [, stem, phase] = /^(rho|T|p|u|v|w)([12]?)$/.exec(key) ?? [];
  if (!stem) return [];
  const other = { rho: [`T${phase}`], T: [`rho${phase}`] }[stem] ?? [];
  return phase ? other : [...other, `${stem}1`, `${stem}2`];
}

/** `original`, with the changes that lead from `base` to `edited`: a merge of three versions. */
function merged(original: unknown, base: unknown, edited: unknown): unknown {
  if (same(base, edited)) return original;
  if (!isTree(original) || !isTree(base) || !isTree(edited)) return edited;
  // The keys of two kinds of law do not mix.
  if (original.type !== edited.type) return edited;
  const inner = (key: string | number) => merged(original[key], base[key], edited[key]);
  if ([original, base, edited].some(Array.isArray))
    return Array.isArray(edited) && [original, base].every(({ length }) => length === edited.length)
      ? edited.map((_, i) => inner(i))
      : edited;
  const changed = Object.keys(edited).filter((key) => !same(base[key], edited[key]));
  const ousted = changed.flatMap(rivals).filter((key) => !(key in edited));
  const keys = Object.keys({ ...original, ...edited }).filter((key) => !ousted.includes(key));
  return defined(Object.fromEntries(keys.map((key) => [key, inner(key)])));
}

export function switched(problem: Tree, asides: Asides, change: Switch): { value: Tree; asides: Asides } {
  const { name, from, to, convert } = change;
  const last = asides.get(name);
  const wasEdited = problem !== last?.made;
  const aside = last?.left.get(to);
  let value = aside?.before ?? convert(problem, to);
  if (aside && (aside.edited || wasEdited)) {
    const unedited = aside.via.reduce((version, option) => convert(version, option), aside.became);
    const [base, edited] = [unedited, problem].map((version) => convert(version, to, aside.before));
    value = merged(aside.before, base, edited) as Tree;
  }
  const left = new Map<string, Aside>();
  for (const [option, other] of last?.left ?? []) {
    if (option !== to) left.set(option, { ...other, via: [...other.via, to], edited: other.edited || wasEdited });
  }
  left.set(from, { before: problem, became: value, via: [], edited: false });
  return { value, asides: new Map(asides).set(name, { chosen: to, made: value, left }) };
}
