/** What a problem typed from scratch starts as: air and water at 10 bar against 1 bar, in SI units and with no title. */
import type { PlaneProblem, Problem } from "../../engine/types.ts";

export const newProblem: Problem = {
  format: 2,
  units: "SI",
  domain: [0, 1],
  endTime: 0.0002,
  phase1: { name: "air", eos: { type: "ideal", gamma: 1.4 } },
  phase2: { name: "water", eos: { type: "stiffened", gamma: 4.4, pInf: 6e8 } },
  initial: {
    x0: 0.5,
    left: { alpha1: 0.5, rho1: 12, u1: 0, p1: 1e6, rho2: 1000, u2: 0, p2: 1e6 },
    right: { alpha1: 0.5, rho1: 1.2, u1: 0, p1: 1e5, rho2: 1000, u2: 0, p2: 1e5 },
  },
  numerics: { cells: 200 },
};

/** The same in a plane: still air, in which to draw water and a shock. */
export const newPlane: PlaneProblem = {
  format: 2,
  units: "SI",
  domain: { x: [0, 0.1], y: [0, 0.05] },
  endTime: 0.00015,
  phase1: newProblem.phase1,
  phase2: newProblem.phase2,
  initial: { state: { alpha1: 1, rho1: 1.2, rho2: 1000, u: 0, p: 1e5 } },
  sources: { velocity: "instant", pressure: "instant" },
  numerics: { cells: 120, sharpen: true },
  view: { field: "schlieren" },
};
