/** The cases with solid bodies, and on Gmsh's triangles. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bnlab, columns, inScratch, presetFile } from "../cli/bnlab.ts";
import { largest, type Result, type Row } from "./cases.ts";
import { settings, slope, sum } from "./plane.ts";

type Cell = Record<string, number>;
const degree = Math.PI / 180;

/** The cells at the end of a run that gives no notice, and its last totals. `mesh` is the text of "wedge.msh". */
function finished(problem: object, args: (string | number)[] = [], mesh = "") {
  return inScratch((cwd) => {
    writeFileSync(join(cwd, "wedge.msh"), mesh);
    const { status, stdout, stderr } = bnlab(["run", "-", ...args, "--totals", "totals.csv"], { input: problem, cwd });
    if (status !== 0 || stderr !== "") throw new Error(stderr);
    const rows = (csv: string): Cell[] => {
      const read = Object.entries(columns(csv));
      return read[0][1].map((_, j) => Object.fromEntries(read.map(([name, values]) => [name, values[j]])));
    };
    return { cells: rows(stdout), totals: rows(readFileSync(join(cwd, "totals.csv"), "utf8")).at(-1)! };
  });
}

const valuesOf = (cells: Cell[], name: string) => cells.map((cell) => cell[name]);
const mean = (cells: Cell[], name: string) => sum(valuesOf(cells, name)) / cells.length;
const sorted = (cells: Cell[], name: string) => [...cells].sort((a, b) => a[name] - b[name]);
const curve = (label: string, cells: Cell[], x: string, y: string) => ({
  label,
  x: valuesOf(sorted(cells, x), x),
  y: valuesOf(sorted(cells, x), y),
});

/**
 * From `gmsh -2 tests/fuzz/corpus/mesh/wedge.geo -clscale 0.2 -format msh22`. For another angle than its 10°, the nodes
 * are moved along y.
 */
function triangles(angle: number) {
  const moved = (_: string, tag: string, x: string, y: string) => {
    const [from, to] = [10, angle].map((turn) => Math.max(0, Number(x) - 0.2) * Math.tan(turn * degree));
    return `${tag} ${x} ${to + ((Number(y) - from) * (1 - to)) / (1 - from)} 0`;
  };
  return readFileSync(join(import.meta.dirname, "wedge.msh"), "utf8").replace(/^(\d+) (\S+) (\S+) 0$/gm, moved);
}

/** A preset's wedge or cone, with bodies and on triangles. Each cell has the angle `ray` at which the tip sees it. */
function bothWays(preset: string, parameters: Record<string, number> = {}) {
  const file = presetFile(preset);
  const problem = { ...file, parameters: { ...file.parameters, ...parameters } };
  const onMesh = {
    ...problem,
    ...{ domain: undefined, bodies: undefined, numerics: undefined },
    mesh: { file: "wedge.msh" },
    boundaries: { floor: "wall", far: "open" },
  };
  const runs = { "cut cells": finished(problem), triangles: finished(onMesh, [], triangles(problem.parameters.angle)) };
  return Object.entries(runs).map(([way, { cells, totals }]) => ({
    way,
    totals,
    cells: cells
      .filter(({ x }) => x > 0.5 && x < 1.15)
      .map((cell): Cell => ({ ...cell, ray: Math.atan2(cell.y, cell.x - 0.2) / degree })),
  }));
}
type Way = ReturnType<typeof bothWays>[number];

/** Inside a shock, which takes `field` from one value to another, fits y = a + x tan(angle) + b field. The bound is 0.5°. */
function angleRow(title: string, { way, cells }: Way, field: string, [from, to]: number[], known: number): Row {
  const inside = cells.filter((cell) => Math.abs((cell[field] - from) / (to - from) - 0.5) < 0.3);
  const [x, y] = ["x", "y"].map((name) => {
    const b = slope(valuesOf(inside, field), valuesOf(inside, name), -Infinity, Infinity);
    return inside.map((cell) => cell[name] - b * cell[field]);
  });
  const found = Math.atan(slope(x, y, -Infinity, Infinity)) / degree;
  return { quantity: `${title}, ${way}, °`, known, found, within: 0.5 / known };
}

/** The mean over the cells that the tip sees up to 8° below an angle. */
function meanRow(title: string, { way, cells }: Way, field: string, below: number, known: number): Row {
  const behind = cells.filter(({ ray }) => ray > below - 8 && ray < below);
  return { quantity: `${title}, ${way}`, known, found: mean(behind, field), within: 0.01 };
}

/** A field against the angle, in the last few columns. A steady flow depends on nothing else. */
function byAngle(title: string, y: string, ways: Way[], field: string, exact: number[][]) {
  const far = ({ cells }: Way) => cells.filter(({ x, ray }) => x > 1.09 && ray < 48);
  const known = { label: "Exact", x: exact.map(([ray]) => ray), y: exact.map(([, value]) => value), points: true };
  const curves = [...ways.map((way) => curve(`On ${way.way}`, far(way), "ray", field)), known];
  return { title, x: "Angle from the tip (°)", y, curves };
}

