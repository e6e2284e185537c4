/** What can be plotted along the tube, and how it is named and coloured. */
import {
  BOX_FIELDS,
  BOX_QUANTITIES,
  FIELDS,
  KINDS,
  PLANE_FIELDS,
  PLANE_QUANTITIES,
  QUANTITIES,
} from "../../generated/constants.ts";
import { dimensionsOf } from "../engine/mesh.ts";
import type { DerivedName, FieldName, FullProblem, Problem } from "../engine/types.ts";
import { same } from "../session/json.ts";
import type { Ink } from "./palette.ts";

export type Quantity = FieldName | DerivedName;

export type Kind = keyof typeof KINDS;

/** With those that only a plane or a box has. */
export type AnyQuantity = Quantity | keyof typeof PLANE_QUANTITIES | keyof typeof BOX_QUANTITIES;

const table = { ...QUANTITIES, ...PLANE_QUANTITIES, ...BOX_QUANTITIES };

/** The fewest that a problem with this quantity has. */
const dimensionsFor = (name: AnyQuantity): number => (name in QUANTITIES ? 1 : name in PLANE_QUANTITIES ? 2 : 3);

export const kindOf = (name: AnyQuantity): Kind => table[name].kind;

/** Quantities that share a unit, and so a chart. */
export interface Group {
  kind: Kind;
  title: string;
  symbol: string;
  members: readonly Quantity[];
  /** Whether a logarithmic scale applies. */
  positive: boolean;
}

/** Whether it needs a cell's neighbours. */
export const isGradient = (name: AnyQuantity): boolean => name === "vorticity" || name === "schlieren";

const byKind = (a: Kind, b: Kind): number => Object.keys(KINDS).indexOf(a) - Object.keys(KINDS).indexOf(b);

export const groups: readonly Group[] = [...new Set(Object.values(QUANTITIES).map(({ kind }) => kind))]
  .sort(byKind)
  .map((kind) => {
    const members = (Object.keys(QUANTITIES) as Quantity[]).filter((name) => kindOf(name) === kind);
    return { ...KINDS[kind], kind, members, ...(members.length === 1 && { symbol: symbolOf(members[0]) }) };
  });

/** The same with one quantity a chart, for phases whose values are too far apart to share an axis. */
export const groupsApart: readonly Group[] = groups.flatMap((group) =>
  group.members.length === 1
    ? group
    : group.members.map((name) => ({
        ...group,
        title: `${group.title} ${symbolOf(name)}`,
        symbol: symbolOf(name),
        members: [name],
      })),
);

/** 0 for the mixture and for what belongs to both phases. */
export function phaseOf(name: AnyQuantity): 0 | 1 | 2 {
  return table[name].phase;
}

/** Whether the problem has one fluid, or has two equal phases and asks to be shown so. */
export function isOneFluid({ phase1, phase2, initial, view }: Problem): boolean {
  if (!phase2) return true;
  if (!view?.oneFluid || !("left" in initial) || !same(phase1, phase2)) return false;
  const { left, right } = initial;
  return (
    left.alpha1 === right.alpha1 &&
    [left, right].every(({ rho1, u1, p1, rho2, u2, p2 }) => rho1 === rho2 && u1 === u2 && p1 === p2)
  );
}

/** One fluid is shown by the quantities of phase 1. */
export function isShown(name: AnyQuantity, problem: Problem): boolean {
  if (!isOneFluid(problem) || name === "speed" || isGradient(name)) return true;
  return phaseOf(name) === 1 && kindOf(name) !== "fraction";
}

const allByKind = (Object.keys(table) as AnyQuantity[]).sort((a, b) => byKind(kindOf(a), kindOf(b)));

/** All that the problem has, with those of one kind together. */
export function quantitiesOf(problem: Problem): AnyQuantity[] {
  return allByKind.filter((name) => dimensionsFor(name) <= dimensionsOf(problem) && isShown(name, problem));
}

/** The quantity that shows `name` in this problem, if one does. */
export function shownAs<Q extends AnyQuantity>(name: Q, problem: Problem): Q | undefined {
  return [name, ...(Object.keys(table) as Q[])].find(
    (other) => kindOf(other) === kindOf(name) && isShown(other, problem),
  );
}

export const stateFieldsOf = (problem: Problem): FieldName[] => FIELDS.filter((name) => isShown(name, problem));

export type StoredField = (typeof BOX_FIELDS)[number];

export const storedFields = (dimensions: number): readonly StoredField[] =>
  [FIELDS, PLANE_FIELDS, BOX_FIELDS][dimensions - 1];

export const resultFieldsOf = (problem: Problem): readonly StoredField[] => storedFields(dimensionsOf(problem));

/** The columns of a file, as the command line writes them: each one's name, and which of the fields `names` it holds. */
export function fileColumns<Q extends AnyQuantity>(problem: Problem, names: readonly Q[]): [string, Q][] {
  if (problem.phase2) return names.map((name) => [name, name]);
  return names.filter((name) => isShown(name, problem)).map((name) => [name.replace(/1$/, ""), name]);
}

export const phasesOf = (problem: Problem): (1 | 2)[] => (isOneFluid(problem) ? [1] : [1, 2]);

/** ρ₁ for rho1, or ρ in a problem with one fluid. */
export function symbolOf(name: AnyQuantity, problem?: Problem): string {
  if (name === "vorticity" && problem && dimensionsOf(problem) === 3) return `|${KINDS.vorticity.symbol}|`;
  return KINDS[kindOf(name)].symbol + (problem && isOneFluid(problem) ? "" : ["", "₁", "₂"][phaseOf(name)]);
}

export const isOfMixture = (name: AnyQuantity): boolean => phaseOf(name) === 0 && name !== "mach" && !isGradient(name);

export function phaseName(problem: FullProblem, phase: 1 | 2): string {
  const { name: own, material }: { name?: string; material?: string } = problem[`phase${phase}`] ?? {};
  const name = own ?? material;
  if (isOneFluid(problem)) return name ? name[0].toUpperCase() + name.slice(1) : "The fluid";
  return name ? `Phase ${phase}: ${name}` : `Phase ${phase}`;
}

/** Cool colours for phase 1 and warm ones for phase 2, a pair for each run. */
const inks: readonly (readonly Ink[])[] = [
  ["muted", "phase1", "phase2"],
  ["muted", "green", "pink"],
  ["muted", "violet", "ochre"],
  ["muted", "slate", "brown"],
];

export function inkOf(name: AnyQuantity, run: number): Ink {
  return inks[run][name === "mach" ? 1 : phaseOf(name)];
}
