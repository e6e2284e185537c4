/** Adding shapes and shocks to a plane. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Lab, Pair, PlaneProblem, Shape, Shock } from "../../engine/types.ts";
import { heldAt } from "../../kit/states.ts";
import { fillings } from "./fillings.ts";
import { pointIn } from "./options.ts";
import { itemsOf, outlinesOf, type Drawn } from "./outlines.ts";
import { middleOf } from "./polygons.ts";
import { covers, frontOf, handlesOf, spansDomain, rounded } from "./shapes.ts";

/** An exact solution holds no longer, and only its start is kept. */
export function withShapes(plane: PlaneProblem, shapes: Shape[]): PlaneProblem {
  const drawn = shapes.map((shape) => (shape.state ? { ...shape, state: heldAt(shape.state, "t", 0) } : shape));
  return {
    ...plane,
    initial: { state: heldAt(plane.initial.state, "t", 0), ...(drawn.length > 0 && { shapes: drawn }) },
  };
}

/** The first of the outlines that meets the fewest shapes, bodies and probes. It may lie wholly within a band. */
export function clearest<Own extends Drawn>(lab: Lab, plane: PlaneProblem, outlines: Own[]): Own {
  const { domain, probes = [] } = plane;
  const clashes = (own: Drawn): number => {
    const points = [middleOf(handlesOf(own)), ...handlesOf(own)];
    const meets = (other: Drawn, i: number) => {
      const covered = points.filter((point) => covers(other, point)).length;
      return spansDomain(domain, other) && itemsOf(plane)[i].state
        ? covered % points.length > 0
        : covered > 0 || handlesOf(other).some((point) => covers(own, point));
    };
    return outlinesOf(lab, plane).filter(meets).length + probes.filter(({ x, y = 0 }) => covers(own, [x, y])).length;
  };
  return outlines.toSorted((a, b) => clashes(a) - clashes(b))[0];
}

/** Near the middle, and clear of the others as far as there is room. A polygon starts as a pentagon that points left. */
export function newOutline(lab: Lab, plane: PlaneProblem, kind: "disc" | "box" | "polygon", onBottom: boolean): Drawn {
  const { domain } = plane;
  const round = (point: number[]) => point.map((value) => rounded(domain, value)) as Pair;
  const size = rounded(domain, Math.min(lengthOf(domain.x), lengthOf(domain.y) * (onBottom ? 2 : 1)) / 6);
  const shares = [0.5, 0.8, 0.2];
  const places = [...(onBottom ? [0] : []), ...shares].flatMap((up) =>
    shares.map((share) => ({ disc: { centre: round(pointIn(domain, [share, up])), radius: 1.1 * size } })),
  );
  const { centre } = clearest(lab, plane, places).disc;
  const [x, y] = centre.map((middle) => round([middle - size, middle + size]));
  const corner = (angle: number) => round([centre[0] - size * Math.cos(angle), centre[1] - size * Math.sin(angle)]);
  if (kind === "polygon") return { polygon: [0, 1, 2, 3, 4].map((k) => corner(0.4 * Math.PI * k)) };
  return kind === "disc" ? { disc: { centre, radius: size } } : { box: { x, y } };
}

/** It holds the fluid that is lacking where it lands. */
export function newShape(lab: Lab, plane: PlaneProblem, kind: "disc" | "box", onBottom: boolean): Shape {
  const { state, shapes = [] } = plane.initial;
  const outline = newOutline(lab, plane, kind, onBottom);
  const centre = middleOf(handlesOf(outline));
  const around = shapes.findLast((_, i) => covers(outlinesOf(lab, plane)[i], centre))?.state ?? state;
  return { ...outline, state: fillings(lab, plane, around)[Number(around.alpha1) > 0.5 ? 1 : 0].fill() };
}

/** The side that a shock comes from must let the flow in, as a wall would not, and a ring would bring its back round. */
export function withWayIn(plane: PlaneProblem, towards: Shock["towards"]): PlaneProblem {
  if ("mesh" in plane) return plane;
  const { boundaries = {} } = plane;
  const [behind, ahead] = towards === "left" ? (["right", "left"] as const) : (["left", "right"] as const);
  const opposite = boundaries[ahead] === "periodic" ? "open" : boundaries[ahead];
  return { ...plane, boundaries: { ...boundaries, [behind]: "open", [ahead]: opposite } };
}

/** With a shock near the left side, which runs to the right. */
export function withShock(plane: PlaneProblem, mach: number): PlaneProblem {
  const shock = { x: rounded(plane.domain, pointIn(plane.domain, [0.1, 0])[0]), mach };
  return withWayIn(withShapes(plane, [...(plane.initial.shapes ?? []), { shock }]), "right");
}

/** The shock starts as far from the other side, or all that lay ahead of it would lie behind. */
export function withShockTowards(
  lab: Lab,
  plane: PlaneProblem,
  index: number,
  towards: Shock["towards"],
): PlaneProblem {
  const {
    domain,
    initial: { shapes = [] },
  } = plane;
  const { shock } = shapes[index];
  if (!shock) return plane;
  const x = rounded(domain, domain.x[0] + domain.x[1] - frontOf(shock, lab.outlines(plane)[index])[0]);
  return withWayIn(withShapes(plane, shapes.with(index, { shock: { ...shock, x, towards } })), towards);
}
