/** The profiles as plain figures, for the screen and for export. */
import { deriveAll } from "../../engine/jobs/run.ts";
import type { Fields, FullProblem, Snapshot } from "../../engine/types.ts";
import type { Run } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";
import { extentAlongX, lengthOf } from "../../engine/mesh.ts";
import { placeAxis, quantityUnit, timeText, unitOf } from "../../kit/units.ts";
import { extent, type Range } from "../../kit/plot/axes.ts";
import { dashes, markers, type Figure, type Series } from "../../kit/plot/figure.ts";
import { alongCut, cutName, referenceAlong, referenceOf, type Line } from "./cut.ts";
import { exactPoints } from "./exact-curve.ts";
import { choicesOf, type Choices } from "./options.ts";
import { asDrawn, wherePresent } from "../../engine/presence.ts";
import {
  groups,
  groupsApart,
  inkOf,
  isOneFluid,
  phaseOf,
  symbolOf,
  type Group,
  type Quantity,
} from "../../kit/quantities.ts";
import { SteadyRange } from "../../kit/plot/steady.ts";
import { shownSolution } from "../../kit/waves/solution.ts";

/** A curve of one quantity. `run` is its run's place in the list, and is missing for the exact solution. */
export interface Profile extends Series {
  name: Quantity;
  run?: number;
}

export interface ProfileFigure extends Figure {
  series: Profile[];
}

/** Quantities along x. `alpha1` says where the phases are, if `values` does not. */
interface Sample {
  x: Float64Array;
  values: Fields & Partial<Record<Quantity, Float64Array>>;
  alpha1?: Float64Array;
}

function curveOf(sample: Sample, name: Quantity): Pick<Profile, "name" | "x" | "y" | "faded" | "sorted">[] {
  const { x, values, alpha1 = values.alpha1 } = sample;
  return values[name] ? [{ name, x, ...asDrawn(name, values[name], alpha1), sorted: true }] : [];
}

function withDerived(session: Session, run: Run, { x, fields }: Line, { derived }: Choices): Sample {
  return { x, values: { ...fields, ...deriveAll(session.lab, run.problem, fields, derived) } };
}

function exactSample(session: Session, run: Run, time: number, choices: Choices, perFan?: number): Sample | undefined {
  const solution = shownSolution(session, run);
  if (!run.exact || !solution) return undefined;
  const x = exactPoints({ x0: run.exact.x0, waves: solution.waves }, time, choices.range, perFan);
  return withDerived(session, run, { x, fields: solution.sample(x, time) }, choices);
}

/** Of a run's frame, or of an instant of its preview. */
function sampleOf(session: Session, run: Run, snapshot: Snapshot, choices: Choices): Sample {
  return withDerived(
    session,
    run,
    choices.cut ? alongCut(session.lab, run.problem, snapshot, choices.cut) : snapshot,
    choices,
  );
}

function referenceSample(session: Session, choices: Choices): Sample | undefined {
  const [run] = session.runs;
  if (!choices.cut) return exactSample(session, run, session.shownTime, choices);
  const line = referenceAlong(session.lab, run, choices.cut);
  return line && withDerived(session, run, line, choices);
}

function exactProfile(sample: Sample, name: Quantity, problem: FullProblem, source = "Exact"): Profile[] {
  return curveOf(sample, name).map((curve) => ({
    ...curve,
    label: `${symbolOf(name, problem)}, ${source.toLowerCase()}`,
    color: "text",
    width: 1,
  }));
}

function runSample(session: Session, run: Run, choices: Choices): Sample | undefined {
  const [{ frame }, { subtract, names, log }] = [run, choices];
  if (!frame) return undefined;
  const sample: Sample = { x: frame.x, values: { ...frame.fields, ...frame.derived } };
  if (!subtract) return sample;
  const solution = shownSolution(session, run);
  // The worker samples the first solution with each frame.
  const reference =
    solution && solution !== run.exact
      ? withDerived(session, run, { x: frame.x, fields: solution.sample(frame.x, frame.time) }, choices).values
      : frame.exact;
  if (!reference) return undefined;
  sample.alpha1 = reference.alpha1;
  for (const name of names) {
    const [values, exact] = [sample.values[name], reference[name]];
    const difference = values && exact && new Float64Array(values.length);
    for (let i = 0; difference && i < difference.length; i++) {
      difference[i] = log ? Math.abs(values[i] - exact[i]) : values[i] - exact[i];
    }
    Object.assign(sample.values, { [name]: difference && wherePresent(name, difference, frame.fields.alpha1, 0) });
  }
  return sample;
}

/** What the runs are expected to show: first by their exact solutions, then by coarse runs, which have the overshoots. */
function expectedSamples(session: Session, choices: Choices): [Sample[], Sample[]] {
  const runs = choices.subtract ? [] : session.runs;
  const fractions = [0, 0.02, 0.1, 0.25, 0.5, 0.75, 1];
  return [
    runs.flatMap((run) =>
      fractions.flatMap((part) => exactSample(session, run, part * run.problem.endTime, choices, 6) ?? []),
    ),
    runs.flatMap((run) => run.preview?.snapshots.map((snapshot) => sampleOf(session, run, snapshot, choices)) ?? []),
  ];
}

