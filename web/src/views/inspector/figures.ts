/** One phase's fan at a face, the relaxation solver's against the exact one. */
import type { SampledPattern } from "../../engine/exact-types.ts";
import type { FaceInspection, FullProblem, PhaseFan } from "../../engine/types.ts";
import type { Range } from "../../kit/plot/axes.ts";
import type { Figure, Label, Series } from "../../kit/plot/figure.ts";
import { isOneFluid, phaseName } from "../../kit/quantities.ts";
import { letterOf, rays, type Phase } from "../../kit/waves/names.ts";
import { quantityAxis, unitOf } from "../../kit/units.ts";

export const quantities = [
  ["p", "Pressure"],
  ["u", "Velocity"],
  ["rho", "Density"],
] as const;
export type FanQuantity = (typeof quantities)[number][0];

export interface Fans {
  problem: FullProblem;
  face: FaceInspection;
  exact?: SampledPattern;
}

/** The Riemann problem of a face's two states, alone on the line. */
export function faceProblem({ phase1, phase2 = phase1, parameters }: FullProblem, { left, right }: FaceInspection) {
  return {
    phase1,
    phase2,
    parameters,
    domain: [-1, 1] as [number, number],
    endTime: 1,
    initial: { x0: 0, left, right },
    sources: { velocity: 0, pressure: 0 },
  };
}

/** The speeds that hold every wave of a phase and the face itself, with a margin. */
function speedRange({ face, exact }: Fans, phase: Phase): Range {
  const own = exact?.waves.filter((wave) => wave.phase === phase).flatMap(({ speeds }) => speeds) ?? [];
  const speeds = [0, ...face[`phase${phase}`].speeds, ...own];
  const [low, high] = [Math.min(...speeds), Math.max(...speeds)];
  return [low - 0.15 * (high - low), high + 0.15 * (high - low)];
}

/** The relaxation solver's waves from left to right. */
export function fanNames({ problem, face }: Fans, phase: Phase): string[] {
  const [u, a, tau] = ["u", "a", "τ"].map((letter) => letterOf(problem, letter, phase));
  const [first, last] = [`${u} − ${a}${tau}`, `${u} + ${a}${tau}`];
  if (phase === 2) return [first, "u₂*", last];
  if (isOneFluid(problem)) return [first, "u*", "u*", last];
  const rightward = face.u1Star >= face.u2Star;
  // A supersonic flow sweeps its upstream wave through the alpha contact, or leaves it standing inside.
  const upstream = rightward ? first : last;
  const crossing = !face.supersonic ? [upstream, "u₂*"] : face.dissipative ? ["u₂*"] : ["u₂*", upstream];
  const along = [...crossing, "u₁*", rightward ? last : first];
  return rightward ? along : along.reverse();
}

export function fanFigure(fans: Fans, phase: Phase): Figure {
  const { speeds } = fans.face[`phase${phase}`];
  const range = speedRange(fans, phase);
  const waves = fans.exact?.waves.filter((wave) => wave.phase === phase || wave.kind === "alpha-contact") ?? [];
  const fan = (of: number[]) => ({ x: of.flatMap((speed) => [0, speed, NaN]), y: of.flatMap(() => [0, 1, NaN]) });
  const exact = (label: string, kind: RegExp, width: number, dash?: number[]): Series => ({
    label,
    ...fan(waves.filter((wave) => kind.test(wave.kind)).flatMap(rays)),
    color: "text",
    width,
    dash,
  });
  const color = `phase${phase}` as const;
  // The names stand above their waves, and step up where two would touch.
  const labels: Label[] = [];
  fanNames(fans, phase).forEach((text, i) => {
    if (text === labels.at(-1)?.text) return;
    const crowded = (labels.at(-1)?.y ?? 2) < 1.2 && speeds[i] - speeds[i - 1] < 0.16 * (range[1] - range[0]);
    labels.push({ text, x: speeds[i], y: crowded ? 1.27 : 1.1, color });
  });
  const series: Series[] = [
    { label: "Relaxation", ...fan(speeds), color, width: 3.5 },
    exact("Exact shock", /shock/, 1.4),
    exact("Exact fan", /rarefaction/, 0.7),
    exact("Exact contact", /contact/, 1.3, [5, 3]),
  ];
  return {
    title: "Wave fan",
    subtitle: phaseName(fans.problem, phase),
    x: { label: "x / Δt from the face", unit: unitOf(fans.problem, "velocity"), min: range[0], max: range[1] },
    y: { label: "t / Δt", min: 0, max: 1.38 },
    series: series.filter(({ x }) => x.length > 0),
    labels,
  };
}

function steps({ speeds, states }: PhaseFan, quantity: FanQuantity, [from, to]: Range): Pick<Series, "x" | "y"> {
  const edges = [from, ...speeds, to];
  const key = quantity === "p" ? "pi" : quantity;
  return { x: states.flatMap((_, i) => edges.slice(i, i + 2)), y: states.flatMap((state) => [state[key], state[key]]) };
}

export function profileFigure(fans: Fans, phase: Phase, quantity: FanQuantity): Figure {
  const range = speedRange(fans, phase);
  const name = `${quantity}${phase}` as const;
  const label = quantity === "p" ? `Relaxation, ${letterOf(fans.problem, "π", phase)}` : "Relaxation";
  const series: Series[] = [
    { label, ...steps(fans.face[`phase${phase}`], quantity, range), color: `phase${phase}`, width: 3 },
  ];
  if (fans.exact) {
    const x = Float64Array.from({ length: 600 }, (_, i) => range[0] + (i * (range[1] - range[0])) / 599);
    series.push({ label: "Exact", x, y: fans.exact.sample(x, 1)[name], color: "text", width: 1.2, sorted: true });
  }
  return {
    title: `${letterOf(fans.problem, quantity, phase)} across the fan`,
    x: { label: "x / t", unit: unitOf(fans.problem, "velocity"), min: range[0], max: range[1] },
    y: quantityAxis(fans.problem, name),
    series,
  };
}
