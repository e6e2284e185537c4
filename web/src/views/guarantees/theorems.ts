/** Sets the module's measurements against what each theorem promises. */
import type { EntropyProduction, Guarantees } from "../../engine/types.ts";
import { formatNumber } from "../../kit/format.ts";
import { extent } from "../../kit/plot/axes.ts";
import { PHASES, symbol } from "../../kit/waves/names.ts";

interface Check {
  name: string;
  /** Null where it does not apply. */
  value: number | null;
  broken: boolean;
}

export interface Theorem {
  title: string;
  checks: Check[];
  /** Undefined where nothing could be checked. */
  holds: boolean | undefined;
  explanation: string;
}

/** A relative drift below this is the round-off of the steps. */
const ROUND_OFF = 1e-10;

const totals = [
  ["mass1", "Mass 1"],
  ["mass2", "Mass 2"],
  ["momentum", "Momentum"],
  ["momentumY", "Momentum along y"],
  ["momentumZ", "Momentum along z"],
  ["energy", "Energy"],
] as const;

function check(name: string, value: number | null, passes: (value: number) => boolean): Check {
  return { name, value, broken: value !== null && !passes(value) };
}

function theorem(title: string, checks: Check[], explanation: string): Theorem {
  const holds = checks.some(({ value }) => value !== null) ? !checks.some(({ broken }) => broken) : undefined;
  return { title, checks, holds, explanation };
}

function entropyTheorem(entropy: EntropyProduction, single: boolean): Theorem {
  const title = "Entropy inequality";
  if ("reason" in entropy) return theorem(title, [], entropy.reason);
  const checks = PHASES.slice(0, single ? 1 : 2).flatMap((phase) => {
    const which = single ? "" : `, phase ${phase}`;
    const values = entropy[`phase${phase}`];
    const [low, high] = extent([{ x: values, y: values }], "y");
    return [
      check(`Least${which}`, low, (value) => value >= -entropy.roundOff[phase - 1]),
      check(`Greatest${which}`, high, Number.isFinite),
    ];
  });
  return theorem(title, checks, "Entropy made in a cell by the next step. No cell may destroy any, beyond round-off.");
}

const changeText = (gain: number): string => `has ${gain > 0 ? "gained" : "lost"} ${formatNumber(Math.abs(gain), 2)}`;

function roundingText({ mass1, mass2, energy }: Guarantees["roundedOff"]): string {
  const masses = [mass1, mass2].flatMap((gain, k) => (gain ? `phase ${k + 1} ${changeText(gain)}` : []));
  const ofMass = ` Besides, where a phase vanished or first formed, ${masses.join(" and ")} of the whole mass.`;
  const ofEnergy = ` The energy ${changeText(energy)} of itself where a phase vanished or formed, or the pressure was kept at a jump of density.`;
  return (masses.length > 0 ? ofMass : "") + (energy ? ofEnergy : "");
}

/** `stopped` if the run could not take its next step. Its last good state is then no evidence of positivity. */
export function theorems(
  { drift, minima, roundedOff }: Guarantees,
  entropy: EntropyProduction,
  stopped = false,
  single = false,
): Theorem[] {
  const isShown = ([key]: readonly [string, unknown]) =>
    !single || !["mass2", "alpha1", "alpha2", "rho2", "e2"].includes(key);
  const named = (name: string) => (single ? name.replace(/ ?1$/, "") : name);
  const isSomewhere = (key: string) => minima[key.endsWith("1") ? "rho1" : "rho2"] !== null;
  const positivity = theorem(
    "Positivity",
    Object.entries(minima)
      .filter((entry) => isShown(entry) && isSomewhere(entry[0]))
      .map(([key, least]) =>
        check(symbol(named(key)), least, (value) => value > 0 || (value === 0 && key.startsWith("alpha"))),
      ),
    "The least volume fraction, density and internal energy of any cell. None is clamped. A fraction of 0 means that the phase is absent, and has no other value there.",
  );
  const unproven = { holds: undefined, explanation: "These are of the last good state. The next step failed." };
  return [
    theorem(
      "Conservation",
      totals
        .filter((total) => isShown(total) && total[0] in drift)
        .map(([key, name]) =>
          check(
            key === "momentum" && "momentumY" in drift ? "Momentum along x" : named(name),
            drift[key] ?? null,
            (value) => Math.abs(value) < ROUND_OFF,
          ),
        ),
      "Relative drift of each total since the start, net of boundaries and sources. Below 1e−10 it is round-off." +
        roundingText(roundedOff),
    ),
    stopped ? { ...positivity, ...unproven } : positivity,
    entropyTheorem(entropy, single),
  ];
}