interface Axes {
  key: unknown[];
  expected: [Sample[], Sample[]];
  ranges: Map<Group, SteadyRange>;
}

const axesOfSession = new WeakMap<Session, Axes>();

/** The axes last as long as the runs and the choices that shape them. */
function axesOf(session: Session, choices: Choices): Axes {
  const { names, subtract, log, range, cut } = choices;
  const previews = session.runs.flatMap((run) => [run.preview, shownSolution(session, run)]);
  const key = [
    session.runs,
    String([names, subtract, log, range, cut?.from, cut?.to, cut?.slice?.normal, cut?.slice?.at]),
    ...previews,
  ];
  let axes = axesOfSession.get(session);
  if (!axes?.key.every((part, i) => part === key[i])) {
    axes = { key, expected: expectedSamples(session, choices), ranges: new Map() };
    axesOfSession.set(session, axes);
  }
  return axes;
}

/** Scarce phases set the axis only if nothing else does. */
function extentOf(curves: Pick<Series, "x" | "y" | "faded">[], log: boolean, range: Range): Range {
  const present = extent(curves, "y", log, range);
  return present[0] <= present[1]
    ? present
    : extent(
        curves.map(({ x, y }) => ({ x, y })),
        "y",
        log,
        range,
      );
}

function rangeOf(session: Session, group: Group, series: Profile[], choices: Choices, log: boolean): Range {
  const { expected, ranges } = axesOf(session, choices);
  let steady = ranges.get(group);
  if (!steady) {
    const names = group.members.filter((name) => choices.names.includes(name));
    const [exact, coarse] = expected.map((samples) =>
      extentOf(
        samples.flatMap((sample) => names.flatMap((name) => curveOf(sample, name))),
        log,
        choices.range,
      ),
    );
    const { endTime } = session.problem;
    const noise =
      group.kind === "velocity" && !choices.subtract
        ? (1e-10 * lengthOf(choices.cut?.range ?? extentAlongX(session.problem))) / endTime
        : 0;
    steady = new SteadyRange(exact, log, noise);
    steady.include(coarse, 0.07);
    ranges.set(group, steady);
  }
  const [min, max] = steady.include(extentOf(series, log, choices.range));
  // Differences reach down to round-off, which would squeeze all that matters into the top of the chart.
  return [log && choices.subtract ? Math.max(min, 1e-10 * max) : min, max];
}

function subtitleOf(session: Session, series: Profile[], log: boolean, subtract: boolean): string {
  const time = `t = ${timeText(session.problem, session.shownTime)}`;
  const skipped = log && !subtract && extent(series, "y")[0] <= 0;
  return skipped ? `${time}; values ≤ 0 are not drawn` : time;
}

/** One figure for each group of quantities that is chosen. */
export function profileFigures(session: Session): ProfileFigure[] {
  const choices = choicesOf(session);
  const { runs, problem, shownTime: time } = session;
  const { cut } = choices;
  const samples = runs.map((run) =>
    cut && run.frame ? sampleOf(session, run, run.frame, choices) : runSample(session, run, choices),
  );
  const exact = choices.showExact ? referenceSample(session, choices) : undefined;
  const source = cut && referenceOf(session.lab, problem)?.label;

  const runProfile = (name: Quantity, run: number): Profile[] => {
    const sample = samples[run];
    return (sample ? curveOf(sample, name) : []).map((curve) => ({
      ...curve,
      run,
      label: `${symbolOf(name, problem)}, ${runs[run].labelAt(time)}`,
      color: inkOf(name, run),
      dash: dashes[run],
      // Phase 2 is drawn last, so phase 1 is wider and still shows where the two coincide.
      width: choices.markers ? 1 : [2.25, 3.25, 1.75][isOneFluid(problem) ? 0 : phaseOf(name)],
      marker: choices.markers ? markers[run] : undefined,
      tag: run === 0 && !isOneFluid(problem) ? symbolOf(name, problem) : undefined,
    }));
  };

  return (choices.apart ? groupsApart : groups).flatMap((group) => {
    const names = group.members.filter((name) => choices.names.includes(name));
    // The view says why, where the laws define none of them.
    if (names.every((name) => Object.hasOwn(runs[0].frame?.undefinedBecause ?? {}, name))) return [];
    const series = [
      ...(exact ? names.flatMap((name) => exactProfile(exact, name, problem, source)) : []),
      ...runs.flatMap((_, run) => names.flatMap((name) => runProfile(name, run))),
    ];
    const log = choices.log && (group.positive || choices.subtract);
    const [min, max] = rangeOf(session, group, series, choices, log);
    const difference = log ? `|${group.symbol} − exact|` : `${group.symbol} − exact`;
    return {
      title: choices.subtract ? `${group.title}, error` : group.title,
      subtitle: subtitleOf(session, series, log, choices.subtract) + (cut ? `, ${cutName(problem, cut)}` : ""),
      x: { ...placeAxis(problem, choices.range), label: cut?.label ?? "x" },
      y: {
        label: choices.subtract
          ? difference
          : group.symbol + (cut && group.kind === "velocity" ? " along the cut" : ""),
        unit: names.every((name) => quantityUnit(problem, name)) ? unitOf(problem, group.kind) : undefined,
        min,
        max,
        log,
      },
      series,
      quantities: names,
    };
  });
}
