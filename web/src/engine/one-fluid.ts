/** One fluid is phase 1, with phase 2 absent. Callers give and get it as `rho`, `u` and `p`. */
import type { Fields, State } from "./problem-types.ts";

/** Adds its own names. They share their arrays with phase 1. */
export function withFluidNames<T extends { rho1: unknown; u1: unknown; p1: unknown }>(fields: T): T {
  const others = { ...("v1" in fields && { v: fields.v1 }), ...("w1" in fields && { w: fields.w1 }) };
  return { rho: fields.rho1, u: fields.u1, ...others, p: fields.p1, ...fields };
}

/** The fields of both phases, if only those of the fluid are given. */
export function asTwoPhases(fields: Partial<Fields>): Fields {
  const { rho, u, v, w, p, alpha1 } = fields;
  if (alpha1 || !rho || !u || !p) return fields as Fields;
  return {
    alpha1: new Float64Array(rho.length).fill(1),
    rho1: rho,
    u1: u,
    p1: p,
    rho2: rho,
    u2: u,
    p2: p,
    ...(v && { v1: v, v2: v }),
    ...(w && { w1: w, w2: w }),
  };
}

/** A state that the module gives as `rho`, `u` and `p`, with the seven fields besides. */
export function withPhases(state: State): State {
  const { rho, u, p } = state as unknown as Record<"rho" | "u" | "p", number>;
  return { ...state, alpha1: 1, rho1: rho, u1: u, p1: p, rho2: rho, u2: u, p2: p };
}
