/** Moving and resizing a plane's shapes and bodies, as changes to its problem file. */
import { lengthOf } from "../../engine/mesh.ts";
import { clamp, roundedWithin } from "../../engine/numbers.ts";
import type { Outline, Pair, PlaneProblem, Shock } from "../../engine/types.ts";
import { getAt, setAt, type Path } from "../../session/json.ts";
import type { Window } from "./options.ts";
import { itemsOf, pathOf, type Drawn } from "./outlines.ts";
import { isParameter, withParameter } from "./parameters.ts";
import { distance, distanceToEdge, edgesOf, encloses, middleOf, tidy } from "./polygons.ts";

export const sizeOf = ({ x, y }: Window): number => Math.max(lengthOf(x), lengthOf(y));

/** To a round step of a few thousandths of the window, as a person would type it. */
export function rounded(window: Window, length: number): number {
  return roundedWithin({ min: 0, max: sizeOf(window), log: false }, length, 150);
}

/** The points by which a shape is resized: four on a disc's rim, the middles of a box's sides, and all corners. */
export function handlesOf({ disc, box, polygon = [] }: Drawn): Pair[] {
  if (disc)
    return [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ].map(([a, b]) => [disc.centre[0] + a * disc.radius, disc.centre[1] + b * disc.radius]);
  if (!box) return polygon;
  const [xs, ys] = [box.x, box.y].map(([low, high]) => [low, (low + high) / 2, high]);
  return xs.flatMap((x) => ys.map((y): Pair => [x, y])).toSpliced(4, 1);
}

/** Of a box or a polygon, in their order round it. */
export const cornersOf = ({ box, polygon = [] }: Drawn): Pair[] =>
  box ? [0, 1, 2, 3].map((k) => [box.x[((k + 1) >> 1) % 2], box.y[k >> 1]]) : polygon;

/** The knob by which an outline is turned: above it, or below it where there is no room. */
export function knobOf(window: Window, outline: Drawn): Pair {
  const corners = cornersOf(outline);
  const [heights, gap] = [corners.map(([, y]) => y), sizeOf(window) / 12];
  const [above, below] = [Math.max(...heights) + gap, Math.min(...heights) - gap];
  const y = above < window.y[1] || below < window.y[0] ? above : below;
  return [clamp(middleOf(corners)[0], ...window.x), clamp(y, ...window.y)];
}

/** The middle of a shock's front, from the box behind it. */
export function frontOf({ towards }: Shock, { box }: Outline): Pair {
  return box ? [box.x[towards === "left" ? 0 : 1], (box.y[0] + box.y[1]) / 2] : [NaN, NaN];
}

/** The nearest handle within `reach`. One that is further than the shape's middle leaves a small shape to be moved. */
export function handleNear(handles: Pair[], middle: Pair, at: Pair, reach: number): Pair | undefined {
  return handles
    .filter((handle) => distance(handle, at) <= Math.min(reach, distance(middle, at)))
    .toSorted((a, b) => distance(a, at) - distance(b, at))
    .at(0);
}

/** A polygon may be too thin to hit, so its edges count from `reach` away. */
export function covers({ disc, box, polygon }: Drawn, at: Pair, reach = 0): boolean {
  if (disc) return distance(at, disc.centre) <= disc.radius;
  if (polygon) return encloses(polygon, at) || edgesOf(polygon).some((edge) => distanceToEdge(edge, at) <= reach);
  return box !== undefined && [box.x, box.y].every(([low, high], k) => at[k] >= low && at[k] <= high);
}

/** Whether it reaches from one side of the domain to the opposite one. */
export const spansDomain = (domain: Window, { box }: Outline): boolean =>
  String(box?.x) === String(domain.x) || String(box?.y) === String(domain.y);

/** It keeps its form. Brought down to within a hair of the bottom, it lands there, and leaves no narrow gap. */
function movedCorners(domain: Window, window: Window, corners: Pair[], by: Pair): Pair[] {
  const middle = middleOf(corners);
  const [dx, dy] = [domain.x, domain.y].map(([low, high], k) =>
    rounded(window, clamp(by[k], Math.min(0, low - middle[k]), Math.max(0, high - middle[k]))),
  );
  const lowest = Math.min(...corners.map(([, y]) => y));
  const lands = dy < 0 && Math.abs(lowest + dy - domain.y[0]) < 0.008 * sizeOf(window);
  const shift = [dx, lands ? domain.y[0] - lowest : dy];
  return corners.map((corner) => corner.map((value, k) => (shift[k] === 0 ? value : tidy(value + shift[k]))) as Pair);
}

/** Some of every shape stays in the domain, and a band stays on the sides that it touches. */
export function moved(domain: Window, window: Window, outline: Drawn, by: Pair): Drawn {
  if (outline.polygon) return { polygon: movedCorners(domain, window, outline.polygon, by) };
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
export function resized(window: Window, { disc, box, polygon }: Drawn, handle: Pair, to: Pair): Drawn {
  if (polygon) {
    const taken = to.map((value, k) => (value === handle[k] ? value : rounded(window, value))) as Pair;
    return { polygon: polygon.map((corner) => (corner === handle ? taken : corner)) };
  }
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
  const [, inner = formula, before = "0"] = /^\(([^?<>=&|]*)\) ([+-] [\d.e-]+)$/.exec(formula) ?? [];
  const total = Number((Number(before.replace(" ", "")) + shift).toPrecision(9));
  return `(${inner}) ${total < 0 ? "-" : "+"} ${Math.abs(total)}`;
}

/** The name of a parameter changes that parameter. Any other formula is added to, if the value that it `was` is known. */
export function withNumber(plane: PlaneProblem, path: Path, value: number, was?: number): PlaneProblem {
  const given = getAt(plane, path);
  if (isParameter(plane, given)) return withParameter(plane, given, value);
  const isShifted = typeof given === "string" && was !== undefined;
  return setAt(plane, path, isShifted ? shiftedFormula(given, value - was) : value) as PlaneProblem;
}

/** Only the numbers that differ are written. A box that has been turned becomes a polygon. */
export function withOutline(plane: PlaneProblem, index: number, before: Drawn, after: Drawn): PlaneProblem {
  const shape = pathOf(plane, index);
  const { shock, state } = itemsOf(plane)[index];
  if (after.polygon && !before.polygon) return setAt(plane, shape, { ...after, state }) as PlaneProblem;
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
    : (
        before.polygon?.map((_, i) => ["polygon", i]) ?? [
          ["box", "x"],
          ["box", "y"],
        ]
      ).flatMap((pair) => [0, 1].map((k) => [...pair, k]));
  return numbers.reduce((problem, path) => {
    const [at, was, value] = [[...shape, ...path], Number(getAt(before, path)), Number(getAt(after, path))];
    if (value === was) return problem;
    if (getAt(problem, at) !== undefined) return withNumber(problem, at, value, was);
    return setAt(problem, at.slice(0, -1), getAt(after, path.slice(0, -1))) as PlaneProblem;
  }, plane);
}
