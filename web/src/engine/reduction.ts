/** The problem in one dimension to which a plane or a box reduces, until a wave meets a side. */
import { BOX_FIELDS } from "../../generated/constants.ts";
import { asPlane, dimensionsOf, hasPolygons } from "./mesh.ts";
import type { Cells, Lab, Pair, PlaneProblem, PlaneState, Problem, Triple, TubeProblem, StatedState } from "./types.ts";

export interface Reduction {
  problem: TubeProblem;
  /** Its x is the distance from this point. Without one, it is the plane's coordinate along `axis`. */
  centre?: Pair | Triple;
  axis: number;
}

const radialCells = 1000;
const velocityKeys = [
  ["u", "u1", "u2"],
  ["v", "v1", "v2"],
  ["w", "w1", "w2"],
] as const;
const sideNames = ["left", "right", "bottom", "top", "back", "front"] as const;

/** Each side with its place on its axis, the lower one first. */
export const sidesAround = ({ domain: { x, y, z }, boundaries }: PlaneProblem) =>
  [...x, ...y, ...(z ?? [])].map((at, k) => ({ at, end: boundaries?.[sideNames[k]] ?? "open" }));

/** How far inside each side a point lies. */
export const gapsTo = (plane: PlaneProblem, point: readonly number[]): number[] =>
  sidesAround(plane).map(({ at }, k) => (k % 2 ? at - point[k >> 1] : point[k >> 1] - at));

export const isUniform = (state: PlaneState): boolean =>
  Object.values(state).every((value) => !/\b[xyz]\b/.test(String(value)));
const restsAlong = (state: PlaneState, axis: number): boolean => velocityKeys[axis].every((key) => !state[key]);

/** With the velocity along `axis` as its u. */
function inTube(state: PlaneState, axis: number): StatedState {
  const { u, u1, u2, v, v1, v2, w, w1, w2, ...others } = state;
  const [both, first, second] = velocityKeys[axis].map((key) => state[key]);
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
  const solver = lab.createSolver(plane, { cells: [radialCells, 1, 1].slice(0, dimensionsOf(plane)) as Cells });
  const { fields } = solver.snapshot();
  solver.dispose();
  const cell = plane.initial.shapes?.[0].shock?.towards === "left" ? radialCells - 1 : 0;
  const names = plane.phase2 ? BOX_FIELDS : (["rho", "u", "v", "w", "p"] as const);
  return Object.fromEntries(names.map((name) => [name, fields[name]?.[cell]]));
}

/** For one disc or ball of uniform fluid at rest, and for one straight jump across the whole domain. */
export function reductionOf(lab: Lab, problem: Problem): Reduction | undefined {
  const plane = asPlane(problem);
  if (plane?.initial.shapes?.length !== 1 || plane.sources?.gravity || hasPolygons(plane)) return undefined;
  const states = [plane.initial.shapes[0].state ?? behindShock(lab, plane), plane.initial.state];
  const sides = sidesAround(plane).map(({ end }) => end);
  if (!states.every(isUniform) || !sides.every((side) => typeof side === "string")) return undefined;
  const [{ disc, ball, box }] = lab.outlines(plane);
  const round = plane.domain.z ? ball : disc;
  const ends = sidesAround(plane).map(({ at }) => at);
  const restsAcross = (axis?: number) =>
    velocityKeys.every((_, k) => k === axis || states.every((state) => restsAlong(state, k)));

  if (round && restsAcross() && (!plane.geometry || round.centre[1] === 0)) {
    const { centre, radius } = round;
    const [inside, outside] = states.map((state) => inTube(state, 0));
    const gaps = gapsTo(plane, centre);
    const farthest = Math.hypot(...centre.map((_, k) => Math.max(gaps[2 * k], gaps[2 * k + 1])));
    // A side that cuts the disc must be a mirror through its centre.
    if (!gaps.every((gap, k) => gap >= radius || (gap === 0 && sides[k] === "wall"))) return undefined;
    const initial = { regions: [{ ...inside, until: radius }, outside] };
    const geometry = plane.geometry || ball ? "spherical" : "cylindrical";
    return {
      problem: { ...sharedWithTube(plane), geometry, domain: [0, farthest], initial, boundaries: { left: "wall" } },
      centre,
      axis: 0,
    };
  }

  const edges = box ? [...box.x, ...box.y, ...(box.z ?? [])].map((edge, k) => edge !== ends[k] && edge) : [];
  const k = edges.findIndex((edge) => edge !== false);
  const axis = k >> 1;
  if (edges.filter((edge) => edge !== false).length !== 1 || !restsAcross(axis) || (plane.geometry && axis === 1))
    return undefined;
  const [left, right] = (k % 2 === 1 ? states : states.toReversed()).map((state) => inTube(state, axis));
  return {
    problem: {
      ...sharedWithTube(plane),
      domain: [ends[2 * axis], ends[2 * axis + 1]],
      initial: { x0: Number(edges[k]), left, right },
      boundaries: { left: sides[2 * axis], right: sides[2 * axis + 1] },
    },
    axis,
  };
}
