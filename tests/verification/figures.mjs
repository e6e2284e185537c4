// The figures of the paper's Section 5.
import { FIELDS, SCHEMES, select } from "./measure.mjs";
import { sheet } from "./svg.mjs";

const NAMES = { alpha1: "α₁", rho1: "ρ₁", u1: "u₁", p1: "p₁", rho2: "ρ₂", u2: "u₂", p2: "p₂" };
/** Phase 1 in the left column, phase 2 in the right. */
const ORDER = ["alpha1", "rho1", "rho2", "u1", "u2", "p1", "p2"];

const EXACT = { label: "Exact", colour: "#18202b", width: 1 };
// The four upwind schemes lie almost on one another, so each is drawn thinner than the one beneath it.
const STYLES = {
  rusanov: { label: "Rusanov", colour: "#d55e00", dash: "5 4" },
  godunov: { label: "Godunov", colour: "#9adfc9", width: 5.5 },
  hllc: { label: "HLLC", colour: "#c4629a", width: 3, dash: "0.1 5.5" },
  relaxation: { label: "Relaxation", colour: "#0072b2", width: 2 },
  sided: { label: "Sided", colour: "#e6b000", width: 1 },
};
const LAYERS = ["godunov", "rusanov", "hllc", "relaxation", "sided"];
const SECOND_ORDER = { label: "Relaxation, order 2", colour: "#18202b" };
const GUIDE = { colour: "#848e9c", width: 1, dash: "2 3" };

const extent = (values) => [Math.min(...values), Math.max(...values)];

function padded(values) {
  const [low, high] = extent(values);
  const margin = 0.07 * (high - low);
  return [low - margin, high + margin];
}

function wavePlot({ problem, waves }) {
  const { endTime, domain, initial } = problem;
  const tip = (speed) => [initial.x0 + speed * endTime, endTime];
  const curves = waves
    .filter((wave) => wave.strength > 1e-4)
    .flatMap(({ kind, phase, speeds }) => {
      const colour = kind === "alpha-contact" ? EXACT.colour : ["#0072b2", "#a67c00"][phase - 1];
      const ray = (speed, style) => ({ points: [[initial.x0, 0], tip(speed)], colour, ...style });
      if (kind !== "rarefaction") return ray(speeds[0], kind === "shock" ? { width: 2.4 } : { dash: "5 4" });
      const fan = { points: [[initial.x0, 0], ...speeds.map(tip)], colour, fill: true };
      return [fan, ...speeds.map((speed) => ray(speed, { width: 0.8 }))];
    });
  const name = "Waves: phase 1 blue, phase 2 ochre, α black";
  return { name, x: { range: domain, label: "x (time runs upward)" }, y: { range: [0, endTime] }, curves };
}

/** The axes give Rusanov's scheme limited room: on Test 4 its absent phase would dwarf all else. */
export function profileFigure(data) {
  const { problem, exact, runs } = data;
  const schemes = LAYERS.filter((scheme) => runs[scheme]);
  const fieldPlot = (field) => {
    const curve = (rows, style) => ({ points: rows.map((row) => [row.x, row[field]]), ...style });
    const framed = [exact, runs.relaxation, runs.godunov, runs.hllc].flat().map((row) => row[field]);
    const [low, high] = extent(framed);
    const room = 0.3 * (high - low);
    const strays = (runs.rusanov ?? []).map((row) => Math.min(high + room, Math.max(low - room, row[field])));
    return {
      name: NAMES[field],
      x: { range: problem.domain, label: "x" },
      y: { range: padded([low, high, ...strays]) },
      curves: [...schemes.map((scheme) => curve(runs[scheme], STYLES[scheme])), curve(exact, EXACT)],
    };
  };
  return sheet({
    title: `${problem.title}. ${runs.relaxation.length} cells, t = ${problem.endTime}`,
    entries: [EXACT, ...SCHEMES.filter((scheme) => runs[scheme]).map((scheme) => STYLES[scheme])],
    plots: [wavePlot(data), ...ORDER.map(fieldPlot)],
  });
}

const AXES = {
  cells: { label: "cells", title: "the number of cells", slope: -1 / 2, guide: "Slope −1/2" },
  seconds: { label: "CPU seconds", title: "CPU time", slope: -1 / 4, guide: "Slope −1/4" },
};

/** Errors against `quantity`, which is "cells" or "seconds". The first panel is the mean over the seven fields. */
export function errorFigure(rows, test, quantity) {
  const { label, title, slope, guide } = AXES[quantity];
  const lines = [
    ...LAYERS.map((scheme) => ({ rows: select(rows, test, scheme), ...STYLES[scheme] })),
    { rows: select(rows, test, "relaxation", 2), ...SECOND_ORDER },
  ];
  const plot = (name, error) => {
    const curves = lines.map((line) => ({
      ...line,
      marks: true,
      points: line.rows.map((row) => [row[quantity], error(row)]),
    }));
    const [x, y] = [0, 1].map((i) => extent(curves.flatMap((curve) => curve.points.map((point) => point[i]))));
    const [x0, y0] = curves[LAYERS.indexOf("relaxation")].points.at(-1);
    return {
      name,
      x: { range: [x[0] / 1.4, x[1] * 1.4], log: true, label },
      y: { range: [y[0] / 1.5, y[1] * 1.5], log: true },
      curves: [{ points: x.map((at) => [at, 0.7 * y0 * (at / x0) ** slope]), ...GUIDE }, ...curves],
    };
  };
  const mean = (row) => FIELDS.reduce((product, field) => product * row[field] ** (1 / FIELDS.length), 1);
  return sheet({
    title: `Test ${test}: relative L¹ error against ${title}`,
    entries: [...SCHEMES.map((scheme) => STYLES[scheme]), SECOND_ORDER, { ...GUIDE, label: guide }],
    plots: [
      plot("Geometric mean of the seven", mean),
      ...ORDER.map((field) => plot(NAMES[field], (row) => row[field])),
    ],
  });
}
