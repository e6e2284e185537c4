/** The cases in two dimensions. */
import { join } from "node:path";
import { bnlab, inScratch, table } from "../cli/bnlab.ts";
import { type Image, readSeries } from "../cli/vtk.ts";
import { crossings, largest, type Result, type Row, scaled } from "./cases.ts";

const air = { eos: { type: "ideal", gamma: 1.4 } };
export const settings = (changes: Record<string, unknown>) =>
  Object.entries(changes).flatMap(([path, value]) => ["--set", `${path}=${JSON.stringify(value)}`]);

/** The instants of a run of a preset, or of a problem. */
export function series(problem: string | object, args: (string | number)[]) {
  return inScratch((folder) => {
    const file = join(folder, "run.pvd");
    const [name, input] = typeof problem === "string" ? [problem] : ["-", problem];
    const { status, stderr } = bnlab(["run", name, ...args, "--threads", 2, "-o", file], { input });
    if (status !== 0) throw new Error(stderr);
    return readSeries(file);
  });
}

export const sum = (values: number[]) => values.reduce((a, b) => a + b);
const rowOf = ({ x, fields }: Image, name: string, j: number) => fields[name].slice(j * x.length, (j + 1) * x.length);

/** Of the least-squares line through the points from `from` to `to`. */
export function slope(t: number[], values: number[], from: number, to: number) {
  const inside = [...t.keys()].filter((i) => t[i] >= from && t[i] <= to);
  const middle = sum(inside.map((i) => t[i])) / inside.length;
  return sum(inside.map((i) => (t[i] - middle) * values[i])) / sum(inside.map((i) => (t[i] - middle) ** 2));
}

/** Linear between points that are evenly spaced. */
export function valueAt(x: number[], values: number[], at: number) {
  const place = Math.max(0, (at - x[0]) / (x[1] - x[0]));
  const i = Math.min(Math.floor(place), x.length - 2);
  return values[i] + (place - i) * (values[i + 1] - values[i]);
}

function vortex(): Result {
  const meshes = [64, 128, 256];
  const study = Object.entries(table(["converge", "vortex", "--cells", meshes.join()]));
  const [errors, rates] = [study.slice(5, 14), study.slice(14)];
  const least = Math.min(...rates.flatMap(([, [, ...found]]) => found));
  const rows = [{ quantity: "Least rate of the nine fields", found: least, above: 1.8 }];
  const curves = ["u2", "p1"].map((field) => ({
    label: field,
    x: meshes,
    y: errors.find(([name]) => name.includes(field))![1],
  }));
  const square = { label: "Rate 2", x: meshes, y: meshes.map((cells) => 2 / cells ** 2), points: true };
  const figure = {
    title: "The vortex",
    x: "Cells along a side",
    y: "L1 error",
    curves: [...curves, square],
    log: true,
  };
  return { rows, figure };
}

