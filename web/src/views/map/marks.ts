/** What Draw marks on the map besides the outlines, as the ends of segments. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Outline, Pair, PlaneProblem, Shock, Side } from "../../engine/types.ts";
import { getAt } from "../../session/json.ts";
import { sides } from "../../kit/purposes.ts";
import { reflected } from "./lines.ts";
import type { Window } from "./options.ts";
import { frontOf, sizeOf } from "./shapes.ts";

/** Strokes across a line at 45°, the usual sign of a wall. */
function hatched([x0, y0, x1, y1]: number[], spacing: number, size: number): number[] {
  const count = Math.min(200, Math.round(Math.hypot(x1 - x0, y1 - y0) / spacing));
  const strokes = Array.from({ length: count }, (_, k) => {
    const [x, y] = [x0 + ((k + 0.5) / count) * (x1 - x0), y0 + ((k + 0.5) / count) * (y1 - y0)];
    return [x - size, y - size, x + size, y + size];
  });
  return [x0, y0, x1, y1, ...strokes.flat()];
}

export function sideEdge({ x, y }: Window, side: Side): [Pair, Pair] {
  const k = sides.indexOf(side);
  return [0, 1].map((end) => (k < 2 ? [x[k], y[end]] : [x[end], y[k - 2]])) as [Pair, Pair];
}

/** The walls, with their images in the bottom. A side that is one only in parts has fewer strokes. An axis is none. */
export function wallEnds({ domain, boundaries = {}, geometry }: PlaneProblem): number[] {
  const { y } = domain;
  const size = sizeOf(domain) / 80;
  return sides.flatMap((side) => {
    const parts = [boundaries[side]].flat();
    const hasWall = parts.some((part) => (getAt(part, ["type"]) ?? part) === "wall");
    const isAxis = side === "bottom" && geometry && y[0] === 0;
    const ends =
      hasWall && !isAxis ? hatched(sideEdge(domain, side).flat(), (parts.length > 1 ? 8 : 2) * size, size) : [];
    return side === "bottom" ? ends : reflected(ends, y[0]);
  });
}

/** A shock's front, with arrowheads that show the way it runs. */
export function frontEnds({ domain }: PlaneProblem, shock: Shock, wake: Outline): number[] {
  const [x] = frontOf(shock, wake);
  const size = sizeOf(domain) / 60;
  const tip = x + (shock.towards === "left" ? -size : size);
  const heads = [0.25, 0.75].flatMap((share) => {
    const y = domain.y[0] + share * lengthOf(domain.y);
    return [x, y - size, tip, y, tip, y, x, y + size];
  });
  return [x, domain.y[0], x, domain.y[1], ...heads];
}
