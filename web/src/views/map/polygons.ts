/** The geometry of a list of corners. */
import { clamp } from "../../engine/numbers.ts";
import type { Pair } from "../../engine/types.ts";

export const degree = Math.PI / 180;

export const minus = (a: Pair, b: Pair): Pair => [a[0] - b[0], a[1] - b[1]];
export const distance = (a: Pair, b: Pair): number => Math.hypot(...minus(a, b));
const dot = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
const cross = (a: Pair, b: Pair): number => a[0] * b[1] - a[1] * b[0];

/** Without the stray digits of binary fractions. */
export const tidy = (value: number): number => Number(value.toPrecision(10));

export const middleOf = (points: Pair[]): Pair =>
  [0, 1].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length) as Pair;

export const edgesOf = (corners: Pair[]): [Pair, Pair][] =>
  corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]);

/** A ray from a point inside crosses an odd number of edges. */
export const encloses = (corners: Pair[], at: Pair): boolean =>
  edgesOf(corners).filter(
    ([a, b]) => a[1] > at[1] !== b[1] > at[1] && cross(minus(b, a), minus(at, a)) * (b[1] - a[1]) > 0,
  ).length %
    2 ===
  1;

export function distanceToEdge([a, b]: [Pair, Pair], at: Pair): number {
  const [edge, offset] = [minus(b, a), minus(at, a)];
  const share = clamp(dot(offset, edge) / dot(edge, edge) || 0);
  return distance(offset, [share * edge[0], share * edge[1]]);
}

/** Anticlockwise about the mean of the corners. */
export function turned(corners: Pair[], degrees: number): Pair[] {
  const [middle, cos, sin] = [middleOf(corners), Math.cos(degrees * degree), Math.sin(degrees * degree)];
  return corners.map((corner) => {
    const [x, y] = minus(corner, middle);
    return [tidy(middle[0] + x * cos - y * sin), tidy(middle[1] + x * sin + y * cos)];
  });
}

/** The degrees from the line `about`-`from` anticlockwise to the line `about`-`to`. */
export function angleAt(about: Pair, from: Pair, to: Pair): number {
  const [a, b] = [minus(from, about), minus(to, about)];
  return Math.atan2(cross(a, b), dot(a, b)) / degree;
}

/** A wedge is a triangle with an acute tip, which is its first corner. Undefined for anything else. */
export function wedgeAngle(corners: Pair[] = []): number | undefined {
  const angle = corners.length === 3 ? Math.abs(angleAt(corners[0], corners[1], corners[2])) : 90;
  return angle < 90 ? angle : undefined;
}

/** The third corner moves at right angles to the base, which joins the other two. */
export function withWedgeAngle([tip, heel, top]: Pair[], degrees: number): Pair[] {
  const base = minus(heel, tip);
  const along = dot(minus(top, tip), base) / dot(base, base);
  const up = along * Math.tan(degrees * degree) * Math.sign(cross(base, minus(top, tip)));
  return [tip, heel, [tidy(tip[0] + along * base[0] - up * base[1]), tidy(tip[1] + along * base[1] + up * base[0])]];
}

/** A wedge that points to the left, with a level base and an upright back. */
export const isRamp = ([tip, heel, top, ...more]: Pair[]): boolean =>
  more.length === 0 && tip[1] === heel[1] && heel[0] === top[0] && tip[0] < heel[0] && heel[1] < top[1];
