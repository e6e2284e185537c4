/** The pressure-velocity plane of one phase: its two wave curves, and the states of the solution on them. */
import type { SampledPattern, WavePattern } from "../../engine/exact-types.ts";
import type { FullProblem, State } from "../../engine/types.ts";
import { padded } from "../plot/axes.ts";
import type { Figure, Label, Series } from "../plot/figure.ts";
import { phaseName } from "../quantities.ts";
import { quantityAxis } from "../units.ts";
import { shownWaves, type Phase } from "./names.ts";

export const holds = (state: State, phase: Phase): boolean => state.alpha1 !== (phase === 1 ? 0 : 1);

/** L, A, B, ..., R. */
export function stateName({ states }: WavePattern, index: number): string {
  if (states.length === 1) return "L = R";
  return index === 0 ? "L" : index === states.length - 1 ? "R" : String.fromCharCode(64 + index);
}

/** One label for states that lie too close to be told apart. */
function labelsOf(points: Label[], [width, height]: number[]): Label[] {
  const labels: Label[] = [];
  for (const point of points) {
    const near = labels.find(
      ({ x, y }) => Math.abs(x - point.x) < 0.07 * width && Math.abs(y - point.y) < 0.05 * height,
    );
    if (near) Object.assign(near, { text: `${near.text} ${point.text}`, y: Math.max(near.y, point.y) });
    else labels.push({ ...point });
  }
  return labels.map((label) => ({ ...label, y: label.y + 0.06 * height }));
}

/** Undefined if the phase is nowhere. */
export function planeFigure(problem: FullProblem, pattern: SampledPattern, phase: Phase): Figure | undefined {
  const shown = shownWaves(problem, pattern);
  const points = shown.states.flatMap((state, index) =>
    holds(state, phase) ? [{ x: state[`u${phase}`], y: state[`p${phase}`], text: stateName(shown, index) }] : [],
  );
  if (points.length === 0) return undefined;
  const [x, y] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [xRange, yRange] = [x, y].map((values) => padded([Math.min(...values), Math.max(...values)], false, 0.2));
  const { left, right } = pattern.waveCurves()[`phase${phase}`];
  const color = `phase${phase}` as const;
  const series: Series[] = [
    { label: "Wave curve from L", x: left.u, y: left.p, color },
    { label: "Wave curve from R", x: right.u, y: right.p, color, dash: [7, 4] },
    { label: "States", x, y, color: "text", width: 0, marker: "circle" },
  ];
  const contact = shown.waves.findIndex(({ kind }) => kind === "alpha-contact");
  const sides = contact < 0 ? [] : shown.states.slice(contact, contact + 2).filter((state) => holds(state, phase));
  if (sides.length === 2) {
    const [u, p] = [sides.map((state) => state[`u${phase}`]), sides.map((state) => state[`p${phase}`])];
    series.push({ label: "Across α", x: u, y: p, color: "text", width: 1.4, dash: [2, 3] });
  }
  return {
    title: "Pressure–velocity plane",
    subtitle: phaseName(problem, phase),
    x: { ...quantityAxis(problem, `u${phase}`), min: xRange[0], max: xRange[1] },
    y: { ...quantityAxis(problem, `p${phase}`), min: yRange[0], max: yRange[1] },
    series: series.filter((curve) => curve.x.length > 0),
    labels: labelsOf(points, [xRange[1] - xRange[0], yRange[1] - yRange[0]]),
  };
}
