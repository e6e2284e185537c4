/** The pressure along the bodies, from the cells beside them, against x. */
import { asPlane } from "../../engine/mesh.ts";
import { gridOf } from "../../kit/plane/grid.ts";
import type { Edge } from "../../kit/plane/tiling.ts";
import { surfacesOf } from "../../kit/plane/walls.ts";
import { shownShocks } from "../../kit/plane/wedge.ts";
import { dashes, type Figure, type Series } from "../../kit/plot/figure.ts";
import { placeAxis, quantityAxis, timeText } from "../../kit/units.ts";
import type { Run } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";

/** One point to a cell, in the middle of its part of the wall, and then a gap. */
function pointsOn(edges: Edge[]): { x: number; cell: number }[] {
  const firsts = edges.flatMap(({ cell }, k) => (cell === edges[k - 1]?.cell ? [] : k));
  const points = firsts.map((first, k) => {
    const last = (firsts.at(k + 1) ?? edges.length) - 1;
    return { x: (edges[first].from[0] + edges[last].to[0]) / 2, cell: edges[first].cell };
  });
  return [...points, { x: points[points.length - 1].x, cell: NaN }];
}

export function surfaceFigures(session: Session, { problem, frame }: Run): Figure[] {
  const plane = asPlane(problem);
  if (!plane || plane.domain.z || !frame) return [];
  const grid = gridOf(session.lab, plane, frame);
  const points = surfacesOf(plane, grid).flatMap(pointsOn);
  if (points.length === 0) return [];
  const { alpha1, p1, p2 } = frame.fields;
  const mixed = (alpha: number, first: number, second: number) => alpha * first + (1 - alpha) * second;
  const x = points.map((point) => point.x);
  const y = points.map(({ cell }) => mixed(alpha1[cell], p1[cell], p2[cell]));
  const series: Series[] = [{ label: "Computed", x, y, color: "accent" }];

  // Phases that exchange nothing keep their fractions, so the mixture's pressure needs a shock of each.
  const [first, second] = shownShocks(session, plane, grid);
  const other = first?.phase ? second : first;
  if (other?.shocks.length && first.shocks.length > 0) {
    const levels = first.shocks.map(({ p }, k) => mixed(alpha1[0], p, other.shocks[k].p));
    series.push({
      label: "Exact",
      x: first.shocks.flatMap(({ tip, end }) => [tip[0], end[0], end[0]]),
      y: levels.flatMap((p) => [p, p, NaN]),
      color: "text",
      width: 1.4,
      dash: dashes[1],
    });
  }
  const ends = [Math.min, Math.max].map((pick) => x.reduce((a, b) => pick(a, b)));
  const margin = 0.03 * (ends[1] - ends[0] || plane.domain.x[1] - plane.domain.x[0]);
  return [
    {
      title: "Pressure on the bodies",
      subtitle: `t = ${timeText(problem, frame.time)}`,
      x: placeAxis(problem, [ends[0] - margin, ends[1] + margin]),
      y: quantityAxis(problem, "p"),
      series,
    },
  ];
}