/** A quarter of the preset `explosion`, beside the tube with the same symmetry. */
function explosion(geometry: "cylindrical" | "spherical") {
  const fields = ["alpha1", "rho1", "p1", "rho2", "p2"];
  const radial = table([
    "run",
    "rp-1",
    "--cells",
    3000,
    "--end-time",
    0.15,
    ...settings({ format: 2, geometry, domain: [0, 1.5] }),
  ]);
  const quarter = { domain: { x: [0, 1], y: [0, 1] }, boundaries: { left: "wall", bottom: "wall" } };
  const changes = settings({ ...quarter, ...(geometry === "spherical" && { geometry: "axisymmetric" }) });
  const [coarse, fine] = [50, 200].map((cells) => series("explosion", ["--cells", cells, ...changes])[0]);
  const error = ({ x, y, fields: found }: Image, name: string) => {
    const radii = y.flatMap((up) => x.map((across) => Math.hypot(across, up)));
    const known = radii.map((r) => valueAt(radial.x, radial[name], r));
    return sum(known.map((value, j) => Math.abs(found[name][j] - value))) / sum(known);
  };
  const ray = (across: number, up: number, name: string) => ({
    x: fine.x.map((_, i) => Math.hypot(fine.x[across * i], fine.y[up * i])),
    y: fine.x.map((_, i) => fine.fields[name][(across + 200 * up) * i]),
  });
  const radii = [ray(1, 0, "p1"), ray(0, 1, "p1"), ray(1, 1, "p1")].map(({ x, y }) => crossings(x, y, 1.2)[0]);
  const rates = fields.map((name) => Math.log(error(coarse, name) / error(fine, name)) / Math.log(4));
  const rows: Row[] = [
    {
      quantity: "Radius of phase 1's shock",
      known: crossings(radial.x, radial.p1, 1.2)[0],
      found: radii[0],
      within: 0.01,
    },
    {
      quantity: "Its spread over directions, cells",
      found: 200 * (largest(radii) - Math.min(...radii)),
      below: 1,
    },
    {
      quantity: "Largest L1 error, %",
      found: 100 * largest(fields.map((name) => error(fine, name))),
      below: 0.5,
    },
    { quantity: "Least rate", found: Math.min(...rates), above: 0.6 },
  ];
  const sparse = (values: number[]) => values.filter((_, j) => j % 40 === 20 && j < 2000);
  const diagonal = ray(1, 1, "rho1");
  const curves = [
    { label: "Along x", ...ray(1, 0, "rho1") },
    { label: "Along the diagonal", x: diagonal.x.slice(0, 141), y: diagonal.y.slice(0, 141) },
    { label: "Radial run", x: sparse(radial.x), y: sparse(radial.rho1), points: true },
  ];
  return { rows, ray, figure: { title: `A ${geometry} explosion`, x: "r", y: "ρ₁", curves } };
}

function cylinder(): Result {
  const { rows, ray, figure } = explosion("cylindrical");
  const others = [
    ["p1", 0.4, 1.4436],
    ["p2", 0.4, 1.5358],
    ["p1", 0.6, 1.4167],
    ["p2", 0.6, 1.4573],
  ] as const;
  const differences = others.map(([name, r, known]) => {
    const { x, y } = ray(1, 1, name);
    return 100 * Math.abs(valueAt(x, y, r) / known - 1);
  });
  rows.push({ quantity: "Pressures against another program's, %", found: largest(differences), below: 1 });
  return { rows, figure };
}

/** Times are in µs from the impact, and places in mm from the point of impact. */
function helium(): Result {
  const t = Array.from({ length: 51 }, (_, i) => 5 * i);
  const instants = t.map((time) => 0.006 / 415.2 + 1e-6 * time);
  const frames = series("shock-bubble", [
    "--cells",
    267,
    "--end-time",
    instants[50],
    "--times",
    instants.join(),
    "--fields",
    "alpha1,p",
  ]);
  const track = (name: string, level: number, row: number, which: number) =>
    frames.map((frame) => 250 - 1e3 * crossings(frame.x, rowOf(frame, name, row), level).at(which)!);
  const [incident, shock] = [track("p", 130e3, frames[0].y.length - 1, 0), track("p", 1.05 * 101325, 0, 0)];
  const [downstream, upstream] = [0, -1].map((which) => track("alpha1", 0.5, 0, which));
  const [exit] = crossings(t, shock, 50);
  const speeds: [string, number, number[], number, number][] = [
    ["Incident shock", 410, incident, 0, 50],
    ["Refracted shock", 900, shock, 5, exit],
    ["Transmitted shock", 393, shock, exit + 10, 250],
    ["Upstream edge", 170, upstream, 0, 100],
    ["Downstream edge", 145, downstream, exit + 10, 250],
    ["Jet", 230, upstream, 100, 250],
  ];
  const rows = speeds.map(([name, known, places, from, to]): Row => ({
    quantity: `${name}, m/s`,
    known,
    found: 1e3 * slope(t, places, from, to),
    within: 0.1,
    basis: "experiment",
  }));
  const curves = [
    { label: "Upstream edge, then jet", x: t, y: upstream },
    { label: "Downstream edge", x: t, y: downstream },
    { label: "Leading shock", x: t, y: shock, points: true },
  ];
  return { rows, figure: { title: "A cylinder of helium", x: "t (µs)", y: "Place on the axis (mm)", curves } };
}

