/** Moving and resizing a plane's shapes, as changes to its problem file. */
import { lengthOf } from "../../engine/mesh.ts";
import { clamp, roundedWithin } from "../../engine/numbers.ts";
import type { Outline, Pair, PlaneProblem, Shock } from "../../engine/types.ts";
import { getAt, setAt, type Path } from "../../session/json.ts";
import type { Window } from "./options.ts";

export const sizeOf = ({ x, y }: Window): number => Math.max(lengthOf(x), lengthOf(y));

/** To a round step of a few thousandths of the window, as a person would type it. */
export function rounded(window: Window, length: number): number {
  return roundedWithin({ min: 0, max: sizeOf(window), log: false }, length, 150);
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

/** The middle of a shock's front, from the box behind it. */
export function frontOf({ towards }: Shock, { box }: Outline): Pair {
  return box ? [box.x[towards === "left" ? 0 : 1], (box.y[0] + box.y[1]) / 2] : [NaN, NaN];
}

/** The nearest handle within `reach`. One that is further than the shape's middle leaves a small shape to be moved. */
export function handleNear(outline: Outline, at: Pair, reach: number): Pair | undefined {
  const handles = handlesOf(outline);
  const distance = ([x, y]: number[]) => Math.hypot(x - at[0], y - at[1]);
  const middle = [0, 1].map((k) => handles.reduce((sum, handle) => sum + handle[k], 0) / handles.length);
  return handles
    .filter((handle) => distance(handle) <= Math.min(reach, distance(middle)))
    .toSorted((a, b) => distance(a) - distance(b))
    .at(0);
}

export function covers({ disc, box }: Outline, [x, y]: Pair): boolean {
  if (disc) return Math.hypot(x - disc.centre[0], y - disc.centre[1]) <= disc.radius;
  return box !== undefined && x >= box.x[0] && x <= box.x[1] && y >= box.y[0] && y <= box.y[1];
}

/** Whether it reaches from one side of the domain to the opposite one. */
export const spansDomain = (domain: Window, { box }: Outline): boolean =>
  String(box?.x) === String(domain.x) || String(box?.y) === String(domain.y);

/** Some of every shape stays in the domain, and a band stays on the sides that it touches. */
export function moved(domain: Window, window: Window, outline: Outline, by: Pair): Outline {
  const [{ disc, box }, sides] = [outline, [domain.x, domain.y]];
  const shifted = (value: number, shift: number) => (shift === 0 ? value : rounded(window, value + shift));
  const within = (k: number, value: number) => clamp(value, sides[k][0], sides[k][1]);
  if (disc)
    return { disc: { ...disc, centre: disc.centre.map((value, k) => within(k, shifted(value, by[k]))) as Pair } };
  if (!box) return {};
  const [x, y] = [box.x, box.y].map((ends, k) => {
    const held = ends.map((end, side) => spansDomain(domain, outline) && end === sides[k][side]);
    const middle = (ends[0] + ends[1]) / 2;
    const shift = held.includes(true) ? by[k] : within(k, middle + by[k]) - middle;
    const [low, high] = ends.map((end, side) => (held[side] ? end : shifted(end, shift)));
    return low < high ? ([low, high] as Pair) : ends;
  });
  return { box: { x, y } };
}

/** With the handle at `handle` taken to `to`. No shape shrinks to nothing. */
export function resized(window: Window, { disc, box }: Outline, handle: Pair, to: Pair): Outline {
  const least = sizeOf(window) / 100;
  if (disc)
    return {
      disc: {
        ...disc,
        radius: rounded(window, Math.max(least, Math.hypot(to[0] - disc.centre[0], to[1] - disc.centre[1]))),
      },
    };
  if (!box) return {};
  const [x, y] = [box.x, box.y].map(([low, high], k): Pair => [
    handle[k] === low && to[k] !== low ? rounded(window, Math.min(to[k], high - least)) : low,
    handle[k] === high && to[k] !== high ? rounded(window, Math.max(to[k], low + least)) : high,
  ]);
  return { box: { x, y } };
}

/** "(-depth) + 0.04", into which further shifts are merged. */
function shiftedFormula(formula: string, shift: number): string {
  const [, inner = formula, before = "0"] = /^\(([^()]*)\) ([+-] [\d.e-]+)$/.exec(formula) ?? [];
  const total = Number((Number(before.replace(" ", "")) + shift).toPrecision(9));
  return `(${inner}) ${total < 0 ? "-" : "+"} ${Math.abs(total)}`;
}

/** The name of a parameter changes that parameter. Any other formula is added to, if the value that it `was` is known. */
export function withNumber(plane: PlaneProblem, path: Path, value: number, was?: number): PlaneProblem {
  const given = getAt(plane, path);
  if (typeof given === "string" && Object.hasOwn(plane.parameters ?? {}, given))
    return setAt(plane, ["parameters", given], value) as PlaneProblem;
  const isShifted = typeof given === "string" && was !== undefined;
  return setAt(plane, path, isShifted ? shiftedFormula(given, value - was) : value) as PlaneProblem;
}

/** Only the numbers that differ are written. */
export function withOutline(plane: PlaneProblem, index: number, before: Outline, after: Outline): PlaneProblem {
  const shape = ["initial", "shapes", index];
  const shock = plane.initial.shapes?.[index].shock;
  if (shock) {
    const [[was], [x]] = [before, after].map((wake) => frontOf(shock, wake));
    return x === was ? plane : withNumber(plane, [...shape, "shock", "x"], x, was);
  }
  const numbers: Path[] = before.disc
    ? [
        ["disc", "centre", 0],
        ["disc", "centre", 1],
        ["disc", "radius"],
      ]
    : ["x", "y"].flatMap((side) => [0, 1].map((end) => ["box", side, end]));
  return numbers.reduce((problem, path) => {
    const [at, was, value] = [[...shape, ...path], Number(getAt(before, path)), Number(getAt(after, path))];
    if (value === was) return problem;
    if (getAt(problem, at) !== undefined) return withNumber(problem, at, value, was);
    return setAt(problem, at.slice(0, -1), getAt(after, path.slice(0, -1))) as PlaneProblem;
  }, plane);
}
