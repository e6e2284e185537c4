/** How fields and waves are written and drawn, in every view that shows them. */
import { KINDS } from "../../../generated/constants.ts";
import type { Wave, WavePattern } from "../../engine/exact-types.ts";
import type { FullProblem } from "../../engine/types.ts";
import type { LegendEntry } from "../plot/legend.ts";
import { isOfMixture, isOneFluid, kindOf, symbolOf, type AnyQuantity } from "../quantities.ts";

export type Phase = 1 | 2;
export const PHASES: readonly Phase[] = [1, 2];

/** "ρ₁" for "rho1", and likewise for any letter with the number of a phase. */
export const symbol = (name: string): string =>
  name.replace("alpha", "α").replace("rho", "ρ").replace("mach", "M").replace(/1$/, "₁").replace(/2$/, "₂");

/** "Density ρ₁" for "rho1". */
export function fieldTitle(name: AnyQuantity, problem?: FullProblem): string {
  const { title } = KINDS[kindOf(name)];
  return `${isOfMixture(name) && !(problem && isOneFluid(problem)) ? `Mixture ${title.toLowerCase()}` : title} ${symbolOf(name, problem)}`;
}

/** "a₁" for a letter of phase 1, or "a" where there is one fluid. */
export const letterOf = (problem: FullProblem, letter: string, phase: Phase): string =>
  symbol(letter + (isOneFluid(problem) ? "" : phase));

/** A wave that is `alone` is of the only fluid, and has no number. */
export type ShownWave = Wave & { alone?: boolean };

/** Where there is one fluid, its waves and the states between them. */
export function shownWaves(problem: FullProblem, pattern: WavePattern): WavePattern & { waves: ShownWave[] } {
  if (!isOneFluid(problem)) return pattern;
  return {
    ...pattern,
    waves: pattern.waves.filter(({ phase }) => phase === 1).map((wave) => ({ ...wave, alone: true })),
    states: pattern.states.filter((_, i) => i === 0 || pattern.waves[i - 1].phase === 1),
  };
}

/** "S₁" for a shock of phase 1. */
export function waveTag({ kind, phase, alone }: ShownWave): string {
  return kind === "alpha-contact" ? "α" : symbol(`${kind[0].toUpperCase()}${alone ? "" : phase}`);
}

export function waveName({ kind, phase, alone }: ShownWave): string {
  return kind === "alpha-contact" ? "α contact" : alone ? kind : `${kind}, phase ${phase}`;
}

/** "u₁ − c₁". */
export function familyName({ family, phase, alone }: Pick<ShownWave, "family" | "phase" | "alone">): string {
  return family
    .replace(/[uc]/g, symbol(`$&${alone ? "" : phase}`))
    .replace("-", " − ")
    .replace("+", " + ");
}

const strokes = {
  shock: { width: 2.6 },
  rarefaction: { width: 1 },
  contact: { width: 1.8, dash: [6, 4] },
  "alpha-contact": { width: 2.2, dash: [9, 3, 2, 3] },
};

export function waveLook(wave: Wave): LegendEntry {
  const alpha = wave.kind === "alpha-contact";
  const label = alpha ? "α: the jump in volume fraction" : `${waveTag(wave)}: ${waveName(wave)}`;
  return { label, color: alpha ? "text" : `phase${wave.phase}`, ...strokes[wave.kind] };
}

/** The speeds of the rays that draw a wave: one, or a few across a rarefaction. */
export function rays({ kind, speeds: [left, right] }: Wave): number[] {
  return kind === "rarefaction" ? [0, 1, 2, 3].map((i) => left + (i * (right - left)) / 3) : [left];
}
