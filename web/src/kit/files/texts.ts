/** The texts that can be taken away: problem file, command line, embed snippets and citation. */
import { cellsText } from "../../engine/mesh.ts";
import type { FullProblem, Lab, PlaneNumerics } from "../../engine/types.ts";
import { changedNumerics } from "../../session/numerics.ts";
import { withFormulas } from "../../session/formulas.ts";
import { toFragment, type Settings } from "../../session/link.ts";
import { asComments, carriedBy, carriedBytes } from "../../session/meshes.ts";
import { inertJson } from "./csv.ts";

/** What follows a problem in its file. A mesh that is too large for that has to be opened with it. */
export const meshComments = (problem: unknown): string => asComments(carriedBy([problem], carriedBytes.file));

export function problemFile(problem: FullProblem, lab: Lab): string {
  return lab.format({ ...withFormulas(problem), savedBy: `bnlab ${lab.version}` }) + meshComments(problem);
}

/** The lines that say where a file came from. The last is a problem file on one line. */
export function provenance(version: string, problem: FullProblem, what: string): string[] {
  return [`bnlab ${version}: ${what}`, inertJson(problem)];
}

const flags = ["cells", "scheme", "order", "cfl"] as const;
const unflagged = ({ cells, scheme, order, cfl, ...others }: PlaneNumerics): string => JSON.stringify(others);

/** Repeats a run up to `time`. A problem that is not a preset is given on standard input, in a POSIX shell. */
export function commandLine(
  lab: Lab,
  problem: FullProblem,
  time: number,
  preset?: { name: string; numerics: PlaneNumerics },
): string {
  const { numerics } = problem;
  const until = time > 0 && time < problem.endTime ? ` --end-time ${time}` : "";
  if (!preset || unflagged(preset.numerics) !== unflagged(numerics))
    return `bnlab run -${until} -o result.csv <<'END'\n${lab.format(withFormulas(problem))}END`;
  const { cfl } = changedNumerics(preset.numerics, { order: numerics.order });
  const changed = flags.filter((key) => String(numerics[key]) !== String({ ...preset.numerics, cfl }[key]));
  return `bnlab run ${preset.name}${changed.map((key) => ` --${key} ${key === "cells" ? cellsText(numerics.cells) : numerics[key]}`).join("")}${until} -o result.csv`;
}

const quoted = (text: string): string => `"${text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;

export function elementSnippet(settings: Settings, script: string): string {
  const attributes = Object.entries(settings).map(([name, value]) =>
    value === "" ? ` ${name}` : ` ${name}=${quoted(value)}`,
  );
  // Split, so that this program can itself stand inside a script element.
  return [`<script src=${quoted(script)}><`, `script>\n<bn-lab${attributes.join("")}></bn-lab>`].join("/");
}

export function frameSnippet(settings: Settings, address: string, title: string): string {
  const source = quoted(`${address}#${toFragment(settings)}`);
  return `<iframe src=${source} title=${quoted(title)} width="100%" height="720" allowfullscreen></iframe>`;
}

const TITLE = "A positive and entropy-satisfying finite volume scheme for the Baer-Nunziato model";
const TOOL = "bnlab: two-phase compressible flow in the browser";

export function citation(version: string, bibtex: boolean): string {
  if (!bibtex)
    return `F. Coquel, J.-M. Hérard and K. Saleh, ${TITLE}, Journal of Computational Physics 330 (2017) 401–435.\n\nThe bnlab authors, ${TOOL}, version ${version}.`;
  return `@article{CoquelHerardSaleh2017,
  author = {Coquel, Fr{\\'e}d{\\'e}ric and H{\\'e}rard, Jean-Marc and Saleh, Khaled},
  title = {${TITLE.replace("Baer-Nunziato", "{Baer--Nunziato}")}},
  journal = {Journal of Computational Physics},
  volume = {330},
  pages = {401--435},
  year = {2017}
}
@misc{bnlab,
  author = {{The bnlab authors}},
  title = {${TOOL}},
  note = {Version ${version}}
}`;
}