/** The growth of the root mean square of v, from the time `from` on. `theory` is its logarithm, but for a constant. */
function growth(title: string, problem: object, theory: (t: number) => number, from: number): Result {
  const frames = series(problem, ["--frames", 21, "--fields", "v"]);
  const t = frames.map((frame) => frame.t);
  const size = frames.map(({ fields: { v } }) => Math.log(sum(v.map((value) => value ** 2)) / v.length) / 2);
  const late = t.filter((time) => time >= from);
  const curves = [
    { label: "Computed", x: t, y: size },
    {
      label: "The theory's slope",
      x: late,
      y: late.map((time) => size[t.indexOf(late[0])] + theory(time) - theory(late[0])),
      points: true,
    },
  ];
  const [known, found] = [t.map(theory), size].map((values) => slope(t, values, from, Infinity));
  const rows = [{ quantity: "Rate of growth", known, found, within: 0.1 }];
  return { rows, figure: { title, x: "t", y: "log of the rms of v", curves } };
}

function kelvinHelmholtz(): Result {
  const problem = {
    ...{ format: 2, domain: { x: [0, (2 * Math.PI) / 0.397], y: [-20, 20] }, endTime: 60, phase1: air },
    initial: { state: { rho: 1, u: "tanh(y)", v: "1e-6 * cos(0.397 * x) * exp(-y^2)", p: 4 / 1.4 } },
    boundaries: { left: "periodic", right: "periodic", bottom: "wall", top: "wall" },
    numerics: { cells: [24, 160] },
  };
  return growth("The Kelvin-Helmholtz instability", problem, (t) => 0.14116 * t, 30);
}

/** √(Agk), with A = 1/3, g = 0.1 and k = 2π. */
const TAYLOR_RATE = Math.sqrt((0.1 * 2 * Math.PI) / 3);

/** Half a wavelength, between mirrors. `seed` gives the velocity below (−1) and above (1) the interface. */
function heavyOnLight(height: number, p: number, endTime: number, seed: (side: number) => object) {
  const gas = (side: number, weight: number) => ({
    ...{ alpha1: (1 - side) / 2, rho1: 1, rho2: 2, p: `${p} - ${weight} * y` },
    ...seed(side),
  });
  return {
    ...{ format: 2, domain: { x: [0, 0.5], y: [-height, height] }, endTime, phase1: air, phase2: air },
    initial: { state: gas(-1, 0.1), shapes: [{ box: { y: [0, height] }, state: gas(1, 0.2) }] },
    boundaries: { left: "wall", right: "wall", bottom: "wall", top: "wall" },
    sources: { velocity: "instant", pressure: "instant", gravity: [0, -0.1] },
    numerics: { cells: 32, sharpen: true },
  };
}

/** The seed is the growing mode's own flow: free of divergence, so that it makes no sound, and of vorticity. */
function rayleighTaylor(): Result {
  const size = "1e-4 * exp(-2 * pi * abs(y))";
  const seed = (side: number) => ({ u: `${side} * ${size} * sin(2 * pi * x)`, v: `${size} * cos(2 * pi * x)` });
  return growth("The Rayleigh-Taylor instability", heavyOnLight(0.75, 2.5, 8, seed), (t) => TAYLOR_RATE * t, 4);
}

/** Sound takes the seed's divergence away, and its vorticity stays: v = v(0) (cosh σt + k|y|)/2. */
function verticalSeed(): Result {
  const seed = () => ({ u: 0, v: "1e-3 * cos(2 * pi * x) * exp(-2 * pi * abs(y))" });
  const theory = (t: number) => Math.log(Math.cosh(TAYLOR_RATE * t) ** 2 + Math.cosh(TAYLOR_RATE * t) + 0.5) / 2;
  return growth("Rayleigh-Taylor from a vertical seed", heavyOnLight(2, 10, 7, seed), theory, 4);
}

