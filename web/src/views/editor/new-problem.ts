/** What a problem typed from scratch starts as: in named materials, by pressure and temperature, and with no title. */
import type { PlaneProblem, Problem, TubeProblem } from "../../engine/types.ts";
import { roomTemperature as T } from "../../kit/states.ts";

const airAndWater = { phase1: { material: "air" }, phase2: { material: "water" } };

export const newTube: TubeProblem = {
  format: 2,
  domain: [0, 1],
  endTime: 0.0002,
  ...airAndWater,
  initial: { x0: 0.5, left: { alpha1: 0.5, u: 0, p: 1e6, T }, right: { alpha1: 0.5, u: 0, p: 1e5, T } },
  numerics: { cells: 200 },
};

/** The pressure is high enough that the water does not part when the surge comes back as a suction. */
export const newPipe: TubeProblem = {
  format: 2,
  domain: [0, 100],
  endTime: 0.5,
  phase1: { name: "water", material: "saturated-water", at: T },
  initial: { state: { u: 1, p: 2e6, T } },
  boundaries: { left: { reservoir: { p: 2e6, T } }, right: { fixed: { u: "max(0, 1 - t / 0.05)" } } },
  probes: [{ x: 100 }],
  numerics: { cells: 200 },
};

export const newPlane: PlaneProblem = {
  format: 2,
  domain: { x: [0, 0.1], y: [0, 0.05] },
  endTime: 0.00015,
  ...airAndWater,
  initial: { state: { alpha1: 1, u: 0, p: 1e5, T } },
  numerics: { cells: 120 },
  view: { field: "schlieren" },
};

export const newBox: PlaneProblem = {
  format: 2,
  domain: { x: [0, 0.1], y: [0, 0.05], z: [0, 0.05] },
  endTime: 0.00015,
  ...airAndWater,
  initial: {
    state: { alpha1: 1, u: 0, p: 1e5, T },
    shapes: [{ ball: { centre: [0.04, 0.025, 0.025], radius: 0.012 }, state: { alpha1: 1, u: 0, p: 5e5, T } }],
  },
  boundaries: { bottom: "wall" },
  numerics: { cells: 48 },
  view: { field: "p" },
};

export const newProblems: { name: string; about: string; problem: Problem }[] = [
  { name: "Tube", about: "Air and water, at 10 bar against 1 bar", problem: newTube },
  { name: "Pipe", about: "Water from a reservoir, and a valve that shuts", problem: newPipe },
  { name: "Plane", about: "Still air, in which to draw water and a shock", problem: newPlane },
  { name: "Box", about: "A ball of air at 5 bar, above a floor", problem: newBox },
];
