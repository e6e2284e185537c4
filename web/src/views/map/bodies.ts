/** Adding and removing solid bodies, and keeping a wedge's angle a parameter while it is reshaped. */
import { lengthOf } from "../../engine/mesh.ts";
import { roundedTo } from "../../engine/numbers.ts";
import type { Body, Lab, Pair, PlaneProblem } from "../../engine/types.ts";
import { getAt, setAt } from "../../session/json.ts";
import { clearest, newOutline, withShapes } from "./new-shapes.ts";
import { pointIn } from "./options.ts";
import { itemsOf, outlinesOf, pathOf, shapeCount, type Drawn } from "./outlines.ts";
import { freeName, withoutUnused, withParameter } from "./parameters.ts";
import { degree, isRamp, tidy, wedgeAngle, withWedgeAngle } from "./polygons.ts";
import { rounded, withOutline } from "./shapes.ts";

export type BodyKind = "disc" | "box" | "wedge" | "polygon";

const firstAngle = 15;

/** The y of a ramp's third corner. */
const heightFormula = ([tip, heel]: Pair[], angle: string): string =>
  `${tip[1] === 0 ? "" : `${tip[1]} + `}${tidy(heel[0] - tip[0])} * tan(${angle} * pi / 180)`;

/** The parameter that is the angle of this ramp, if there is one. */
function angleName(plane: PlaneProblem, index: number, { polygon }: Drawn): string | undefined {
  const name = /tan\((\w+) \* pi \/ 180\)/.exec(String(itemsOf(plane)[index].polygon?.[2][1]))?.[1];
  const value = Number(name && plane.parameters?.[name]);
  return polygon && isRamp(polygon) && Math.abs(value - Number(wedgeAngle(polygon))) < 1e-3 ? name : undefined;
}

/** An exact solution holds no longer, which `withShapes` sees to. */
const withBodies = (plane: PlaneProblem, bodies: Body[]): PlaneProblem => ({
  ...withShapes(plane, plane.initial.shapes ?? []),
  bodies: bodies.length > 0 ? bodies : undefined,
});

/** It stands on the bottom, which becomes a wall if it was open. It is short enough to leave room above it at 45°. */
function withWedge(lab: Lab, plane: PlaneProblem): PlaneProblem {
  const { domain, bodies = [], boundaries = {} } = plane;
  const length = rounded(domain, Math.min(0.4 * lengthOf(domain.x), 0.6 * lengthOf(domain.y)));
  const places = [0.3, 0.6, 0.05].map((share) => {
    const [tip, y] = [rounded(domain, pointIn(domain, [share, 0])[0]), domain.y[0]];
    const heel = tidy(tip + length);
    const top = y + length * Math.tan(firstAngle * degree);
    return {
      polygon: [
        [tip, y],
        [heel, y],
        [heel, top],
      ] as Pair[],
    };
  });
  const [{ polygon }, name] = [clearest(lab, plane, places), freeName(plane, "angle")];
  const wedge: Body = { polygon: [polygon[0], polygon[1], [polygon[1][0], heightFormula(polygon, name)]] };
  const bottom = (boundaries.bottom ?? "open") === "open" ? "wall" : boundaries.bottom;
  return {
    ...withBodies(withParameter(plane, name, firstAngle), [...bodies, wedge]),
    boundaries: { ...boundaries, bottom },
  };
}

export const withBody = (lab: Lab, plane: PlaneProblem, kind: BodyKind, onBottom: boolean): PlaneProblem =>
  kind === "wedge"
    ? withWedge(lab, plane)
    : withBodies(plane, [...(plane.bodies ?? []), newOutline(lab, plane, kind, onBottom)]);

/** Without a shape or a body. */
export function withoutItem(lab: Lab, plane: PlaneProblem, index: number): PlaneProblem {
  const {
    bodies = [],
    initial: { shapes = [] },
  } = plane;
  const rest =
    index < shapes.length
      ? withShapes(plane, shapes.toSpliced(index, 1))
      : withBodies(plane, bodies.toSpliced(index - shapeCount(plane), 1));
  return withoutUnused(rest, angleName(plane, index, outlinesOf(lab, plane)[index]));
}

/** As `withOutline`. A ramp that stays one keeps its angle as a parameter, and one that does not gives that up. */
export function reshaped(lab: Lab, plane: PlaneProblem, index: number, after: Drawn): PlaneProblem {
  const before = outlinesOf(lab, plane)[index];
  const [changed, name, { polygon }] = [
    withOutline(plane, index, before, after),
    angleName(plane, index, before),
    after,
  ];
  if (!name || !polygon || changed === plane) return changed;
  const withHeight = (y: number | string) =>
    setAt(changed, [...pathOf(plane, index), "polygon", 2, 1], y) as PlaneProblem;
  if (!isRamp(polygon)) return withoutUnused(withHeight(tidy(polygon[2][1])), name);
  const [was, angle] = [Number(getAt(plane, ["parameters", name])), Number(wedgeAngle(polygon))];
  return withParameter(
    withHeight(heightFormula(polygon, name)),
    name,
    Math.abs(angle - was) < 1e-3 ? was : roundedTo(angle, 0.1),
  );
}

export function withAngle(lab: Lab, plane: PlaneProblem, index: number, degrees: number): PlaneProblem {
  if (!(degrees > 0 && degrees < 90)) throw new Error("The angle must lie between 0° and 90°.");
  const outline = outlinesOf(lab, plane)[index];
  const name = angleName(plane, index, outline);
  return name
    ? withParameter(plane, name, degrees)
    : reshaped(lab, plane, index, { polygon: withWedgeAngle(outline.polygon ?? [], degrees) });
}
