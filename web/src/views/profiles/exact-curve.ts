import type { ExactSolution } from "../../engine/exact-types.ts";
import type { Range } from "../../kit/plot/axes.ts";

/** Where to sample the exact solution so that jumps are upright and fans smooth: it is constant everywhere else. */
export function exactPoints(
  { x0, waves }: Pick<ExactSolution, "x0" | "waves">,
  time: number,
  [from, to]: Range,
  pointsPerFan = 48,
): Float64Array {
  const hair = Math.max(1e-7 * (to - from), 1e-14 * Math.abs(x0));
  const points = [from, to];
  for (const { speeds } of waves) {
    const [left, right] = [Math.max(from, x0 + speeds[0] * time), Math.min(to, x0 + speeds[1] * time)];
    points.push(left - hair, right + hair);
    for (let i = 1; right - left > hair && i < pointsPerFan; i++)
      points.push(left + ((right - left) * i) / pointsPerFan);
  }
  return Float64Array.from(points.filter((x) => x >= from && x <= to)).sort();
}
