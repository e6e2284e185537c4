/** What a shape or the background holds: which fluid, at what pressure and temperature. */
import type { Lab, PlaneProblem, PlaneState } from "../../engine/types.ts";
import {
  fractionOf,
  hasTemperature,
  isSi,
  phasesIn,
  settled,
  temperatureOf,
  times,
  valuesOf,
  withDensity,
  type Phase,
  type Values,
} from "../../kit/states.ts";
import { same } from "../../session/json.ts";

/** The phase that fills it, but for a trace; undefined for a mixture. */
export const hostOf = (plane: PlaneProblem, state: PlaneState): Phase | undefined =>
  phasesIn(plane).find((phase) => fractionOf(state, phase) >= 0.999);

const isByTemperature = (plane: PlaneProblem, phase: Phase): boolean => isSi(plane) && hasTemperature(plane, phase);

/** Those of the phase that fills it: its pressure with its temperature or, if it has none, with its density. */
export function conditionsOf(lab: Lab, plane: PlaneProblem, state: PlaneState, host: Phase): Values {
  const values = valuesOf(state, host);
  const T = isByTemperature(plane, host) && typeof values.rho !== "string" && temperatureOf(lab, plane, host, values);
  return T ? { p: values.p, T } : values;
}

export function withConditions(plane: PlaneProblem, state: PlaneState, host: Phase, values: Values): PlaneState {
  const pressures = (["p", "p1", "p2"] as const).filter((key) => key in state).map((key) => [key, values.p]);
  return withDensity(plane, { ...state, ...Object.fromEntries(pressures) }, host, values);
}

/** The state with one phase alone, which takes over the pressure, the velocity and the temperature that were there. */
export function filled(lab: Lab, plane: PlaneProblem, state: PlaneState, phase: Phase): PlaneState {
  const host = hostOf(plane, state) ?? phase;
  const pure = { ...state, alpha1: 2 - phase };
  for (const stem of ["u", "v", "p"] as const) {
    if (state[stem] === undefined && state[`${stem}${host}`] !== undefined)
      pure[`${stem}${phase}`] = state[`${stem}${host}`];
  }
  if (isByTemperature(plane, phase)) {
    const wanted = temperatureOf(lab, plane, host, valuesOf(state, host));
    const { rho, T } = settled(lab, plane, phase, valuesOf(pure, phase).p, wanted);
    return withDensity(plane, pure, phase, T === undefined ? { rho } : { T });
  }
  const others = [plane.initial, ...(plane.initial.shapes ?? [])].map((layer) => layer.state ?? {});
  const given = [state, ...others].map((one) => valuesOf(one, phase)).find(({ rho, T }) => (rho ?? T) !== undefined);
  return withDensity(plane, pure, phase, given ?? settled(lab, plane, phase, undefined, undefined));
}

export interface Filling {
  name: string;
  fill(): PlaneState;
  /** Whether the state has it already. */
  holds: boolean;
}

/** What a state can be filled with: each phase alone or, of one fluid, a lighter and a denser patch than the background. */
export function fillings(lab: Lab, plane: PlaneProblem, state: PlaneState): Filling[] {
  const { phase1, phase2, initial } = plane;
  if (phase2) {
    return ([1, 2] as const).map((k) => {
      const phase = k === 1 ? phase1 : phase2;
      const name = phase.name ?? ("material" in phase ? phase.material : `phase ${k}`);
      return { name, fill: () => filled(lab, plane, state, k), holds: hostOf(plane, state) === k };
    });
  }
  const { rho, T } = initial.state;
  return [0.25, 4].map((factor) => {
    const patch = {
      ...initial.state,
      ...(rho === undefined ? { T: times(T, 1 / factor) } : { rho: times(rho, factor) }),
    };
    const name = factor < 1 ? "a quarter as dense" : "four times as dense";
    return { name, fill: () => patch, holds: same(patch, state) };
  });
}
