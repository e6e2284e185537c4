/** The problem in one dimension to which a plane reduces, until a wave meets a side. */
import { PLANE_FIELDS } from "../../generated/constants.ts";
import { asPlane, dimensionsOf, hasPolygons } from "./mesh.ts";
import type { Lab, Pair, PlaneProblem, PlaneState, Problem, TubeProblem, StatedState } from "./types.ts";

export interface Reduction {
  problem: TubeProblem;
  /** Its x is the distance from this point. Without one, it is the plane's coordinate along `axis`. */
  centre?: Pair;
  axis: 0 | 1;
}

const radialCells = 1000;
const velocityKeys = [
  ["u", "u1", "u2"],
  ["v", "v1", "v2"],
] as const;

export const isUniform = (state: PlaneState): boolean =>
  Object.values(state).every((value) => !/\b[xy]\b/.test(String(value)));
const restsAlong = (state: PlaneState, axis: number): boolean => velocityKeys[axis].every((key) => !state[key]);

/** With the velocity along `axis` as its u. */
function inTube({ u, u1, u2, v, v1, v2, ...others }: PlaneState, axis: number): StatedState {
  const [both, first, second] = axis === 0 ? [u, u1, u2] : [v, v1, v2];
  return first === undefined && second === undefined
    ? { ...others, u: both ?? 0 }
    : { ...others, u1: first ?? both, u2: second ?? both };
}

function sharedWithTube(plane: PlaneProblem): Omit<TubeProblem, "domain" | "initial"> {
  const { units, parameters, endTime, phase1, phase2, sources, numerics } = plane;
  return {
    units,
    parameters,
    endTime,
    phase1,
    phase2,
    sources: { ...sources, gravity: undefined },
    numerics: { ...numerics, cells: radialCells, order: 2 },
  };
}

/** The state behind a plane's only shape, a shock, as the cell at the side that it comes from has it. */
function behindShock(lab: Lab, plane: PlaneProblem): PlaneState {
  const solver = lab.createSolver(plane, { cells: [radialCells, 1] });
  const { fields } = solver.snapshot();
  solver.dispose();
  const cell = plane.initial.shapes?.[0].shock?.towards === "left" ? radialCells - 1 : 0;
  const names = plane.phase2 ? PLANE_FIELDS : (["rho", "u", "v", "p"] as const);
  return Object.fromEntries(names.map((name) => [name, fields[name]?.[cell]]));
}

/** For one disc of uniform fluid at rest, and for one straight jump across the whole domain. */
export function reductionOf(lab: Lab, problem: Problem): Reduction | undefined {
  const plane = dimensionsOf(problem) === 2 ? asPlane(problem) : undefined;
  if (plane?.initial.shapes?.length !== 1 || plane.sources?.gravity || hasPolygons(plane)) return undefined;
  const states = [plane.initial.shapes[0].state ?? behindShock(lab, plane), plane.initial.state];
  const sides = (["left", "right", "bottom", "top"] as const).map((side) => plane.boundaries?.[side] ?? "open");
  if (!states.every(isUniform) || !sides.every((side) => typeof side === "string")) return undefined;
  const [{ disc, box }] = lab.outlines(plane);
  const { x, y } = plane.domain;
  const rests = (axis: number) => states.every((state) => restsAlong(state, axis));

  if (disc && rests(0) && rests(1) && (!plane.geometry || disc.centre[1] === 0)) {
    const { centre, radius } = disc;
    const [inside, outside] = states.map((state) => inTube(state, 0));
    const farthest = Math.max(...x.flatMap((a) => y.map((b) => Math.hypot(a - centre[0], b - centre[1]))));
    // A side that cuts the disc must be a mirror through its centre.
    const gaps = [centre[0] - x[0], x[1] - centre[0], centre[1] - y[0], y[1] - centre[1]];
    if (!gaps.every((gap, k) => gap >= radius || (gap === 0 && sides[k] === "wall"))) return undefined;
    const initial = { regions: [{ ...inside, until: radius }, outside] };
    const geometry = plane.geometry ? "spherical" : "cylindrical";
    return {
      problem: { ...sharedWithTube(plane), geometry, domain: [0, farthest], initial, boundaries: { left: "wall" } },
      centre,
      axis: 0,
    };
  }

  const edges = box ? [...box.x, ...box.y].map((edge, k) => edge !== [...x, ...y][k] && edge) : [];
  const k = edges.findIndex((edge) => edge !== false);
  const axis = k < 2 ? 0 : 1;
  if (edges.filter((edge) => edge !== false).length !== 1 || !rests(1 - axis) || (plane.geometry && axis === 1))
    return undefined;
  const [left, right] = (k % 2 === 1 ? states : states.toReversed()).map((state) => inTube(state, axis));
  return {
    problem: {
      ...sharedWithTube(plane),
      domain: [x, y][axis],
      initial: { x0: Number(edges[k]), left, right },
      boundaries: { left: sides[2 * axis], right: sides[2 * axis + 1] },
    },
    axis,
  };
}
