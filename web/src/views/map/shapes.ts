/** Drawing on a plane, as changes to its problem file. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Lab, Outline, Pair, PlaneProblem, PlaneState, Shape } from "../../engine/types.ts";
import { getAt, setAt, type Path } from "../../session/json.ts";

/** The fraction of the phase that a pure fluid lacks. */
const trace = 1e-6;

/** To a round step of a few thousandths of the domain, as a person would type it. */
export function rounded({ domain }: PlaneProblem, length: number): number {
  const step = 10 ** Math.floor(Math.log10(Math.max(lengthOf(domain.x), lengthOf(domain.y)) / 150));
  return Number((Math.round(length / step) * step).toPrecision(12));
}

/** The points by which a shape is resized: four on a disc's rim, or the middles of a box's sides and its corners. */
export function handlesOf({ disc, box }: Outline): Pair[] {
  if (disc)
    return [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ].map(([a, b]) => [disc.centre[0] + a * disc.radius, disc.centre[1] + b * disc.radius]);
  if (!box) return [];
  const [xs, ys] = [box.x, box.y].map(([low, high]) => [low, (low + high) / 2, high]);
  return xs.flatMap((x) => ys.map((y): Pair => [x, y])).toSpliced(4, 1);
}

export function covers({ disc, box }: Outline, [x, y]: Pair): boolean {
  if (disc) return Math.hypot(x - disc.centre[0], y - disc.centre[1]) <= disc.radius;
  return box !== undefined && x >= box.x[0] && x <= box.x[1] && y >= box.y[0] && y <= box.y[1];
}

/** A band stays one, and some of every shape stays in the domain. */
export function moved(plane: PlaneProblem, { disc, box }: Outline, by: Pair): Outline {
  const sides = [plane.domain.x, plane.domain.y];
  const shifted = (k: number, value: number, shift = by[k]) => (shift === 0 ? value : rounded(plane, value + shift));
  const within = (k: number, value: number) => Math.max(sides[k][0], Math.min(sides[k][1], value));
  if (disc) return { disc: { ...disc, centre: disc.centre.map((value, k) => within(k, shifted(k, value))) as Pair } };
  if (!box) return {};
  const [x, y] = [box.x, box.y].map((ends, k) => {
    const middle = (ends[0] + ends[1]) / 2;
    return String(ends) === String(sides[k])
      ? ends
      : (ends.map((end) => shifted(k, end, within(k, middle + by[k]) - middle)) as Pair);
  });
  return { box: { x, y } };
}

/** With the handle at `handle` taken to `to`. No shape shrinks to nothing. */
export function resized(plane: PlaneProblem, { disc, box }: Outline, handle: Pair, to: Pair): Outline {
  const least = Math.max(lengthOf(plane.domain.x), lengthOf(plane.domain.y)) / 100;
  if (disc)
    return {
      disc: {
        ...disc,
        radius: rounded(plane, Math.max(least, Math.hypot(to[0] - disc.centre[0], to[1] - disc.centre[1]))),
      },
    };
  if (!box) return {};
  const [x, y] = [box.x, box.y].map(([low, high], k): Pair => [
    handle[k] === low && to[k] !== low ? rounded(plane, Math.min(to[k], high - least)) : low,
    handle[k] === high && to[k] !== high ? rounded(plane, Math.max(to[k], low + least)) : high,
  ]);
  return { box: { x, y } };
}

/** Only the numbers that differ are written. One that was the name of a parameter changes that parameter. */
export function withOutline(plane: PlaneProblem, index: number, before: Outline, after: Outline): PlaneProblem {
  const numbers: Path[] = before.disc
    ? [
        ["disc", "centre", 0],
        ["disc", "centre", 1],
        ["disc", "radius"],
      ]
    : ["x", "y"].flatMap((side) => [0, 1].map((end) => ["box", side, end]));
  return numbers.reduce((problem, path) => {
    const [at, value] = [["initial", "shapes", index, ...path], getAt(after, path)];
    if (value === getAt(before, path)) return problem;
    const given = getAt(problem, at);
    if (given === undefined) return setAt(problem, at.slice(0, -1), getAt(after, path.slice(0, -1))) as PlaneProblem;
    const isParameter = typeof given === "string" && Object.hasOwn(problem.parameters ?? {}, given);
    return setAt(problem, isParameter ? ["parameters", given] : at, value) as PlaneProblem;
  }, plane);
}

const atStart = (state: PlaneState): PlaneState => Object.fromEntries(Object.entries(state).map(([key, value]) => [key, typeof value === "string" ? value.replace(/\bt\b/g, "0") : value]));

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
      state: { ...state, alpha1: k === 0 ? 1 - trace : trace },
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

/** Of the fluid that the background lacks, at a place that no other shape covers if there is one. */
export function newShape(plane: PlaneProblem, kind: "disc" | "box", others: Outline[], onBottom: boolean): Shape {
  const { x, y } = plane.domain;
  const size = rounded(plane, Math.min(lengthOf(x), lengthOf(y) * (onBottom ? 2 : 1)) / 6);
  const places = [0.5, 0.75, 0.25].map((share): Pair => [
    rounded(plane, x[0] + share * lengthOf(x)),
    onBottom ? y[0] : rounded(plane, (y[0] + y[1]) / 2),
  ]);
  const centre = places.find((place) => !others.some((other) => covers(other, place))) ?? places[0];
  const { state } = fillings(plane)[Number(plane.initial.state.alpha1) > 0.5 ? 1 : 0];
  const [across, up] = centre.map((middle): Pair => [rounded(plane, middle - size), rounded(plane, middle + size)]);
  return kind === "disc" ? { disc: { centre, radius: size }, state } : { box: { x: across, y: up }, state };
}

/** A band at the left side, in the state behind a shock that runs into what lies there. Throws if there is none. */
export function newShock(lab: Lab, plane: PlaneProblem, mach: number): Shape {
  const { x, y } = plane.domain;
  const front = rounded(plane, x[0] + 0.1 * lengthOf(x));
  const behind = lab.behindShock(plane, [front + 1e-3 * lengthOf(x), (y[0] + y[1]) / 2], mach);
  const state = Object.fromEntries(
    Object.entries(behind).map(([key, value]) => [key, Number(Number(value).toPrecision(9))]),
  );
  return { box: { x: [x[0], front] }, state };
}