/** Quirk's test. The mesh cannot be bent, so the density of one row zigzags by a thousandth instead. */
function planeShock(): Result {
  const behind = { rho: (1.4 * 2.4 * 36) / 16.4, u: 6 - 16.4 / 14.4, v: 0, p: 100.4 / 2.4 };
  const problem = {
    ...{ format: 2, domain: { x: [0, 400], y: [0, 20] }, endTime: 60, phase1: air, numerics: { cells: 400 } },
    initial: {
      state: { rho: "1.4 * (1 + (y == 10.5) * 1e-3 * sin(pi * x))", u: 0, p: 1 },
      shapes: [{ box: { x: [0, 10] }, state: behind }],
    },
    boundaries: { left: { fixed: behind }, bottom: "wall", top: "wall" },
  };
  const [sided, rusanov, first] = [[], ["--scheme", "rusanov"], ["--order", 1]].map((args) => {
    const [end] = series(problem, args);
    const fronts = end.y.map((_, j) => crossings(end.x, rowOf(end, "p", j), behind.p / 2).at(-1)!);
    const wake = end.y.map((_, j) => rowOf(end, "rho", j)[360] / behind.rho);
    const spread = (values: number[]) => largest(values) - Math.min(...values);
    return { y: end.y, wake, place: fronts[0], bend: spread(fronts), streaks: 100 * spread(wake) };
  });
  const rows: Row[] = [
    { quantity: "Place of the front", known: 370, found: sided.place, within: 0.005 },
    { quantity: "Its bend, cells", found: sided.bend, below: 1 },
    { quantity: "The same with `rusanov`", found: rusanov.bend, below: 1 },
    { quantity: "The same at first order", found: first.bend, below: 4 },
    { quantity: "Streaks of density, 10 cells behind it, %", found: sided.streaks, below: 0.5 },
    { quantity: "The same with `rusanov`", found: rusanov.streaks, below: 1 },
  ];
  const curves = [
    { label: "sided", x: sided.y, y: scaled(sided.wake, behind.rho) },
    { label: "rusanov", x: sided.y, y: scaled(rusanov.wake, behind.rho) },
  ];
  return { rows, figure: { title: "Behind a Mach 6 shock", x: "y", y: "ρ", curves } };
}

/** The time is in units of √(a/2g), and the front's place in widths a of the column. */
function damBreak(): Result {
  const [width, unit] = [0.05715, Math.sqrt(0.05715 / (2 * 9.81))];
  const measured = { x: [1.22, 2, 2.55, 3.35], y: [1.47, 2.29, 3, 4.13] };
  const frames = series("dam-break", ["--end-time", 3.5 * unit, "--frames", 36, "--fields", "alpha1"]);
  const x = frames.map(({ t }) => t / unit);
  const y = frames.map((frame) => crossings(frame.x, rowOf(frame, "alpha1", 0), 0.5)[0] / width);
  const rows = measured.x.map((time, i) => ({
    quantity: `Front at T = ${time}, widths`,
    known: measured.y[i],
    found: valueAt(x, y, time),
    within: 0.2,
  }));
  const curves = [
    { label: "Computed", x, y },
    { label: "Measured", ...measured, points: true },
  ];
  return { rows, figure: { title: "A breaking dam", x: "T", y: "Place of the front (widths)", curves } };
}

function sloshing(): Result {
  const period = (2 * Math.PI) / Math.sqrt(9.81 * Math.PI * Math.tanh(Math.PI / 2));
  const frames = series("sloshing", ["--frames", 81, "--fields", "alpha1"]);
  const t = frames.map((frame) => frame.t);
  const height = frames.map(({ x, fields: { alpha1 } }) => {
    const moments = alpha1.map((air, cell) => (1 - air) * Math.cos(Math.PI * x[cell % x.length]));
    return (100 * 2 * 0.75 * sum(moments)) / moments.length;
  });
  const level = crossings(t, height, 0);
  const rows = [
    { quantity: "Period, s", known: period, found: (level[3] - level[0]) / 1.5, within: 0.015 },
    { quantity: "Height after two periods, cm", known: 5, found: height[80], within: 0.05 },
  ];
  const some = t.filter((_, i) => i % 4 === 0);
  const theory = some.map((time) => 5 * Math.cos((2 * Math.PI * time) / period));
  const curves = [
    { label: "Computed", x: t, y: height },
    { label: "Linear theory", x: some, y: theory, points: true },
  ];
  return { rows, figure: { title: "A sloshing tank", x: "t (s)", y: "Height of the wave (cm)", curves } };
}

const sphere = (): Result => explosion("spherical");

export const PLANE_CASES = {
  vortex,
  cylinder,
  sphere,
  helium,
  kelvinHelmholtz,
  rayleighTaylor,
  verticalSeed,
  damBreak,
  sloshing,
  planeShock,
};
