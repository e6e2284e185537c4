/** States as a file gives them, by density or by temperature. What follows from one is asked of the module. */
import { MATERIALS_WITHOUT_CV } from "../../generated/constants.ts";
import type { Issue, Lab, Material, Problem } from "../engine/types.ts";
import { getAt, isTree, type Tree } from "../session/json.ts";

export type Phase = 1 | 2;

/** One phase of a state. Each value is a number or a formula, and it has `rho` or `T`, not both. */
export interface Values {
  rho?: unknown;
  T?: unknown;
  p?: unknown;
}

export const roomTemperature = 293.15;

export const phasesIn = (problem: unknown): Phase[] => (getAt(problem, ["phase2"]) ? [1, 2] : [1]);

export const isSi = (problem: unknown): boolean =>
  [["units"], ["phase1", "material"], ["phase2", "material"]].some((path) => getAt(problem, path) !== undefined);

/** Whether its law has a heat capacity. A law with no key but its type is a real fluid. */
export function hasTemperature(problem: unknown, phase: Phase): boolean {
  const material = getAt(problem, [`phase${phase}`, "material"]);
  const eos = getAt(problem, [`phase${phase}`, "eos"]);
  if (material === undefined) return isTree(eos) && (eos.cv !== undefined || Object.keys(eos).join() === "type");
  return !MATERIALS_WITHOUT_CV.some((other) => other === material);
}

/** The phase's share of the volume; NaN for a formula. */
export function fractionOf({ alpha1 = 1 }: Tree, phase: Phase): number {
  return phase === 1 ? Number(alpha1) : 1 - Number(alpha1);
}

export const defined = (tree: Tree): Tree =>
  Object.fromEntries(Object.entries(tree).filter(([, value]) => value !== undefined));

/** With a variable of the formulas, such as t, held at a value. */
export function heldAt(state: object, variable: string, value: number): Tree {
  const pattern = new RegExp(`\\b${variable}\\b`, "g");
  const number = value < 0 ? `(${value})` : String(value);
  return Object.fromEntries(
    Object.entries(state).map(([key, given]) => [
      key,
      typeof given === "string" ? given.replace(pattern, number) : given,
    ]),
  );
}

/** A phase's own key goes before the key for both. */
export function valuesOf(state: Tree, phase: Phase): Values {
  const [rho, T, p] = ["rho", "T", "p"].map((stem) => state[`${stem}${phase}`] ?? state[stem]);
  return rho === undefined ? { T, p } : { rho, p };
}

/** The state with one phase given by this density, or by this temperature. Equal temperatures share a key. */
export function withDensity(problem: unknown, state: Tree, phase: Phase, { rho, T }: Values): Tree {
  if (phasesIn(problem).length === 1) return defined({ ...state, rho, T });
  const [T1, T2] = ([1, 2] as const).map((k) => (k === phase ? T : valuesOf(state, k).T));
  const temperatures = T1 === T2 ? { T: T1, T1: undefined, T2: undefined } : { T: undefined, T1, T2 };
  return defined({ ...state, [`rho${phase}`]: rho, ...temperatures });
}

/** A problem of one cell, in the middle of the domain, which holds that phase alone and at rest. */
function alone(problem: unknown, phase: Phase, values: Values): Problem {
  const { parameters, domain, [`phase${phase}`]: phase1 } = problem as Tree;
  const numerics = { cells: isTree(domain) && !Array.isArray(domain) ? Object.keys(domain).map(() => 1) : 1 };
  const state = { ...heldAt(values, "t", 0), u: 0 };
  return { parameters, domain, endTime: 1e-12, phase1, initial: { state }, numerics } as Problem;
}

/** Whether the phase may have these values in every cell of the problem's mesh. */
export function holdsEverywhere(lab: Lab, problem: Tree, phase: Phase, values: Values): boolean {
  return lab.validate({ ...alone(problem, phase, values), numerics: problem.numerics } as Problem).issues.length === 0;
}

/** To seven digits. Undefined where the module refuses the values. */
export function measure(
  lab: Lab,
  problem: unknown,
  phase: Phase,
  values: Values,
): { rho: number; T?: number } | undefined {
  const valid = lab.open(alone(problem, phase, values)).problem;
  if (!valid) return undefined;
  const solver = lab.createSolver(valid);
  const { fields } = solver.snapshot();
  solver.dispose();
  const short = ([value]: Float64Array) => Number(value.toPrecision(7));
  return {
    rho: short(fields.rho1),
    T: hasTemperature(problem, phase) ? short(lab.derive(valid, fields, "T1")) : undefined,
  };
}

/** The module's notice, if these values lie outside the range in which the phase's material is good. */
export function rangeNotice(lab: Lab, problem: unknown, phase: Phase, values: Values): Issue | undefined {
  return lab.validate(alone(problem, phase, values)).notices.find(({ code }) => code === "material-range");
}

const materialOf = (lab: Lab, problem: unknown, phase: Phase): Material | undefined =>
  lab.materials().find(({ name }) => name === getAt(problem, [`phase${phase}`, "material"]));

/** The density that the phase's material usually has; undefined for a law of one's own. */
export function typicalDensity(lab: Lab, problem: unknown, phase: Phase): number | undefined {
  const rho = materialOf(lab, problem, phase)?.rho;
  return rho && Number(rho.toPrecision(4));
}

/**
 * The phase at the pressure `p`: at the `wanted` temperature or, where its material cannot have that, at the one that it
 * is fitted at, or at that of a room, or where it boils, or at an end of its range. Failing all, it has its typical
 * density, and no `T`.
 */
export function settled(
  lab: Lab,
  problem: unknown,
  phase: Phase,
  p: unknown,
  wanted: unknown,
): { rho?: number; T?: unknown } {
  const at = getAt(problem, [`phase${phase}`, "at"]);
  for (const T of [wanted, at, roomTemperature, "saturation", ...(materialOf(lab, problem, phase)?.range.T ?? [])]) {
    const found = T === undefined ? undefined : measure(lab, problem, phase, { T, p });
    if (found) return { rho: found.rho, T };
  }
  return { rho: typicalDensity(lab, problem, phase) };
}

/** As it is given, or else as it follows from the density, if that is a temperature in kelvin. */
export function temperatureOf(lab: Lab, problem: unknown, phase: Phase, values: Values): unknown {
  return values.T ?? (isSi(problem) ? measure(lab, problem, phase, values)?.T : undefined);
}

/** A formula stays one. */
export const times = (value: unknown, factor: number): number | string =>
  typeof value === "number" ? value * factor : `${factor} * (${String(value)})`;
