/** The switches that touch every state: the number of fluids, a phase's material, and density or temperature. */
import { clamp } from "../../engine/numbers.ts";
import type { Lab } from "../../engine/types.ts";
import {
  defined,
  fractionOf,
  hasTemperature,
  holdsEverywhere,
  measure,
  phasesIn,
  roomTemperature,
  settled,
  temperatureOf,
  times,
  typicalDensity,
  valuesOf,
  withDensity,
  type Phase,
  type Values,
} from "../../kit/states.ts";
import { getAt, isTree, setAt, type Tree } from "../../session/json.ts";
import { eachState, statesIn } from "./initial.ts";

/** The temperatures at which a material can be fitted. */
export const fittingRange = { min: 275, max: 625 };

/** A phase that fills no more than this anywhere is only a trace. */
const trace = 1e-3;

const isGiven = ({ rho, T }: Values): boolean => (rho ?? T) !== undefined;

/** The states of the initial data that give the phase, from the one that has most of it. */
const statesWith = (problem: Tree, phase: Phase): Tree[] =>
  statesIn(problem.initial)
    .filter((state) => isGiven(valuesOf(state, phase)))
    .toSorted((a, b) => fractionOf(b, phase) - fractionOf(a, phase) || 0);

/** An end may leave its pressure to the inside, which starts with that of the initial data. */
function wholeValues(problem: Tree, state: Tree, phase: Phase): Values {
  const values = valuesOf(state, phase);
  return { ...values, p: values.p ?? valuesOf(statesWith(problem, phase)[0] ?? {}, phase).p };
}

function withStates(problem: Tree, change: (state: Tree) => Tree): Tree {
  const [initial, boundaries] = [problem.initial, problem.boundaries].map((part) => eachState(part, change));
  return defined({ ...problem, initial, boundaries });
}

/** The phase that one fluid keeps: the first, unless there is no more than a trace of it. */
const mainPhase = (problem: Tree): Phase =>
  statesIn(problem.initial).every((state) => fractionOf(state, 1) <= trace) ? 2 : 1;

/** A field that the map opens on may belong to a phase that is gone, or lack the number that it now needs. */
const withoutField = (problem: Tree): Tree =>
  getAt(problem, ["view", "field"]) === undefined ? problem : (setAt(problem, ["view", "field"], undefined) as Tree);

/** Measurements of a phase, or of the fractions, have no field to lie beside in one fluid. */
function probesOfOneFluid(probes: unknown): unknown {
  const isOfPhase = (probe: unknown) => /\d$|^quality$/.test(String(getAt(probe, ["measured", "field"])));
  if (!Array.isArray(probes)) return probes;
  return probes.map((probe: Tree) => (isOfPhase(probe) ? defined({ ...probe, measured: undefined }) : probe));
}

export function asOneFluid(problem: Tree): Tree {
  const kept = mainPhase(problem);
  const donor = valuesOf(statesWith(problem, kept)[0] ?? {}, kept);
  const single = (state: Tree): Tree => {
    const { alpha1, rho1, u1, v1, w1, p1, T1, rho2, u2, v2, w2, p2, T2, ...rest } = state;
    const [u, v, w, p] = ["u", "v", "w", "p"].map(
      (stem) => state[`${stem}${kept}`] ?? state[stem] ?? state[`${stem}${3 - kept}`],
    );
    const own = valuesOf(state, kept);
    const { rho, T } = isGiven(own) || fractionOf(state, kept) > 0 || alpha1 === undefined ? own : donor;
    return { ...rest, rho, T, u, v, w, p };
  };
  const { velocity, pressure, temperature, chemical, evaporationOnly, traces, ...sources } = (problem.sources ??
    {}) as Tree;
  const phases = { phase1: problem[`phase${kept}`], phase2: undefined };
  return withStates({ ...withoutField(problem), ...phases, sources, probes: probesOfOneFluid(problem.probes) }, single);
}

/** The other phase is that of `before` or else a copy, and is absent, so the flow stays as it is. */
export function asTwoPhases(problem: Tree, before?: Tree): Tree {
  const kept = before ? mainPhase(before) : 1;
  const double = ({ rho, ...rest }: Tree): Tree => {
    if ((rho ?? rest.T) === undefined) return rest;
    return { alpha1: 2 - kept, ...(!before && { rho1: rho, rho2: rho }), [`rho${kept}`]: rho, ...rest };
  };
  const phases = { phase1: before?.phase1, phase2: before?.phase2 ?? problem.phase1, [`phase${kept}`]: problem.phase1 };
  return withStates({ ...withoutField(problem), ...phases }, double);
}

