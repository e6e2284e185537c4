/** The exact shocks of a wedge or a cone, as lines on the map and in words. */
import type { Grid } from "../../kit/plane/grid.ts";
import { liesOnSide } from "../../kit/plane/walls.ts";
import type { WedgeShocks } from "../../kit/plane/wedge.ts";
import type { Label, Segments } from "../../kit/plot/figure.ts";
import { reflected } from "./lines.ts";

const degrees = (angle: number): string => `${((180 / Math.PI) * angle).toFixed(1)}°`;

/** A shock is straight at least as far as the normal from its face's end, where the flow may turn again. */
export function shockMarks(grid: Grid, all: WedgeShocks[], mirror: boolean): { segments: Segments[]; labels: Label[] } {
  const marks = all.flatMap(({ phase, shocks }) =>
    shocks.map(({ tip: [x, y], end, angle, turn }) => {
      const [side, cos, sin] = [Math.sign(end[1] - y), Math.cos(angle), Math.sin(angle)];
      const inFrame = Math.min((grid.x[1] - x) / cos, Math.abs(grid.y[Number(side > 0)] - y) / sin);
      const straight = liesOnSide(grid, end) ? Infinity : Math.hypot(end[0] - x, end[1] - y) / Math.cos(angle - turn);
      const length = Math.min(inFrame, straight);
      const at = (share: number) => ({ x: x + share * length * cos, y: y + side * share * length * sin });
      const ends = [x, y, at(1).x, at(1).y];
      const color = phase ? (`phase${phase}` as const) : "danger";
      return {
        segments: { ends: mirror ? reflected(ends, grid.y[0]) : ends, color, width: 1.4, dash: [7, 6] } as const,
        label: { ...at(phase === 2 ? 0.55 : 0.85), text: `Exact ${degrees(angle)}`, color, align: "right" } as const,
      };
    }),
  );
  return { segments: marks.map(({ segments }) => segments), labels: marks.map(({ label }) => label) };
}

export const shockRemark = (all: WedgeShocks[]): string =>
  all
    .map(({ phase, greatestTurn, shocks }) => {
      const subject = phase ? `Phase ${phase}’s exact shock` : "The exact shock";
      const angles = [...new Set(shocks.map(({ angle }) => degrees(angle)))].join(" and ");
      return angles
        ? `${subject} stands at ${angles}, and detaches at a turn of ${degrees(greatestTurn)}.`
        : `${subject} is detached: it can turn this stream by at most ${degrees(greatestTurn)}.`;
    })
    .join(" ");
