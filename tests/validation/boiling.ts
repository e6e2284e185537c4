/** Real water and CO2 that boil. Figures from the reference equations are as CoolProp 7.1 computes them. */
import { presetFile, table } from "../cli/bnlab.ts";
import { crossings, history, largest, nearest, scaled, type Curve, type Result, type Row } from "./cases.ts";
import { settings } from "./plane.ts";

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const meanError = (rows: { known: number; found: number }[]) =>
  100 * mean(rows.map(({ known, found }) => Math.abs(found / known - 1)));

interface Gauge {
  name: string;
  x: number;
  measured: { field: string; t: number[]; values: number[] };
}

function edwards(): Result {
  const gauges: Gauge[] = presetFile("edwards").probes;
  const times = [...new Set([0, 0.005, 0.01, ...gauges.flatMap(({ measured }) => measured.t)])];
  for (let k = 1; k <= 45; k++) if (!times.includes(k / 100)) times.push(k / 100);
  times.sort((a, b) => a - b);
  const [instant, delayed] = ["instant", "delayed"].map((chemical) => {
    const options = ["--cells", 400, "--times", times.join(), ...settings({ "sources.chemical": chemical })];
    const run = table(["run", "edwards", "--fields", "p,alpha1", ...options]);
    return gauges.map(({ name, x, measured: { field, t, values } }) => {
      const scale = field === "p" ? 1e-6 : 1;
      const y = times.map((_, k) => scale * crossings(run[field].slice(400 * k, 400 * (k + 1)), run.x, x)[0]);
      const rows = t.map((time, i) => ({
        quantity: `${field === "p" ? name : "Void at GS-5"}, ${Math.round(1e3 * time)} ms${field === "p" ? ", MPa" : ""}`,
        known: scale * values[i],
        found: y[times.indexOf(time)],
        ...(field === "p" ? { within: time <= 0.2 ? 0.1 : time <= 0.3 ? 0.15 : 0.4 } : { margin: 0.25 }),
      }));
      return { y, rows };
    });
  });
  const error = (run: typeof instant) => meanError(run.slice(0, 4).flatMap(({ rows }) => rows));
  const rows: Row[] = [
    ...instant.flatMap((gauge) => gauge.rows),
    { quantity: "Mean error of the pressures, %", found: error(instant), below: 10 },
    { quantity: "The same with delayed boiling, %", found: error(delayed), below: 20 },
  ];
  const { t, values } = gauges[2].measured;
  const curves = [
    { label: "Instant", x: scaled(times, 1e3), y: instant[2].y },
    { label: "Delayed", x: scaled(times, 1e3), y: delayed[2].y },
    { label: "Measured", x: scaled(t, 1e3), y: scaled(values, 1e-6), points: true },
  ];
  return { rows, figure: { title: "Edwards' pipe", x: "t (ms)", y: "p at GS-5 (MPa)", curves } };
}

function mobyDick(): Result {
  const places = [0.104, 0.29, 0.358, 0.403, 0.448, 0.464];
  const pressures = [9.34, 8.98, 8.75, 8.49, 7.8, 6.85];
  const inEquilibrium = { velocity: "instant", pressure: "instant", temperature: "instant", chemical: "instant" };
  const { friction } = presetFile("moby-dick").sources;
  const [delayed, instant] = [[], settings({ sources: { ...inEquilibrium, friction } })].map((changes) => {
    const { x, p, alpha1 } = table(["run", "moby-dick", "--fields", "p,alpha1", ...changes]);
    const rows = places.map((at, i) => ({
      quantity: `p at ${at} m, MPa`,
      known: pressures[i],
      found: crossings(p, x, at)[0] / 1e6,
      within: at < 0.44 ? 0.06 : 0.2,
    }));
    return { x, y: scaled(p, 1e-6), alpha1, rows };
  });
  const rows: Row[] = [
    ...delayed.rows,
    ...[0.04, 0.09, 0.17, 0.34].map((known, i) => ({
      quantity: `Void at ${places[i + 2]} m`,
      known,
      found: crossings(delayed.alpha1, delayed.x, places[i + 2])[0],
      margin: 0.2,
    })),
    { quantity: "Mean error of the pressures, %", found: meanError(delayed.rows), below: 10 },
    { quantity: "The same with instant boiling, %", found: meanError(instant.rows), below: 15 },
  ];
  const curves = [
    { label: "Delayed", x: delayed.x, y: delayed.y },
    { label: "Instant", x: instant.x, y: instant.y },
    { label: "Measured", x: places, y: pressures, points: true },
  ];
  return { rows, figure: { title: "Super Moby Dick", x: "x (m)", y: "p (MPa)", curves } };
}

