/** One chart for each total that the problem has. */
import type { TotalCurves } from "../../engine/jobs/run.ts";
import { dimensionsOf, hasMeshFile } from "../../engine/mesh.ts";
import type { FullProblem } from "../../engine/types.ts";
import type { Ink } from "../../kit/palette.ts";
import { dashes, type Figure } from "../../kit/plot/figure.ts";
import { isOneFluid, phaseName } from "../../kit/quantities.ts";
import { timeAxis } from "../../kit/units.ts";

interface Chart {
  title: string;
  symbol: string;
  /** In SI, before `perExtent`. */
  unit: string;
  curves: [name: keyof TotalCurves, label: string, color: Ink][];
}

/** A plain tube's totals are per area, and those of a cylinder or a flat plane per depth. */
function perExtent(problem: FullProblem): string {
  if (problem.geometry === undefined) return [" per m²", " per m", ""][dimensionsOf(problem) - 1];
  return problem.geometry === "cylindrical" ? " per m" : "";
}

function chartsOf(problem: FullProblem, names: string[]): Chart[] {
  const one = (name: keyof TotalCurves, title: string, symbol: string, unit: string, phase?: 1 | 2): Chart => ({
    title,
    symbol,
    unit,
    curves: [phase ? [name, phaseName(problem, phase), `phase${phase}`] : [name, title, "violet"]],
  });
  const amounts = !isOneFluid(problem)
    ? [
        one("mass1", "Mass of phase 1", "m₁", "kg", 1),
        one("mass2", "Mass of phase 2", "m₂", "kg", 2),
        one("volume1", "Volume of phase 1", "V₁", "m³", 1),
      ]
    : [one("mass", "Mass", "m", "kg", 1)];
  const flows: Chart["curves"] = [
    ["flowLeft", "Left, along x", "green"],
    ["flowRight", "Right, along x", "pink"],
    ["flowBottom", "Bottom, along y", "violet"],
    ["flowTop", "Top, along y", "ochre"],
    ["flowBack", "Back, along z", "slate"],
    ["flowFront", "Front, along z", "brown"],
  ];
  const outflows = names
    .filter((name) => name.startsWith("flow:"))
    .map((name, i): Chart["curves"][number] => [
      name as keyof TotalCurves,
      name.slice("flow:".length),
      flows[i % flows.length][2],
    ]);
  const forces: Chart["curves"] = [
    ["forceX", "Along x", "green"],
    ["forceY", "Along y", "violet"],
    ["forceZ", "Along z", "slate"],
  ];
  return [
    {
      title: `Force on the ${hasMeshFile(problem) ? "walls" : "bodies"}`,
      symbol: "F",
      unit: "N",
      curves: forces.slice(0, problem.geometry ? 1 : 3),
    },
    ...amounts,
    { title: "Flow out through the boundaries", symbol: "ṁ", unit: "kg/s", curves: outflows },
    { title: "Flow through the ends", symbol: "ṁ", unit: "kg/s", curves: flows },
    one("pMax", "Highest pressure", "p", "Pa"),
    one("energy", "Energy", "E", "J"),
    one("heat", "Heat", "Q", "W"),
  ];
}

export function totalFigures(problem: FullProblem, totals: TotalCurves): Figure[] {
  return chartsOf(problem, Object.keys(totals)).flatMap(({ title, symbol, unit, curves }) => {
    const series = curves.flatMap(([name, label, color], i) => {
      const curve = totals[name];
      return curve ? [{ ...curve, label, color, dash: dashes[i % dashes.length], sorted: true }] : [];
    });
    const y = { label: symbol, unit: problem.units && unit + (unit === "Pa" ? "" : perExtent(problem)) };
    return series.length > 0 ? [{ title, x: timeAxis(problem), y, series }] : [];
  });
}