/** Points on both sides of a shock. */
const jump = (angle: number, ahead: number, behind: number) =>
  [-15, -10, -5, 0, 0, 4, 8].map((offset, k) => [angle + offset, k < 4 ? behind : ahead]);

function wedge(): Result {
  const [weak, strong] = [bothWays("wedge"), bothWays("wedge", { mach: 3, angle: 20 })];
  const rows = [
    ...weak.map((way) => angleRow("Mach 2, 10°: shock", way, "p", [1, 1.70658], 39.3139)),
    ...weak.map((way) => meanRow("Pressure", way, "p", 30, 1.70658)),
    { quantity: "Drag, cut cells", known: 1.70658 * Math.tan(10 * degree), found: weak[0].totals.forceX, within: 0.01 },
    ...strong.map((way) => angleRow("Mach 3, 20°: shock", way, "p", [1, 3.77126], 37.7636)),
    ...strong.map((way) => meanRow("Pressure", way, "p", 30, 3.77126)),
  ];
  return { rows, figure: byAngle("A wedge at Mach 2", "p", weak, "p", jump(39.3139, 1, 1.70658)) };
}

function twoShocks(): Result {
  const ways = bothWays("wedge-two-shocks");
  const rows = [
    ...ways.map((way) => angleRow("Phase 1's shock", way, "p1", [1, 2.05447], 27.383)),
    ...ways.map((way) => meanRow("Its pressure", way, "p1", 20, 2.05447)),
    ...ways.map((way) => angleRow("Phase 2's shock", way, "p2", [1, 2.07141], 33.032)),
    ...ways.map((way) => meanRow("Its pressure", way, "p2", 25, 2.07141)),
  ];
  const [first, second] = ["p1", "p2"].map((field) => byAngle("Two shocks", "p", ways, field, []));
  const curves = [first, second].map(({ curves }, k) => ({ ...curves[0], label: `Phase ${k + 1}` }));
  return { rows, figure: { ...first, curves } };
}

function bubblyWedge(): Result {
  const ways = bothWays("wedge-bubbly");
  for (const cell of ways.flatMap(({ cells }) => cells)) cell.bar = cell.p1 / 1e5;
  const rows = [
    ...ways.map((way) => angleRow("Shock", way, "bar", [1, 2.99472], 35.202)),
    ...ways.map((way) => meanRow("Pressure in bar", way, "bar", 27, 2.99472)),
    ...ways.map((way) => meanRow("Fraction of air", way, "alpha1", 27, 0.25039)),
    ...ways.map((way) => ({ ...meanRow("The same on the wall", way, "alpha1", 12, 0.25039), within: 0.25 })),
  ];
  return { rows, figure: byAngle("Bubbly water on a wedge", "p (bar)", ways, "bar", jump(35.202, 1, 2.99472)) };
}

function cone(): Result {
  const ways = bothWays("cone");
  const shock = 33.9147;
  const behind = 1 + (2.8 / 2.4) * ((2 * Math.sin(shock * degree)) ** 2 - 1);
  const rows = [
    ...ways.map((way) => angleRow("Shock", way, "p", [1, behind], shock)),
    ...ways.map((way) => meanRow("Pressure on the cone", way, "p", 16, 1.56629)),
  ];
  const exact = [[15, 1.56629], ...jump(shock, 1, behind).slice(3)];
  return { rows, figure: byAngle("A cone at Mach 2", "p", ways, "p", exact) };
}

/** The rows of a grid's cells from the bottom up, each from the left. Cells that a body has cut are left out. */
function rowsOf(cells: Cell[], bottom: number, spacing: number) {
  const rows: Cell[][] = [];
  for (const cell of sorted(cells, "x")) {
    const j = (cell.y - bottom) / spacing - 0.5;
    if (Math.abs(j - Math.round(j)) < 1e-6) (rows[Math.round(j)] ??= []).push(cell);
  }
  return rows;
}

/** The x at which the pressure first reaches a level. */
function frontIn(row: Cell[], level: number) {
  const i = row.findIndex(({ p }) => p >= level);
  return row[i].x - ((row[i].x - row[i - 1].x) * (row[i].p - level)) / (row[i].p - row[i - 1].p);
}