/** The largest rho u on the vessel's isentrope, in equilibrium. */
function criticalFlux(): Result {
  const vessels = [
    { label: "10 bar, boiling", p: 1e6, T: "saturation", known: 6441, endTime: 0.8 },
    { label: "70 bar, boiling", p: 7e6, T: "saturation", known: 26452, endTime: 0.2 },
    { label: "155 bar, 573 K", p: 15.5e6, T: 573.15, known: 101982, endTime: 0.1 },
  ];
  const runs = vessels.map(({ label, p, T, known, endTime }) => {
    const input = {
      ...{ domain: [0, 1], endTime, geometry: { area: "1 + 12 * (x - 0.5)^2" }, numerics: { cells: 100 } },
      ...{ phase1: { material: "iapws-steam" }, phase2: { material: "iapws-water" } },
      initial: { state: { alpha1: 0, u: 0, p, T } },
      boundaries: { left: { reservoir: { alpha1: 0, p, T } }, right: { fixed: { p: p / 5 } } },
      sources: { velocity: "instant", pressure: "instant", temperature: "instant", chemical: "instant" },
    };
    const run = table(["run", "-", "--fields", "rho,u,p"], { input });
    const flows = run.x.map((x, j) => run.rho[j] * run.u[j] * (1 + 12 * (x - 0.5) ** 2));
    return {
      row: { quantity: `From ${label}, kg/(m² s)`, known, found: flows[49], within: 0.03 },
      ripple: largest(flows.slice(55, 90).map((flow) => Math.abs(flow / flows[49] - 1))),
      curve: { label, x: run.x, y: scaled(run.p, 1 / p) },
    };
  });
  const curves = runs.map(({ curve }) => curve);
  const ripple = 100 * largest(runs.map((run) => run.ripple));
  const rows = [
    ...runs.map(({ row }) => row),
    { quantity: "Its ripple beyond the throat, %", found: ripple, below: 2 },
  ];
  return { rows, figure: { title: "Critical flow", x: "x (m)", y: "p / p₀", curves } };
}

/** In steady flow the enthalpy rises by q x / G. */
function channel(): Result {
  const cells = 60;
  const { x, T, quality, alpha1 } = table(["run", "boiling-channel", "--fields", "T,quality,alpha1"]);
  const along = (values: number[], from: number, to: number) => (values[to] - values[from]) / (x[to] - x[from]);
  const atOutlet = (values: number[]) => values[cells - 2] + along(values, cells - 3, cells - 2) * (2 - x[cells - 2]);
  const rows = [
    {
      quantity: "Start of boiling, m",
      known: 0.612,
      found: x[24] - quality[24] / along(quality, 24, 30),
      within: 0.02,
    },
    { quantity: "Quality at the outlet", known: 0.1107, found: atOutlet(quality), within: 0.02 },
    { quantity: "Void at the outlet", known: 0.716, found: atOutlet(alpha1), within: 0.02 },
    { quantity: "Temperature there, K", known: 558.98, found: T[cells - 1], within: 0.001 },
  ];
  const curves = [
    { label: "Void", x, y: alpha1 },
    { label: "Quality", x, y: quality },
    { label: "Theory", x: [0.612, 2, 2], y: [0, 0.1107, 0.716], points: true },
  ];
  return { rows, figure: { title: "A boiling channel", x: "x (m)", y: "Share of steam", curves } };
}

/** At one pressure each particle obeys dh/dt = q v(h), and lies at the volume of all that entered after it. */
function powerRise(): Result {
  const { t, quality, T } = history(["power-rise"], 2, "quality,T");
  const theory = { x: [1.5, 1.55, 1.6, 1.65, 1.7, 1.742], y: [0.1107, 0.1439, 0.1924, 0.3018, 0.5526, 1] };
  const dry = t[quality.findIndex((share) => share > 0.999)];
  const rows = [
    { quantity: "Quality at the outlet after 0.1 s", known: 0.1924, found: quality[nearest(t, 1.6)], within: 0.05 },
    { quantity: "Time until it is dry, s", known: 0.242, found: dry - 1.5, within: 0.1 },
    { quantity: "Its last temperature, K", known: 656.6, found: T.at(-1)!, within: 0.005 },
  ];
  const shown = (values: number[]) => values.slice(nearest(t, 1.4), nearest(t, 1.9));
  const curves = [
    { label: "Computed", x: shown(t), y: shown(quality) },
    { label: "Theory", ...theory, points: true },
  ];
  return { rows, figure: { title: "A sudden rise of power", x: "t (s)", y: "Quality at the outlet", curves } };
}

/** The flow is self-similar, so a level of pressure has the speed of its distance from the break over the time. */
function co2(): Result {
  const gas = { "parameters.pressure": 40.4e5, "parameters.temperature": 283.35, "initial.state.alpha1": 1 };
  const tests = [
    { name: "Gas", changes: gas, bar: [40.3, 35.3, 28, 20], speeds: [215, 189, 128, 63] },
    { name: "Liquid", changes: {}, bar: [121.2, 80.9, 49.4, 42, 37.1], speeds: [486, 424, 353, 275, 10] },
  ];
  const rows: Row[] = [];
  const [curves, points]: Curve[][] = [[], [{ label: "Measured", x: [], y: [], points: true }]];
  for (const { name, changes, bar, speeds } of tests) {
    const { x, p } = table(["run", "co2-pipe", "--cells", 3200, "--fields", "p", ...settings(changes)]);
    const curve = { label: name, x: x.map((at) => (61.7 - at) / 0.12).reverse(), y: scaled(p, 1e-5).reverse() };
    for (const [i, level] of bar.entries()) {
      const found = crossings(curve.x, curve.y, level)[0];
      const isSuperheated = level > 40.5 && level < 51.9;
      const within = i === 0 ? 0.02 : isSuperheated ? 0.95 : 0.15;
      rows.push({ quantity: `${name} at ${level} bar, m/s`, known: speeds[i], found, within });
    }
    curves.push(curve);
    points[0].x.push(...speeds);
    points[0].y.push(...bar);
  }
  const figure = { title: "A CO₂ pipe", x: "Speed of the wave (m/s)", y: "p (bar)", curves: [...curves, ...points] };
  return { rows, figure };
}

export const BOILING_CASES = { edwards, mobyDick, criticalFlux, channel, powerRise, co2 };