/** That of the phase where there is most of it, or else the other phase's, as far as a fit reaches. */
function temperatureToFit(lab: Lab, problem: Tree, phase: Phase): number | undefined {
  const found = phasesIn(problem)
    .toSorted((a, b) => Number(b === phase) - Number(a === phase))
    .flatMap((k) =>
      statesWith(problem, k)
        .slice(0, 1)
        .map((state) => ({ k, values: valuesOf(state, k) })),
    )
    .map(({ k, values }) => ({ k, values, T: temperatureOf(lab, problem, k, values) }))
    .map(({ k, values, T }) => (typeof T === "string" ? measure(lab, problem, k, values)?.T : T))
    .find((T) => typeof T === "number");
  return found === undefined ? undefined : clamp(found, fittingRange.min, fittingRange.max);
}

/** Each state keeps its pressure and its temperature, and takes the density that the new material has there. */
export function withMaterial(lab: Lab, problem: Tree, phase: Phase, name: string): Tree {
  const key = `phase${phase}`;
  const { material: present, at: fitted } = (problem[key] ?? {}) as Tree;
  const canFit = typeof fitted === "number" && fitted >= fittingRange.min && fitted <= fittingRange.max;
  const materials = lab.materials(canFit ? fitted : undefined);
  const [old, chosen] = [present, name].map((wanted) => materials.find((material) => material.name === wanted));
  // A law of one's own starts as that of the material that was there.
  if (!chosen) return old ? { ...problem, units: "SI", [key]: { name: old.title, eos: old.eos } } : problem;

  // A liquid and its vapour must be fitted at one temperature.
  const at =
    chosen.at &&
    (fitted ?? getAt(problem, [`phase${3 - phase}`, "at"]) ?? temperatureToFit(lab, problem, phase) ?? chosen.at);
  const after = { ...problem, [key]: defined({ name: chosen.title, material: name, at }) };
  const pressure = valuesOf(statesWith(problem, phase)[0] ?? {}, phase).p ?? chosen.p;
  return withStates(after, (state) => {
    const given = valuesOf(state, phase);
    if (!isGiven(given)) return state;
    const values = { ...given, p: given.p ?? pressure };
    if (given.T !== undefined) {
      const isFormula = typeof given.T === "string" && given.T !== "saturation";
      if (measure(lab, after, phase, values) ?? (isFormula && hasTemperature(after, phase))) return state;
      const { rho, T } = settled(lab, after, phase, values.p, undefined);
      return withDensity(after, state, phase, T === undefined ? { rho } : { T });
    }
    const { rho = chosen.rho } = settled(lab, after, phase, values.p, temperatureOf(lab, problem, phase, values));
    if (typeof given.rho !== "string") return withDensity(after, state, phase, { rho });
    const factor = rho / (measure(lab, problem, phase, values)?.rho ?? rho);
    // A real liquid cannot vary in density as a gas does.
    const scaled = { rho: times(given.rho, Number(factor.toPrecision(7))), p: values.p };
    const isTooVaried = holdsEverywhere(lab, problem, phase, values) && !holdsEverywhere(lab, after, phase, scaled);
    return withDensity(after, state, phase, isTooVaried ? { rho } : scaled);
  });
}

/** The phases of a state that can be given either way. */
export const thermalPhases = (problem: unknown, state: Tree): Phase[] =>
  phasesIn(problem).filter((phase) => hasTemperature(problem, phase) && isGiven(valuesOf(state, phase)));

/** The state by temperatures or by densities. Where it has a fault, and so gives no value, it starts from a usual one. */
export function givenBy(lab: Lab, problem: Tree, state: unknown, stem: "T" | "rho"): unknown {
  if (!isTree(state)) return state;
  return phasesIn(problem).reduce((result, phase) => {
    const values = wholeValues(problem, state, phase);
    if (!isGiven(values) || values[stem] !== undefined || (stem === "T" && !hasTemperature(problem, phase)))
      return result;
    const usual = stem === "T" ? roomTemperature : typicalDensity(lab, problem, phase);
    return withDensity(problem, result, phase, { [stem]: measure(lab, problem, phase, values)?.[stem] ?? usual });
  }, state);
}
