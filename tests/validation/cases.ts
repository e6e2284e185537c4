/** Runs of the command line, each set beside figures that no scheme of ours has made. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { columns, presetFile, table } from "../cli/bnlab.ts";

/** `found` lies `within` a share of `known` or a `margin` of it, or `above` or `below` a limit. */
export type Row = {
  quantity: string;
  found: number;
  /** Where the bound comes from. Without it, the bound is our own choice and only guards against change. */
  basis?: "experiment" | "theory";
} & ({ known: number; within: number } | { known: number; margin: number } | { above: number } | { below: number });

export interface Curve {
  label: string;
  x: number[];
  y: number[];
  points?: boolean;
}
export interface Result {
  rows: Row[];
  figure: { title: string; x: string; y: string; curves: Curve[]; log?: boolean };
}

/** The columns that one probe reads during a run. */
export function history(args: (string | number)[], x: number, fields = "p") {
  const folder = mkdtempSync(join(tmpdir(), "bnlab-"));
  const file = join(folder, "history.csv");
  table(["run", ...args, "--set", "probes=[]", "--probe", x, "--history", file, "--fields", fields]);
  const read = columns(readFileSync(file, "utf8"));
  rmSync(folder, { recursive: true });
  return read;
}

export const nearest = (values: number[], to: number) =>
  values.reduce((best, value, i) => (Math.abs(value - to) < Math.abs(values[best] - to) ? i : best), 0);
export const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, b));
export const scaled = (values: number[], factor: number) => values.map((value) => value * factor);
const measured = (preset: string) => presetFile(preset).probes[0].measured as { t: number[]; values: number[] };

/** The places where the line through the points passes `level`. */
export const crossings = (x: number[], values: number[], level: number) =>
  x.slice(1).flatMap((at, i) => {
    const share = (level - values[i]) / (values[i + 1] - values[i]);
    return share > 0 && share <= 1 ? [x[i] + share * (at - x[i])] : [];
  });

/** The middle of the face, beyond `from`, across which `values` change most. */
function shockAt(x: number[], values: number[], from = -Infinity) {
  const jumps = x.slice(1).map((at, j) => (at > from ? Math.abs(values[j + 1] - values[j]) : 0));
  const j = jumps.indexOf(largest(jumps));
  return (x[j] + x[j + 1]) / 2;
}

function valve(): Result {
  const { t, p } = history(["valve", "--end-time", 0.4], 100);
  const slow = history(["valve", "--end-time", 0.4, "--set", "parameters.closing=0.6"], 100);
  // IAPWS-95 at 293 K: 998.2 kg/m³ and 1482 m/s. Michaud's rise for a slow closing is 2 rho L u / closing.
  const rows = [
    { quantity: "Rise after a quick closing, bar", known: 14.79, found: p[nearest(t, 0.1)] / 1e5 - 20, within: 0.01 },
    { quantity: "Rise while closing in 0.6 s, bar", known: 3.327, found: largest(slow.p) / 1e5 - 20, within: 0.03 },
  ];
  const curves = [
    { label: "Shut in 0.05 s", x: t, y: scaled(p, 1e-5) },
    { label: "Shut in 0.6 s", x: slow.t, y: scaled(slow.p, 1e-5) },
  ];
  return { rows, figure: { title: "A closing valve", x: "t (s)", y: "p at the valve (bar)", curves } };
}

function simpson(): Result {
  const { t, p } = history(["simpson", "--cells", 200, "--end-time", 0.22], 36);
  const head = (pressure: number) => (pressure - 101325) / (998.2 * 9.81) + 1;
  const peak = (from: number, to: number) => head(largest(p.filter((_, i) => t[i] > from && t[i] < to)));
  const parted = t.filter((time, i) => time < 0.17 && head(p[i]) < -7.4);
  const rows = [
    { quantity: "First peak of the head, m", known: 65, found: peak(0, 0.08), within: 0.05 },
    { quantity: "Life of the cavity, ms", known: 52, found: 1e3 * (parted.at(-1)! - parted[0]), within: 0.1 },
    { quantity: "Its start, ms", known: 87, found: 1e3 * parted[0], within: 0.15 },
    { quantity: "Spike after its collapse, m", known: 90, found: peak(0.15, 0.22), within: 0.1 },
  ];
  const points = measured("simpson");
  const curves = [
    { label: "Computed", x: scaled(t, 1e3), y: p.map(head) },
    { label: "Measured", x: scaled(points.t, 1e3), y: points.values.map(head), points: true },
  ];
  return { rows, figure: { title: "Simpson's water hammer", x: "t (ms)", y: "Head at the valve (m)", curves } };
}

