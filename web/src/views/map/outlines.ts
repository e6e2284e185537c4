/** What Draw can choose by its place: the shapes in the order of their painting, and then the bodies. */
import { clamp } from "../../engine/numbers.ts";
import type { Body, Lab, Outline, Pair, PlaneProblem, Shape, Value } from "../../engine/types.ts";
import type { Path } from "../../session/json.ts";

/** An outline in numbers. One that a formula `where` gives has no key. */
export interface Drawn extends Outline {
  polygon?: Pair[];
}

export const shapeCount = ({ initial }: PlaneProblem): number => initial.shapes?.length ?? 0;

export const itemsOf = ({ initial: { shapes = [] }, bodies = [] }: PlaneProblem): Shape[] => [...shapes, ...bodies];

export const pathOf = (plane: PlaneProblem, index: number): Path =>
  index < shapeCount(plane) ? ["initial", "shapes", index] : ["bodies", index - shapeCount(plane)];

/** Formulas are the module's to work out, which it does for the centre of a disc. */
function workedOut(lab: Lab, { parameters }: PlaneProblem, centre: Pair<Value>): Pair {
  if (centre.every((value) => typeof value === "number")) return centre as Pair;
  const state = { rho: 1, u: 0, p: 1 };
  const [{ disc }] = lab.outlines({
    parameters,
    domain: { x: [0, 1], y: [0, 1] },
    endTime: 1,
    phase1: { eos: { type: "ideal", gamma: 2 } },
    initial: { state, shapes: [{ disc: { centre, radius: 1 }, state }] },
    numerics: { cells: 1 },
  });
  return disc?.centre ?? [NaN, NaN];
}

/** As for a shape, a box is cut to the domain. */
function outlineOf(lab: Lab, plane: PlaneProblem, { disc, box, polygon }: Body): Drawn {
  const numbers = (pair: Pair<Value>) => workedOut(lab, plane, pair);
  if (polygon) return { polygon: polygon.map(numbers) };
  if (disc) return { disc: { centre: numbers(disc.centre), radius: numbers([disc.radius, 0])[0] } };
  if (!box) return {};
  const [x, y] = (["x", "y"] as const).map((axis) => {
    const ends = plane.domain[axis];
    return numbers(box[axis] ?? ends).map((end) => clamp(end, ...ends)) as Pair;
  });
  return { box: { x, y } };
}

const known = new WeakMap<PlaneProblem, Drawn[]>();

/** In the order of `itemsOf`. */
export function outlinesOf(lab: Lab, plane: PlaneProblem): Drawn[] {
  let outlines = known.get(plane);
  if (!outlines) {
    const ofShapes = lab.outlines(plane);
    outlines = itemsOf(plane).map((item, i) => (!item.polygon && ofShapes.at(i)) || outlineOf(lab, plane, item));
    known.set(plane, outlines);
  }
  return outlines;
}
