/** The plane through a box, or through a mesh of solids, that the map and the profiles show. */
import { asPlane } from "../engine/mesh.ts";
import { clamp } from "../engine/numbers.ts";
import type { FullProblem, Lab, Pair, Triple } from "../engine/types.ts";
import { pageOptions } from "./page-options.ts";
import type { Session } from "./session.ts";

export const axisNames = ["x", "y", "z"] as const;
export type AxisName = (typeof axisNames)[number];

export interface Slice {
  normal: AxisName;
  at: number;
}

export type Space = Record<AxisName, Pair>;

/** The domain, if it has three dimensions. */
export function spaceOf(problem: FullProblem): Space | undefined {
  const { x, y, z } = asPlane(problem)?.domain ?? {};
  return x && y && z && { x, y, z };
}

/** The axes that run across a map and up it. */
export const axesIn = (slice?: Slice): Pair<AxisName> =>
  axisNames.filter((name) => name !== (slice?.normal ?? "z")) as Pair<AxisName>;

/** A point of a map, in the problem's coordinates. */
export const placeOn = (slice: Slice | undefined, point: Pair): Pair | Triple =>
  slice ? (point.toSpliced(axisNames.indexOf(slice.normal), 0, slice.at) as Triple) : point;

/** As an attribute has it: `z=0.5`. */
export const sliceText = ({ normal, at }: Slice): string => `${normal}=${at}`;

/** Undefined unless the text names a plane that meets the domain. */
export function readSlice(text: string, space: Space): Slice | undefined {
  const [, name, number] = /^\s*([xyz])\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  const [normal, at] = [axisNames.find((known) => known === name), Number(number)];
  return normal && at >= space[normal][0] && at <= space[normal][1] ? { normal, at } : undefined;
}

/** As the problem's `view` has it, or through the first ball, or else through the middle. */
export function usualSlice(lab: Lab, problem: FullProblem, space: Space, wanted?: AxisName): Slice {
  const stated = asPlane(problem)?.view?.slice ?? {};
  const normal = wanted ?? axisNames.find((name) => name in stated) ?? "z";
  const [low, high] = space[normal];
  const ofBall = () => lab.outlines(problem).find(({ ball }) => ball)?.ball?.centre[axisNames.indexOf(normal)];
  return { normal, at: clamp(stated[normal] ?? ofBall() ?? (low + high) / 2, low, high) };
}

/** Undefined in a tube or a plane. */
export function sliceOf({ lab, options, problem }: Session): Slice | undefined {
  const space = spaceOf(problem);
  return space && (readSlice(options.of(pageOptions).value.slice ?? "", space) ?? usualSlice(lab, problem, space));
}