function nozzle(): Result {
  const { x, rho, u, p } = table(["run", "nozzle-shock", "--cells", 400]);
  const flow = x.map((at, j) => rho[j] * u[j] * (1 + 2.2 * (at - 1.5) ** 2));
  const mach = u.map((speed, j) => speed / Math.sqrt((1.4 * p[j]) / rho[j]));
  const rows = [
    { quantity: "Place of the shock", known: 2.09933, found: shockAt(x, p), within: (2 * 3) / 400 / 2.09933 },
    { quantity: "Mass flow in the throat", known: 0.684731, found: flow[200], within: 0.005 },
    { quantity: "Mass flow at the exit", known: 0.684731, found: flow[399], within: 0.005 },
    { quantity: "Mach number at the exit", known: 0.14308, found: mach[399], within: 0.02 },
  ];
  const curves = [
    { label: "Computed", x, y: mach },
    { label: "Exact", x: [1.5, 2.09933, 3], y: [1, 2.07, 0.14308], points: true },
  ];
  return { rows, figure: { title: "A nozzle with a shock", x: "x", y: "Mach number", curves } };
}

/** Rayleigh's line: ρu and p + ρu² are constant, and cp T + u²/2 rises by the heat per mass. */
function heatedDuct(): Result {
  const [flux, gasConstant, cp, exitPressure, heat] = [120, 287, 1004.5, 1e5, 5e5];
  const lesserRoot = (a: number, b: number, c: number) => (-b - Math.sqrt(b * b - 4 * a * c)) / (2 * a);
  /** For p + ρu² = `impulse`, after this share of the heat. */
  const stateAt = (impulse: number, share: number) => {
    const inlet = lesserRoot(flux, -impulse, flux * gasConstant * 300);
    const enthalpy = cp * 300 + inlet ** 2 / 2 + share * heat;
    const u = lesserRoot(cp / gasConstant - 0.5, (-cp * impulse) / (gasConstant * flux), enthalpy);
    const p = impulse - flux * u;
    const T = (p * u) / (flux * gasConstant);
    return { p, T, mach: u / Math.sqrt(1.4 * gasConstant * T) };
  };
  let impulse = 1.5 * exitPressure;
  for (let round = 0; round < 50; round++) impulse += 0.5 * (exitPressure - stateAt(impulse, 1).p);

  const { x, p, T, mach } = table(["run", "heated-duct", "--fields", "p,T,mach"]);
  const [inlet, exit] = [stateAt(impulse, 0), stateAt(impulse, 1)];
  const rows = [
    { quantity: "Drop of pressure, Pa", known: inlet.p - exit.p, found: p[0] - p[99], within: 0.002 },
    { quantity: "Temperature at the exit, K", known: exit.T, found: T[99], within: 0.002 },
    { quantity: "Mach number at the inlet", known: inlet.mach, found: mach[0], within: 0.002 },
    { quantity: "Mach number at the exit", known: exit.mach, found: mach[99], within: 0.002 },
  ];
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const curves = [
    { label: "Computed", x, y: mach },
    {
      label: "Exact",
      x: shares.map((share) => 0.1 + 0.8 * share),
      y: shares.map((share) => stateAt(impulse, share).mach),
      points: true,
    },
  ];
  return { rows, figure: { title: "A heated duct", x: "x (m)", y: "Mach number", curves } };
}

function waterAndSteam(): Result {
  const { x, rho1, u1, p1, rho2, u2, p2 } = table(["run", "nozzle-water-steam", "--cells", 200]);
  const rows = [
    { quantity: "Place of the steam's shock, m", known: 0.80262, found: shockAt(x, p1), within: 0.01 },
    { quantity: "Steam's ρuA, kg/s", known: 766.233, found: rho1[100] * u1[100] * 0.5, within: 0.01 },
    { quantity: "Water's ρuA, kg/s", known: 45026.2, found: rho2[100] * u2[100] * 0.5, within: 0.02 },
    { quantity: "Water's pressure in the throat, MPa", known: -3.5116, found: p2[100] / 1e6, within: 0.03 },
  ];
  const curves = [
    { label: "Steam", x, y: scaled(p1, 1e-6) },
    { label: "Water", x, y: scaled(p2, 1e-6) },
    { label: "Exact", x: [0.5], y: [-3.5116], points: true },
  ];
  return { rows, figure: { title: "Water and steam in a nozzle", x: "x (m)", y: "p (MPa)", curves } };
}

