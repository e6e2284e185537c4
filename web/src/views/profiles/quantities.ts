/** What can be plotted along the tube, and how it is named and coloured. */
import type { DerivedName, FieldName, FullProblem } from "../../engine/types.ts";
import type { Ink } from "../base/palette.ts";

export type Quantity = FieldName | DerivedName;

/** Quantities that share a unit, and so a chart. */
export interface Group {
  title: string;
  symbol: string;
  members: readonly Quantity[];
  /** Whether a logarithmic scale applies. */
  positive: boolean;
}

export const groups: readonly Group[] = [
  { title: "Volume fraction", symbol: "α₁", members: ["alpha1"], positive: true },
  { title: "Density", symbol: "ρ", members: ["rho1", "rho2", "rho"], positive: true },
  { title: "Velocity", symbol: "u", members: ["u1", "u2", "u"], positive: false },
  { title: "Pressure", symbol: "p", members: ["p1", "p2", "p"], positive: true },
  { title: "Sound speed", symbol: "c", members: ["c1", "c2"], positive: true },
  { title: "Temperature", symbol: "T", members: ["T1", "T2"], positive: true },
  { title: "Entropy", symbol: "s", members: ["s1", "s2"], positive: false },
  { title: "Internal energy", symbol: "e", members: ["e1", "e2"], positive: true },
  { title: "Relative Mach number", symbol: "M", members: ["mach"], positive: false },
];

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
export function phaseOf(name: Quantity): 0 | 1 | 2 {
  return name.endsWith("1") ? 1 : name.endsWith("2") ? 2 : 0;
}

/** ρ₁ for rho1. */
export function symbolOf(name: Quantity): string {
  const stem = name.replace(/\d$/, "").replace("alpha", "α").replace("rho", "ρ").replace("mach", "M");
  return stem + ["", "₁", "₂"][phaseOf(name)];
}

export function phaseName(problem: FullProblem, phase: 1 | 2): string {
  const { name } = phase === 1 ? problem.phase1 : problem.phase2;
  return name ? `Phase ${phase}: ${name}` : `Phase ${phase}`;
}

/** Cool colours for phase 1 and warm ones for phase 2, a pair for each run. */
const inks: readonly (readonly Ink[])[] = [
  ["muted", "phase1", "phase2"],
  ["muted", "green", "pink"],
  ["muted", "violet", "ochre"],
  ["muted", "slate", "brown"],
];

export function inkOf(name: Quantity, run: number): Ink {
  return inks[run][name === "mach" ? 1 : phaseOf(name)];
}

/** Below this volume fraction a phase counts as absent. */
export const absentBelow = 1e-3;

/** Flags where a quantity belongs to a phase whose fraction is at most `limit`; undefined if that is nowhere. */
export function absence(name: Quantity, alpha1: Float64Array, limit = absentBelow): Uint8Array | undefined {
  const phase = phaseOf(name);
  if (name === "alpha1" || (phase === 0 && name !== "mach")) return undefined;
  const [low, high] = [phase === 2 ? -1 : limit, phase === 1 ? 2 : 1 - limit];
  let flags: Uint8Array | undefined;
  for (let i = 0; i < alpha1.length; i++) {
    if (alpha1[i] <= low || alpha1[i] >= high) (flags ??= new Uint8Array(alpha1.length))[i] = 1;
  }
  return flags;
}
