/** The `sliders` attribute: `left.p1 0.1..10 log Left pressure; left.alpha1+right.alpha1 0.01..0.99`. */
import { coarsened } from "../engine/mesh.ts";
import { messageOf } from "../engine/messages.ts";
import { clamp, fractionOf, roundedWithin, valueAt, type Span } from "../engine/numbers.ts";
import type { FullProblem, Lab, Problem } from "../engine/types.ts";
import { withFormulas } from "./formulas.ts";
import { isTree, setAt, type Tree } from "./json.ts";
import { describeIssues } from "./session.ts";
import { quoted } from "./settings.ts";

export interface Slider extends Span {
  /** All get the same value. */
  paths: string[][];
  label: string;
}

const initialKeys = ["left", "right", "x0", "regions", "state", "shapes"];
const numericsKeys = ["cells", "cfl", "order"];

function pathOf(text: string): string[] {
  const keys = text.split(/[.[\]]+/).filter(Boolean);
  if (initialKeys.includes(keys[0])) return ["initial", ...keys];
  return numericsKeys.includes(keys[0]) ? ["numerics", ...keys] : keys;
}

function find(root: unknown, path: readonly string[]): unknown {
  const child = (node: unknown, key: string) => (isTree(node) && Object.hasOwn(node, key) ? node[key] : undefined);
  return path.reduce(child, root);
}

/** As in a problem file, u, v, w, p and T stand for both phases. So does rho, where two equal phases are shown as one. */
function pathsIn(problem: FullProblem, { paths }: Slider): string[][] {
  return paths.flatMap((path) => {
    const key = path.at(-1) ?? "";
    const ofPhases = ["1", "2"].map((phase) => path.with(-1, key + phase));
    const isShared = /^[uvwpT]$/.test(key) || problem.view?.oneFluid;
    return isShared && ofPhases.every((own) => find(problem, own) !== undefined) ? ofPhases : [path];
  });
}

/** Throws if an entry is malformed. */
export function parseSliders(text: string): Slider[] {
  const entries = text.split(";").map((entry) => entry.trim());
  return entries
    .filter(Boolean)
    .slice(0, 16)
    .map((entry) => {
      const [names, range = "", ...words] = entry.split(/\s+/);
      const [min, max = NaN] = range.split("..").map((bound) => (bound === "" ? NaN : Number(bound)));
      if (words.some((word) => /\d\.\.-?[\d.]/.test(word))) {
        throw new Error(`sliders: ${quoted(entry)} has two ranges. Put ";" between two sliders.`);
      }
      const log = words[0] === "log";
      if (!(Number.isFinite(min + max) && min < max && (!log || min > 0))) {
        throw new Error(
          `sliders: ${quoted(entry)} must read "path min..max [log] [label]", with min < max, and 0 < min for log.`,
        );
      }
      return { paths: names.split("+").map(pathOf), min, max, log, label: words.slice(log ? 1 : 0).join(" ") || names };
    });
}

/** Undefined where the problem has no number there, as for a rate left out or "instant". */
export function sliderValue(slider: Slider, problem: FullProblem): number | undefined {
  const value = find(problem, pathsIn(problem, slider)[0]);
  return typeof value === "number" ? value : undefined;
}

export const sliderSteps = 100;

/** Rounded to what a person would type. The step nearest to the author's value, `home`, gives exactly that. */
export function valueAtStep(slider: Slider, step: number, home = NaN): number {
  const { min, max, paths } = slider;
  if (home > min && home < max && step === stepOfValue(slider, home) && step % sliderSteps !== 0) return home;
  const fraction = step / sliderSteps;
  if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? min : max;
  const value = valueAt(slider, fraction);
  if (paths.some((path) => path.at(-1) === "cells" || path.at(-1) === "order")) return Math.round(value);
  return roundedWithin(slider, value, 2 * sliderSteps);
}

export const stepOfValue = (slider: Slider, value: number): number =>
  Math.round(sliderSteps * fractionOf(slider, clamp(value, slider.min, slider.max)));

/** A copy of the problem with the slider's paths set. Throws if one leads nowhere; the module judges the rest. */
export function withValue(slider: Slider, problem: FullProblem, value: number): FullProblem {
  const copy = structuredClone(problem);
  for (const path of pathsIn(problem, slider)) {
    const parent = find(copy, path.slice(0, -1));
    if (!isTree(parent)) throw new Error(`This problem has no ${quoted(path.join("."))}.`);
    parent[path.at(-1) ?? ""] = value;
  }
  return copy;
}

/** The problem with each slider's paths as they are in `home`. */
export function withValuesOf(home: FullProblem, sliders: readonly Slider[], problem: FullProblem): FullProblem {
  const paths = sliders
    .flatMap((slider) => pathsIn(problem, slider))
    .filter((path) => find(problem, path) !== undefined);
  const copy = structuredClone(problem);
  for (const path of paths) (find(copy, path.slice(0, -1)) as Tree)[path.at(-1) ?? ""] = find(home, path);
  return copy;
}

function startAlike(lab: Lab, problems: FullProblem[]): boolean {
  const starts = problems.map((problem) => {
    const solver = lab.createSolver(problem, { cells: coarsened(problem, 1e6) });
    const { fields } = solver.snapshot();
    solver.dispose();
    return Object.values(fields).join();
  });
  return new Set(starts).size === 1;
}

/** Why the slider could change nothing in this problem, if so. */
export function sliderFault(slider: Slider, problem: FullProblem, lab: Lab): string | undefined {
  const paths = pathsIn(problem, slider);
  const isUnused = (path: string[]) =>
    path[0] === "parameters" && lab.validate(setAt(withFormulas(problem), path, undefined) as Problem).problem;
  const unused = paths.find(isUnused);
  if (unused) return `sliders: no formula of this problem uses ${quoted(unused.join("."))}.`;
  if (paths.every((path) => typeof find(problem, path) === "number")) return undefined;
  try {
    // The slider adds a key, which the module may refuse, or which another may override.
    const tried = [0, sliderSteps / 2, sliderSteps].map((step) =>
      lab.validate(withValue(slider, problem, valueAtStep(slider, step))),
    );
    const valid = tried.flatMap((validation) => validation.problem ?? []);
    if (valid.length === 0) return `sliders: ${describeIssues(tried[1].issues)}`;
    const isOverridden = paths.every(([part]) => part === "initial") && startAlike(lab, [problem, ...valid]);
    return isOverridden
      ? `sliders: ${paths[0].join(".")} changes nothing: the state's other values decide.`
      : undefined;
  } catch (error) {
    return `sliders: ${messageOf(error)}`;
  }
}