function bowShock(): Result {
  const spacing = 0.025;
  const known = [
    { mach: 3, nose: 12.061, standOff: 0.6485 },
    { mach: 20, nose: 515.484, standOff: 0.3905 },
  ];
  const runs = known.map(({ mach, nose, standOff }) => {
    const { cells } = finished(presetFile("cylinder"), settings({ "parameters.mach": mach }));
    const lines = rowsOf(cells, -3, spacing).slice(80, 160);
    const front = lines.map((row) => frontIn(row, 0.4 * nose));
    const ahead = cells.filter(({ x, y }) => x < -0.9 && Math.abs(y) < spacing);
    const kinks = front.slice(2).map((x, j) => Math.abs(front[j + 1] - (x + front[j]) / 2));
    const skew = front.map((x, j) => Math.abs(x - front.at(-1 - j)!));
    const rows: Row[] = [
      {
        quantity: `Mach ${mach}: pressure at the nose`,
        known: nose,
        found: sorted(ahead, "x").at(-1)!.p,
        within: 0.01,
      },
      { quantity: "Stand-off, beside Billig's fit", known: standOff, found: -1 - front[40], within: 0.1 },
      { quantity: "Largest kink of the shock, cells", found: largest(kinks) / spacing, below: 0.25 },
      { quantity: "Its asymmetry, cells", found: largest(skew) / spacing, below: 0.01 },
    ];
    return { rows, curve: { label: `Mach ${mach}`, x: lines.map(([{ y }]) => y), y: front } };
  });
  const figure = { title: "Bow shocks", x: "y", y: "x of the shock", curves: runs.map((run) => run.curve) };
  return { rows: runs.flatMap((run) => run.rows), figure };
}

function forwardStep(): Result {
  const lines = rowsOf(finished(presetFile("forward-step")).cells, 0, 1 / 80);
  const front = lines.map((row) => frontIn(row, 4));
  // The stem is upright. Below it the bow shock falls back towards the inlet.
  const stem = front.filter((x) => x > front[79] - 2 / 80).length / 80;
  const rows = [
    { quantity: "Pressure at the step's foot", known: 12.061, found: lines[0].at(-1)!.p, within: 0.02 },
    { quantity: "Place of the Mach stem", known: 0.6, found: front[79], within: 0.05 },
    { quantity: "Its length", known: 0.25, found: stem, within: 0.1 },
  ];
  const curves = [curve("Along the ceiling", lines[79], "x", "p"), curve("Just above the step", lines[16], "x", "p")];
  return { rows, figure: { title: "The forward step", x: "x", y: "p", curves } };
}

function prism(): Result {
  const { cells } = finished(presetFile("prism"));
  const lines = rowsOf(cells, 0, 0.2 / 320).map((row) => row.map((cell) => ({ ...cell, mm: 1e3 * cell.x })));
  const top = lines.at(-1)!;
  const front = frontIn([...top].reverse(), (50000 + 96410) / 2);
  const behind = top.filter(({ x }) => x > 0.1 && x < 0.11);
  // Sound has 347.19 m/s ahead.
  const rows = [
    { quantity: "Way of the incident shock, mm", known: 1.34 * 347.19 * 0.151, found: 1e3 * front - 49, within: 0.005 },
    { quantity: "Pressure behind it, Pa", known: 96410, found: mean(behind, "p"), within: 0.005 },
    { quantity: "Velocity behind it, m/s", known: 171.78, found: mean(behind, "u"), within: 0.005 },
  ];
  const curves = [curve("Along the top", top, "mm", "rho"), curve("20 mm from the axis", lines[32], "mm", "rho")];
  return { rows, figure: { title: "Schardin's prism", x: "x (mm)", y: "ρ (kg/m³)", curves } };
}

function roundNozzle(): Result {
  const { cells, totals } = finished(presetFile("nozzle-round"), ["--fields", "rho,p,mach"]);
  const choked = (Math.PI * 1.4) / 1.2 ** 3;
  const totalPressure = ({ p, mach }: Cell) => p * (1 + 0.2 * mach ** 2) ** 3.5;
  const exit = cells.filter(({ x }) => x > 5.9).map((cell) => ({ total: totalPressure(cell) }));
  const rows = [
    { quantity: "Mass flow at the inlet", known: choked, found: totals.flowLeft, within: 0.005 },
    { quantity: "Mass flow at the exit", known: choked, found: totals.flowRight, within: 0.005 },
    { quantity: "Total pressure at the exit", known: 1, found: mean(exit, "total"), within: 0.01 },
  ];
  const machs = [0.15, 0.3, 0.6, 1, 1.5, 2, 2.5, 3, 3.5];
  const place = (mach: number) => 2 * Math.sign(mach - 1) * Math.sqrt(((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach - 1);
  const onWall = cells.filter(({ x, y }) => y > Math.sqrt(1 + x ** 2 / 4) - 0.07);
  const curves = [
    curve("On the axis", rowsOf(cells, 0, 0.08)[0], "x", "mach"),
    curve("On the wall", onWall, "x", "mach"),
    { label: "One-dimensional theory", x: machs.map(place), y: machs, points: true },
  ];
  return { rows, figure: { title: "A round nozzle", x: "x", y: "Mach number", curves } };
}

export const BODY_CASES = { wedge, twoShocks, bubblyWedge, cone, bowShock, forwardStep, prism, roundNozzle };
