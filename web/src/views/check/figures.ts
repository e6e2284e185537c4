/** The files over the exact solution, and their errors against the mesh. */
import { CHECKED, type CheckedName } from "../../engine/check-types.ts";
import type { ShownFile, Verdict } from "../../engine/jobs/check.ts";
import type { FullProblem } from "../../engine/types.ts";
import type { Ink } from "../../kit/palette.ts";
import { dashes, markers, type Figure, type Series } from "../../kit/plot/figure.ts";
import { absence } from "../../engine/presence.ts";
import { groups, symbolOf } from "../../kit/quantities.ts";
import { placeAxis, quantityAxis, timeText } from "../../kit/units.ts";

const inks: readonly Ink[] = ["phase1", "phase2", "green", "pink", "violet", "ochre", "slate", "brown"];

/** Up to this many rows, a file is drawn as its points. */
const mostMarkers = 130;

export function fieldsOf(files: readonly ShownFile[]): CheckedName[] {
  return CHECKED.filter((name) => files.some(({ errors }) => errors[name]));
}

/** How the file at this place in the list is drawn. */
export function strokeOf({ cells }: ShownFile, index: number): Pick<Series, "color" | "dash" | "marker" | "width"> {
  const color = inks[index % inks.length];
  const turn = index % markers.length;
  return cells <= mostMarkers ? { color, marker: markers[turn], width: 0 } : { color, dash: dashes[turn], width: 2.25 };
}

function overlay(problem: FullProblem, { files, exact, time }: Verdict, name: CheckedName): Figure {
  const missing = absence(name, exact.fields.alpha1, 0);
  const rare = absence(name, exact.fields.alpha1);
  const [left, last] = [exact.x[0], exact.x.length - 1];
  const fadedAt = (x: Float64Array) =>
    rare && x.map((at) => rare[Math.round((last * (at - left)) / (exact.x[last] - left))]);
  const reference: Series = {
    label: "Exact",
    x: exact.x,
    y: exact.fields[name].map((value, j) => (missing?.[j] ? NaN : value)),
    faded: rare,
    color: "text",
    width: 1,
    sorted: true,
  };
  const curves = files.flatMap((file, index): Series[] => {
    const curve = file.curves[name];
    return curve
      ? [{ ...curve, ...strokeOf(file, index), label: file.name, faded: fadedAt(curve.x), sorted: true }]
      : [];
  });
  const title = groups.find(({ members }) => members.includes(name))?.title ?? "";
  return {
    title: `${title} ${symbolOf(name, problem)}`,
    subtitle: `t = ${timeText(problem, time)}`,
    x: placeAxis(problem, [left, exact.x[last]]),
    y: quantityAxis(problem, name),
    series: [reference, ...curves],
  };
}

export function overlays(problem: FullProblem, verdict: Verdict): Figure[] {
  return fieldsOf(verdict.files).map((name) => overlay(problem, verdict, name));
}

/** Undefined until there are two meshes. */
export function convergenceFigure({ files }: Verdict): Figure | undefined {
  if (!files.some(({ rates }) => Object.keys(rates).length > 0)) return undefined;
  const meshes = files.filter(({ cells }) => cells > 0).sort((a, b) => a.cells - b.cells);
  const series = fieldsOf(meshes).map((name, index): Series => ({
    label: symbolOf(name),
    x: meshes.map(({ cells }) => cells),
    y: meshes.map(({ errors }) => errors[name]?.l1 ?? NaN),
    color: inks[index % inks.length],
    marker: markers[index % markers.length],
    width: 1.5,
  }));
  return { title: "Convergence", x: { label: "Rows", log: true }, y: { label: "L1 error", log: true }, series };
}
