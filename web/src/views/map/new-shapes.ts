/** Adding shapes and shocks to a plane, and what they are filled with. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Lab, Outline, Pair, PlaneProblem, PlaneState, Shape } from "../../engine/types.ts";
import { pointIn } from "./options.ts";
import { covers, handlesOf, isBand, rounded } from "./shapes.ts";

const atStart = (state: PlaneState): PlaneState =>
  Object.fromEntries(
    Object.entries(state).map(([key, value]) => [
      key,
      typeof value === "string" ? value.replace(/\bt\b/g, "0") : value,
    ]),
  );

/** An exact solution holds no longer, and only its start is kept. */
export function withShapes(plane: PlaneProblem, shapes: Shape[]): PlaneProblem {
  const drawn = shapes.map((shape) => ({ ...shape, state: atStart(shape.state) }));
  return { ...plane, initial: { state: atStart(plane.initial.state), ...(drawn.length > 0 && { shapes: drawn }) } };
}

/** What a shape can be filled with: each phase alone or, where there is one fluid, a lighter and a denser patch of it. */
export function fillings({ initial, phase1, phase2 }: PlaneProblem): { name: string; state: PlaneState }[] {
  const { state } = initial;
  if (phase2) {
    return [phase1, phase2].map((phase, k) => ({
      name: phase.name ?? ("material" in phase ? phase.material : `phase ${k + 1}`),
      state: { ...state, alpha1: k === 0 ? 1 : 0 },
    }));
  }
  const times = (value: unknown, factor: number) =>
    typeof value === "number" ? value * factor : `${factor} * (${String(value)})`;
  return [0.25, 4].map((factor) => ({
    name: factor < 1 ? "a quarter as dense" : "four times as dense",
    state: {
      ...state,
      ...(state.rho === undefined ? { T: times(state.T, 1 / factor) } : { rho: times(state.rho, factor) }),
    },
  }));
}

/** Near the middle, clear of the other shapes as far as there is room, and of the fluid that is lacking there. */
export function newShape(plane: PlaneProblem, kind: "disc" | "box", others: Outline[], onBottom: boolean): Shape {
  const { domain, initial } = plane;
  const size = rounded(domain, Math.min(lengthOf(domain.x), lengthOf(domain.y) * (onBottom ? 2 : 1)) / 6);
  const shares = [0.5, 0.8, 0.2];
  const places = [...(onBottom ? [0] : []), ...shares].flatMap((up) =>
    shares.map((across) => pointIn(domain, [across, up]).map((value) => rounded(domain, value)) as Pair),
  );
  const clashes = (centre: Pair): number => {
    const own = { disc: { centre, radius: 1.1 * size } };
    const meets = (other: Outline) => {
      const covered = [centre, ...handlesOf(own)].filter((point) => covers(other, point)).length;
      return isBand(domain, other)
        ? covered % 5 > 0
        : covered > 0 || handlesOf(other).some((point) => covers(own, point));
    };
    return others.filter(meets).length;
  };
  const [centre] = places.toSorted((a, b) => clashes(a) - clashes(b));
  const around = initial.shapes?.[others.findLastIndex((other) => covers(other, centre))]?.state ?? initial.state;
  const { state } = fillings(plane)[Number(around.alpha1) > 0.5 ? 1 : 0];
  const [x, y] = centre.map((middle): Pair => [rounded(domain, middle - size), rounded(domain, middle + size)]);
  return kind === "disc" ? { disc: { centre, radius: size }, state } : { box: { x, y }, state };
}

/**
 * With a band at the left side, in the state behind a shock that runs into what lies there. That side then lets the flow
 * in, as a wall would not. Throws where there is no such shock.
 */
export function withShock(lab: Lab, plane: PlaneProblem, mach: number): PlaneProblem {
  const { domain, initial, boundaries = {} } = plane;
  const front = rounded(domain, pointIn(domain, [0.1, 0])[0]);
  const states = Array.from({ length: 41 }, (_, k) =>
    lab.behindShock(plane, [front + 1e-3 * lengthOf(domain.x), pointIn(domain, [0, (k + 0.5) / 41])[1]], mach),
  );
  const behind = Object.entries(states[20]).map(
    ([key, value]) => [key as keyof PlaneState, Number(Number(value).toPrecision(9))] as const,
  );
  const differs = (other: PlaneState) =>
    behind.some(([key, value]) => Math.abs(Number(other[key]) - value) > 0.01 * Math.abs(value));
  if (states.some(differs))
    throw new Error("A shock starts near the left side, and needs the same fluid there from the bottom to the top.");
  const right = boundaries.right === "periodic" ? "open" : boundaries.right;
  const shapes = [
    ...(initial.shapes ?? []),
    { box: { x: [domain.x[0], front] as Pair }, state: Object.fromEntries(behind) },
  ];
  return { ...withShapes(plane, shapes), boundaries: { ...boundaries, left: "open", right } };
}