/** The radius is that of a sphere with the volume of all the air. */
function bubble(): Result {
  const cells = 2400;
  const times = [1, 2, 3, 4, 5, 6, 7, 8, 9, ...Array.from({ length: 23 }, (_, i) => 9.5 + i / 20), 11, 11.5, 12];
  const instants = times.map((time) => `${time}e-6`).join();
  const { x, alpha1 } = table(["run", "rayleigh", "--cells", cells, "--times", instants, "--fields", "alpha1"]);
  const dx = x[1] - x[0];
  const radii = times.map((_, frame) => {
    const shells = x.slice(0, cells).map((r, j) => alpha1[frame * cells + j] * ((r + dx / 2) ** 3 - (r - dx / 2) ** 3));
    return Math.cbrt(shells.reduce((sum, shell) => sum + shell)) / 1e-4;
  });
  const least = nearest(radii, 0);
  const rows = [
    { quantity: "Time of the collapse, µs", known: 10.285, found: times[least], within: 0.03 },
    { quantity: "Least radius over the first", known: 0.2727, found: radii[least], within: 0.1 },
  ];
  const curves = [
    { label: "Computed", x: [0, ...times], y: [1, ...radii] },
    { label: "Keller and Miksis", x: [10.285], y: [0.2727], points: true },
  ];
  return { rows, figure: { title: "A collapsing bubble", x: "t (µs)", y: "R / R₀", curves } };
}

function sedov(): Result {
  const sphere = table(["run", "sedov", "--cells", 400]);
  const line = ["geometry=cylindrical", "initial.left.p=0.4 * 0.311357 / (pi * 0.024^2)"];
  const cylinder = table(["run", "sedov", "--cells", 400, ...line.flatMap((change) => ["--set", change])]);
  const rows = [
    { quantity: "Radius of the spherical shock", known: 1, found: shockAt(sphere.x, sphere.u), within: 0.01 },
    { quantity: "Radius of the cylindrical one", known: 0.75, found: shockAt(cylinder.x, cylinder.u), within: 0.01 },
    { quantity: "Peak density in the sphere", known: 6, found: largest(sphere.rho), within: 0.17 },
  ];
  const curves = [
    { label: "Sphere", x: sphere.x, y: sphere.rho },
    { label: "Cylinder", x: cylinder.x, y: cylinder.rho },
    { label: "Exact peaks", x: [0.75, 1], y: [6, 6], points: true },
  ];
  return { rows, figure: { title: "Sedov's blast", x: "r", y: "ρ", curves } };
}

function noh(): Result {
  const runs = ["cylindrical", "spherical"].map((geometry, i) => {
    const input = {
      ...{ format: 2, domain: [0, 1], endTime: 0.6, geometry, numerics: { cells: 800 } },
      phase1: { eos: { type: "ideal", gamma: 5 / 3 } },
      initial: { state: { rho: 1, u: -1, p: 1e-6 } },
      boundaries: { right: { fixed: { rho: `(1 + t)^${i + 1}`, u: -1, p: 1e-6 } } },
    };
    return { geometry, inside: 4 ** (i + 2), ...(table(["run", "-"], { input }) as Record<"x" | "rho", number[]>) };
  });
  const rows = runs.flatMap(({ geometry, inside, x, rho }) => [
    { quantity: `Radius of the ${geometry} shock`, known: 0.2, found: shockAt(x, rho, 0.05), within: 0.01 },
    { quantity: "Density inside it, at r = 0.15", known: inside, found: rho[nearest(x, 0.15)], within: 0.05 },
  ]);
  const curves = [
    ...runs.map(({ geometry, x, rho }) => ({ label: geometry, x: x.slice(0, 320), y: rho.slice(0, 320) })),
    { label: "Exact", x: [0.2, 0.2], y: [16, 64], points: true },
  ];
  return { rows, figure: { title: "Noh's implosion", x: "r", y: "ρ", curves } };
}

function bed(): Result {
  const [before, after] = [-0.11, 0.063].map((x) => history(["particle-bed"], x, "p1"));
  // From a wall, a shock of ratio r comes back with the ratio (8 r - 1) / (r + 6).
  const fromWall = (1.805 * (8 * 1.805 - 1)) / (1.805 + 6);
  const rows: Row[] = [
    { quantity: "Incident shock, bar", known: 1.805, found: before.p1[nearest(before.t, 5e-4)] / 1e5, within: 0.01 },
    { quantity: "Reflected shock, bar", found: largest(before.p1) / 1e5, below: fromWall, basis: "theory" },
  ];
  const curves = [
    { label: "11 cm before", x: scaled(before.t, 1e3), y: scaled(before.p1, 1e-5) },
    { label: "4.3 cm after", x: scaled(after.t, 1e3), y: scaled(after.p1, 1e-5) },
  ];
  return { rows, figure: { title: "A bed of particles", x: "t (ms)", y: "p of the air (bar)", curves } };
}

export const CASES = { valve, simpson, nozzle, heatedDuct, waterAndSteam, bubble, sedov, noh, bed };
