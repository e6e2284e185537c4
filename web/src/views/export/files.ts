/** The files that can be taken away. Each carries the version and the problem. */
import { cellsText, hasPolygons } from "../../engine/mesh.ts";
import type { SolverOptions, Snapshot } from "../../engine/types.ts";
import { deriveAll, type Derivable, type Frame } from "../../engine/jobs/run.ts";
import { shownSolution } from "../../kit/waves/solution.ts";
import type { Run } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";
import { fingerprint } from "../../kit/fingerprint.ts";
import { timeText } from "../../kit/units.ts";
import type { Figure, Raster } from "../../kit/plot/figure.ts";
import { canvasOf } from "../../kit/plot/paint.ts";
import { fileColumns, phaseName, phasesOf, resultFieldsOf, type AnyQuantity } from "../../kit/quantities.ts";
import { inertJson, writeCsv, type Column } from "../../kit/files/csv.ts";
import { fileStem, type Parcel } from "../../kit/files/delivery.ts";
import { svgAddress, svgToPng } from "../../kit/files/png.ts";
import { writeSvg } from "../../kit/files/svg.ts";
import { provenance } from "../../kit/files/texts.ts";

export const stemOf = (session: Session): string => session.preset ?? fileStem(session.problem.title);

/** What tells a download of these runs from one of any other, where the rest of its name does not. */
function variantOf(session: Session, runs: readonly Run[], time: number, named: SolverOptions = {}): string {
  const preset = session.presetProblem;
  const usual = preset && { ...preset, numerics: { ...preset.numerics, ...named } };
  const problems = JSON.stringify(runs.map(({ problem }) => problem));
  const instant = time < runs[0].problem.endTime ? `-t${Number(time.toPrecision(4))}` : "";
  return instant + (problems === JSON.stringify([usual]) ? "" : `-${(fingerprint(problems) % 36 ** 4).toString(36)}`);
}

function dataName(session: Session, run: Run, time: number, what: string = run.problem.numerics.scheme): string {
  const { scheme, cells } = run.problem.numerics;
  return `${run.spec.pinned ? fileStem(run.problem.title) : stemOf(session)}-${what}-${cellsText(cells)}${variantOf(session, [run], time, { scheme, cells })}`;
}

function frameOf({ frame, failure }: Run): Frame {
  if (!frame) throw new Error(failure ?? "The run has not reached this time yet.");
  return frame;
}

/** On a grid, x varies fastest. */
function placeColumns({ problem }: Run, { x, y, z, fields }: Snapshot): Column[] {
  if (!y) return [["x", x]];
  const axes = Object.entries({ x, y, ...(z && { z }) });
  if (hasPolygons(problem)) return axes;
  const strides = [1, x.length, x.length * y.length];
  return axes.map(([name, centres], k) => [
    name,
    fields.alpha1.map((_, j) => centres[Math.floor(j / strides[k]) % centres.length]),
  ]);
}

export function vtkFile(session: Session, run: Run): Parcel {
  const frame = frameOf(run);
  return {
    name: `${dataName(session, run, frame.time)}.${hasPolygons(run.problem) ? "vtu" : "vti"}`,
    content: new Blob([session.lab.vtk(run.problem, frame)]),
  };
}

interface CsvChoices {
  /** The exact solution at the run's points, in its place. */
  exact: boolean;
  comments: boolean;
  /** The charts in front. What they derive from the state follows it, as far as the run's laws define it. */
  figures: readonly Figure[];
}

export async function csvFile(session: Session, run: Run, { exact, comments, figures }: CsvChoices): Promise<Parcel> {
  const [frame, { problem }] = [frameOf(run), run];
  const { x, time } = frame;
  const state: Snapshot["fields"] = (exact && shownSolution(session)?.sample(x, time)) || frame.fields;
  const names = [...new Set([...resultFieldsOf(problem), ...figures.flatMap(({ quantities = [] }) => quantities)])];
  const derived = names.filter((name): name is Derivable => !(name in state));
  const fields: Partial<Record<AnyQuantity, Float64Array>> = {
    ...state,
    ...deriveAll(session.lab, problem, state, derived),
  };
  const what = exact ? "exact solution" : frame.failure ? "last good state of a failed run" : "computed solution";
  const columns = fileColumns(problem, names).flatMap(([name, field]): Column[] =>
    fields[field] ? [[name, fields[field]]] : [],
  );
  const header = comments ? provenance(session.lab.version, problem, `${what} at t = ${time}`) : [];
  return {
    name: `${dataName(session, run, time, exact ? "exact" : undefined)}.csv`,
    content: await writeCsv([...placeColumns(run, frame), ...columns], header),
  };
}

const rasterAddress = (raster: Raster): string => canvasOf(raster).toDataURL();

function dataAddress(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

/** The figures as one sheet, and the note that it carries. */
export function sheetOf(session: Session, figures: Figure[], titled: boolean): { svg: string; metadata: string } {
  if (figures.length === 0) throw new Error("This tab shows no chart yet.");
  const { problem, lab, shownTime: time } = session;
  const others = session.runs.slice(1).map((run) => inertJson(run.problem));
  const metadata = [...provenance(lab.version, problem, `t = ${time}`), ...others].join("\n");
  // The profiles leave the time to the controls above them; on paper it must be in the figure.
  const timed = figures.some(({ subtitle, x, y }) => !subtitle?.includes("t =") && x.label === "x" && y.label !== "t");
  const title = [titled && session.title, timed && `t = ${timeText(problem, time)}`].filter(Boolean).join(", ");
  const named = phasesOf(problem).map((phase) => phaseName(problem, phase));
  const key = named.some((name) => name.includes(":")) ? `${named.join(". ")}.` : "";
  const svg = writeSvg({ title, key, credit: `bnlab ${lab.version}`, metadata, figures }, rasterAddress);
  return { svg, metadata };
}

export async function figureFile(
  session: Session,
  figures: Figure[],
  format: "svg" | "png",
  titled = true,
): Promise<Parcel> {
  const { svg, metadata } = sheetOf(session, figures, titled);
  const time = session.shownTime;
  const name = `${stemOf(session)}-${figures.length === 1 ? fileStem(figures[0].title) : "figures"}${variantOf(session, session.runs, time)}.${format}`;
  if (format === "svg") return { name, content: svg, picture: svgAddress(svg) };
  const content = await svgToPng(svg, metadata);
  return { name, content, picture: await dataAddress(content) };
}
