/** One chart for each probe: what every run has read there, beside the measured points. */
import type { Curve } from "../../engine/jobs/check.ts";
import type { FullProblem, Probe } from "../../engine/types.ts";
import { quantityNamed } from "../../kit/plane/picture.ts";
import { dashes, type Figure, type Series } from "../../kit/plot/figure.ts";
import { probeName } from "../../kit/probes.ts";
import { inkOf, isOneFluid, kindOf, phaseOf, symbolOf, type AnyQuantity } from "../../kit/quantities.ts";
import type { Run } from "../../session/run.ts";
import { quantityAxis, timeAxis } from "../../kit/units.ts";

/** A run's curves, one for each probe of its own problem. */
export interface Histories {
  run: Run;
  curves: Curve[];
}

/** One fluid's fields have no number in a file. */
export const columnName = (name: AnyQuantity, problem: FullProblem): string =>
  isOneFluid(problem) ? name.replace(/1$/, "") : name;

/** The quantity that was measured at a probe, if any was. */
export const measuredAt = ({ measured }: Probe, problem: FullProblem): AnyQuantity | undefined =>
  quantityNamed(measured?.field, problem);

/** They stand beside any quantity of their kind, as a gauge's pressure beside that of either phase. */
function measuredSeries(probe: Probe, name: AnyQuantity, problem: FullProblem): Series[] {
  const [{ measured }, field] = [probe, measuredAt(probe, problem)];
  if (!measured || !field || kindOf(field) !== kindOf(name)) return [];
  const label = `Measured${field === name ? "" : ` ${symbolOf(field, problem)}`}${measured.credit ? `: ${measured.credit}` : ""}`;
  return [{ label, x: measured.t, y: measured.values, color: "text", width: 0, marker: "circle" }];
}

export function probeFigures(
  problem: FullProblem,
  name: AnyQuantity,
  histories: readonly Histories[],
  time: number,
): Figure[] {
  return (problem.probes ?? []).map((probe, index) => {
    const series = histories.flatMap(({ run, curves }, i): Series[] => {
      // A pinned run lacks the probes that lie outside its domain.
      const curve = curves[run.problem.probes?.findIndex(({ x, y }) => x === probe.x && y === probe.y) ?? -1];
      const color = inkOf(phaseOf(name) ? name : "u1", i);
      return curve ? [{ ...curve, label: run.labelAt(time), color, dash: dashes[i], sorted: true }] : [];
    });
    return {
      title: `Probe ${index + 1}`,
      subtitle: probeName(problem, index),
      x: timeAxis(problem),
      y: quantityAxis(problem, name),
      series: [...series, ...measuredSeries(probe, name, problem)],
    };
  });
}
