/** Adding shapes and shocks to a plane. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Lab, Outline, Pair, PlaneProblem, Shape, Shock } from "../../engine/types.ts";
import { heldAt } from "../../kit/states.ts";
import { fillings } from "./fillings.ts";
import { pointIn } from "./options.ts";
import { covers, frontOf, handlesOf, spansDomain, rounded } from "./shapes.ts";

/** An exact solution holds no longer, and only its start is kept. */
export function withShapes(plane: PlaneProblem, shapes: Shape[]): PlaneProblem {
  const drawn = shapes.map((shape) => (shape.state ? { ...shape, state: heldAt(shape.state, "t", 0) } : shape));
  return {
    ...plane,
    initial: { state: heldAt(plane.initial.state, "t", 0), ...(drawn.length > 0 && { shapes: drawn }) },
  };
}

/** Near the middle, clear of the other shapes as far as there is room, and of the fluid that is lacking there. */
export function newShape(lab: Lab, plane: PlaneProblem, kind: "disc" | "box", onBottom: boolean): Shape {
  const { domain, initial } = plane;
  const others = lab.outlines(plane);
  const size = rounded(domain, Math.min(lengthOf(domain.x), lengthOf(domain.y) * (onBottom ? 2 : 1)) / 6);
  const shares = [0.5, 0.8, 0.2];
  const places = [...(onBottom ? [0] : []), ...shares].flatMap((up) =>
    shares.map((share) => pointIn(domain, [share, up]).map((value) => rounded(domain, value)) as Pair),
  );
  const clashes = (centre: Pair): number => {
    const own = { disc: { centre, radius: 1.1 * size } };
    const meets = (other: Outline, i: number) => {
      const covered = [centre, ...handlesOf(own)].filter((point) => covers(other, point)).length;
      return spansDomain(domain, other) && !initial.shapes?.[i].shock
        ? covered % 5 > 0
        : covered > 0 || handlesOf(other).some((point) => covers(own, point));
    };
    return others.filter(meets).length;
  };
  const [centre] = places.toSorted((a, b) => clashes(a) - clashes(b));
  const around = initial.shapes?.[others.findLastIndex((other) => covers(other, centre))]?.state ?? initial.state;
  const state = fillings(lab, plane, around)[Number(around.alpha1) > 0.5 ? 1 : 0].fill();
  const [x, y] = centre.map((middle): Pair => [rounded(domain, middle - size), rounded(domain, middle + size)]);
  return kind === "disc" ? { disc: { centre, radius: size }, state } : { box: { x, y }, state };
}

/** The side that a shock comes from must let the flow in, as a wall would not, and a ring would bring its back round. */
function withWayIn(plane: PlaneProblem, towards: Shock["towards"]): PlaneProblem {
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
