/** The oblique shocks that a uniform stream can make, for any law: the module gives the energies and temperatures. */
import type { DerivedName, Fields, FullProblem, Lab } from "../../engine/types.ts";

/** One phase, or two that share their velocity, pressure and temperature. */
export interface Stream {
  speed: number;
  p: number;
  /** With its share of the mass, and its specific volume. */
  parts: { phase: 1 | 2; share: number; volume: number }[];
}

export interface Oblique {
  /** Between the stream and the shock, in radians. */
  angle: number;
  /** Between the stream and the wall that makes it. */
  turn: number;
  /** On that wall. */
  p: number;
}

/** One phase's quantity at a pressure, for each of some specific volumes. */
type Law = (name: "e" | "T" | "c", phase: 1 | 2, p: number, ...volumes: number[]) => Float64Array;

function lawOf(lab: Lab, problem: FullProblem): Law {
  return (name, phase, p, ...volumes) => {
    const rho = Float64Array.from(volumes, (volume) => 1 / volume);
    const [u, pressure, alpha1] = [0, p, 2 - phase].map((value) => rho.map(() => value));
    const fields: Fields = { alpha1, rho1: rho, rho2: rho, u1: u, u2: u, v1: u, v2: u, p1: pressure, p2: pressure };
    return lab.derive(problem, fields, `${name}${phase}` as DerivedName);
  };
}

const volumeOf = ({ parts }: Stream, volumes = parts.map(({ volume }) => volume)): number =>
  parts.reduce((sum, { share }, k) => sum + share * volumes[k], 0);

/** Newton's method for the volumes at `p` on Hugoniot's curve, e - e0 = (p + p0) (v0 - v) / 2, with T1 = T2. */
function shockedVolumes(law: Law, stream: Stream, p: number): number[] {
  const { parts } = stream;
  const mean = (p + stream.p) / 2;
  const before = parts.map(({ phase, volume }) => law("e", phase, stream.p, volume)[0] + mean * volume);
  let volumes = parts.map(({ volume }) => volume);
  for (let round = 0; round < 20; round++) {
    const withSlope = (name: "e" | "T", k: number) => {
      const [value, nearby] = law(name, parts[k].phase, p, volumes[k], 0.9999 * volumes[k]);
      return [value, (value - nearby) / (1e-4 * volumes[k])];
    };
    const energies = parts.map((_, k) => withSlope("e", k));
    const excess = parts.reduce(
      (sum, { share }, k) => sum + share * (energies[k][0] + mean * volumes[k] - before[k]),
      0,
    );
    const [a, b] = parts.map(({ share }, k) => share * (energies[k][1] + mean));
    let steps = [excess / a];
    if (parts.length === 2) {
      const [[T1, c], [T2, d]] = [withSlope("T", 0), withSlope("T", 1)];
      steps = [excess * d + b * (T1 - T2), excess * c - a * (T1 - T2)].map((part) => part / (a * d + b * c));
    }
    volumes = volumes.map((volume, k) => Math.max(0.1 * volume, volume - steps[k]));
    if (steps.every((step, k) => Math.abs(step) < 1e-9 * volumes[k])) return volumes;
  }
  return volumes.map(() => NaN);
}

/**
 * Taylor and Maccoll's equation, from the shock inwards until the velocity w across the rays is 0:
 * (c² - w²) dw/dθ = w² r - c² (2 r + w cot θ), with dr/dθ = w. Returns θ and the radial velocity r there.
 */
function onCone(angle: number, radial: number, across: number, soundSquared: (speedSquared: number) => number) {
  const steps = 400;
  const slopes = (theta: number, r: number, w: number) => {
    const c2 = soundSquared(r * r + w * w);
    const perW = (c2 - w * w) / (w * w * r - c2 * (2 * r + w / Math.tan(theta)));
    return [perW, w * perW];
  };
  let [theta, r] = [angle, radial];
  for (let k = 0, h = -across / steps; k < steps; k++) {
    const w = across + k * h;
    const start = slopes(theta, r, w);
    const middle = slopes(theta + (h / 2) * start[0], r + (h / 2) * start[1], w + h / 2);
    [theta, r] = [theta + h * middle[0], r + h * middle[1]];
  }
  return [theta, r];
}

/** The one with the pressure `p` behind it. Its angle is NaN where the stream is too slow for that. */
function shockAt(law: Law, stream: Stream, isCone: boolean, p: number): Oblique {
  const [ahead, behind] = [volumeOf(stream), volumeOf(stream, shockedVolumes(law, stream, p))];
  const massFlux = Math.sqrt((p - stream.p) / (ahead - behind));
  const angle = Math.asin((massFlux * ahead) / stream.speed);
  const [along, across] = [stream.speed * Math.cos(angle), massFlux * behind];
  if (!isCone) return { angle, turn: angle - Math.atan2(across, along), p };
  // In an ideal or stiffened gas, c² + (gamma - 1) speed² / 2 is the same everywhere.
  const [{ phase }] = stream.parts;
  const [first, second] = [law("c", phase, stream.p, ahead)[0] ** 2, law("c", phase, p, behind)[0] ** 2];
  const half = (second - first) / (stream.speed ** 2 - along ** 2 - across ** 2);
  const soundSquared = (speedSquared: number) => first + half * (stream.speed ** 2 - speedSquared);
  const [turn, speed] = onCone(angle, along, -across, soundSquared);
  const gamma = 1 + 2 * half;
  const rise = (second / (gamma * behind)) * ((soundSquared(speed ** 2) / second) ** (gamma / (gamma - 1)) - 1);
  return { angle, turn, p: p + rise };
}

/** The last place from `low` to `high` that passes the test. */
function bisected(low: number, high: number, passes: (at: number) => boolean): number {
  for (let round = 0; round < 24; round++) {
    if (passes((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

export interface Polar {
  /** A wall that turns the stream further makes the shock detach. */
  greatestTurn: number;
  /** The weak shock, up to that turn. */
  shock(turn: number): Oblique;
}

/** Undefined unless the stream is supersonic. About a cone it must be one ideal or stiffened gas. */
export function polarOf(lab: Lab, problem: FullProblem, stream: Stream, isCone: boolean): Polar | undefined {
  const law = lawOf(lab, problem);
  // No shock raises the pressure by as much as rho u². A slender cone's is very weak, and so the share is squared.
  const at = (share: number) =>
    shockAt(law, stream, isCone, stream.p + (share ** 2 * stream.speed ** 2) / volumeOf(stream));
  const steepest = bisected(0, 1, (share) => at(share).turn < at(1.0001 * share).turn);
  const greatestTurn = at(steepest).turn;
  if (!(steepest > 1e-2 && greatestTurn > 0)) return undefined;
  return { greatestTurn, shock: (turn) => at(bisected(1e-3, steepest, (share) => at(share).turn < turn)) };
}
