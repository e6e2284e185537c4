/** From a session to the settings that restore it, and back. */
import { BOX_QUANTITIES, PLANE_QUANTITIES } from "../../generated/constants.ts";
import { cellsText, dimensionsOf } from "../engine/mesh.ts";
import {
  DERIVED,
  FIELDS,
  type Cells,
  type FullProblem,
  type Issue,
  type Numerics,
  type Problem,
  type Scheme,
} from "../engine/types.ts";
import { isRecord } from "./json.ts";
import { changedNumerics } from "./numerics.ts";
import { linkVersion, pack, type Settings } from "./link.ts";
import { carriedBy, carriedBytes, type Carried } from "./meshes.ts";
import { exactModes, keptStudy, pageOptions } from "./page-options.ts";
import type { RunSpec } from "./run.ts";
import { describeIssues, type Session } from "./session.ts";
import { readSlice, sliceText, spaceOf } from "./slice.ts";

/** What `saved` holds: all that has no plain key. */
export interface Saved {
  problem?: Problem;
  numerics?: Partial<Numerics>;
  runs?: RunSpec[];
  meshes?: Carried;
  options?: unknown;
  /** Where some saved pages have what is now among the options. */
  study?: unknown;
}

export const listOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** Present means on, unless it says otherwise. */
export const isOn = (value: string | undefined): boolean => value !== undefined && !/^(false|0|no|off)$/i.test(value);

const numberOf = (text: string): number => (text.trim() === "" ? NaN : Number(text));

/** Text from outside, short enough to quote in a message. */
export const quoted = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;

export function checkChoices(name: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((item) => !known.includes(item));
  if (unknown !== undefined) throw new Error(`${name}: ${quoted(unknown)} is not one of ${known.join(", ")}.`);
}

function check(issues: Issue[]): void {
  if (issues.length > 0) throw new Error(describeIssues(issues));
}

function setNumber(session: Session, name: "cells" | "order", text: string): void {
  if (!Number.isFinite(numberOf(text))) throw new Error(`${name}: ${quoted(text)} is not a number.`);
  check(session.setNumerics({ [name]: numberOf(text) }).issues);
}

/** In the order in which they are applied. Each throws if its value is wrong, and then changes nothing. */
const appliers: Record<string, (session: Session, text: string) => void> = {
  cells(session, text) {
    const areCounts = /^\s*\d+\s*([x×]\s*\d+\s*){1,2}$/i.test(text);
    if (areCounts) check(session.setNumerics({ cells: text.split(/[x×]/i).map(Number) as Cells }).issues);
    else setNumber(session, "cells", text);
  },
  schemes(session, text) {
    const [first, ...others] = listOf(text) as Scheme[];
    checkChoices("schemes", [first ?? "", ...others], session.lab.schema().schemes);
    check(session.setComparisons(others.map((scheme) => ({ scheme }))));
    check(session.setNumerics({ scheme: first }).issues);
  },
  order: (session, text) => setNumber(session, "order", text),
  fields(session, text) {
    // These have no value for the mixture, and without a number they stand for each phase's, or for one fluid's.
    const fields = listOf(text).flatMap((name) =>
      ["c", "T", "s", "e"].includes(name) ? [`${name}1`, `${name}2`] : name,
    );
    const further = [PLANE_QUANTITIES, BOX_QUANTITIES].slice(0, dimensionsOf(session.problem) - 1).flatMap(Object.keys);
    checkChoices("fields", fields, [...new Set([...FIELDS, ...DERIVED, ...further])]);
    session.options.of(pageOptions).set({ fields });
  },
  exact(session, text) {
    checkChoices("exact", [text], exactModes);
    session.options.of(pageOptions).set({ exact: exactModes.find((mode) => mode === text) });
  },
  slice({ options, problem }, text) {
    const space = spaceOf(problem);
    if (!space) throw new Error("slice: only a problem in three dimensions has one.");
    const slice = readSlice(text, space);
    if (!slice)
      throw new Error(`slice: ${quoted(text)} is not x, y or z with a place in the domain, as in "z=${space.z[0]}".`);
    options.of(pageOptions).set({ slice: sliceText(slice) });
  },
  tab: (session, text) => session.options.of(pageOptions).set({ tab: text }),
  loop: (session, text) => (session.playback.loop = isOn(text)),
  speed(session, text) {
    const speed = text === "max" ? Infinity : numberOf(text);
    if (!(speed > 0)) throw new Error(`speed: ${quoted(text)} is neither a positive number nor "max".`);
    session.playback.speed = speed;
  },
  time(session, text) {
    const { endTime } = session.problem;
    const time = text === "end" ? endTime : numberOf(text);
    if (!(time >= 0 && time <= endTime)) {
      throw new Error(`time: ${quoted(text)} is neither a number from 0 to ${endTime} nor "end".`);
    }
    session.playback.restart(time);
  },
};

/** What the removal of each attribute returns to. */
const removers: Record<string, (session: Session) => unknown> = {
  cells: (session) => session.setNumerics({ cells: session.opening.numerics.cells }),
  order: (session) => session.setNumerics({ order: session.opening.numerics.order }),
  schemes: (session) => appliers.schemes(session, session.opening.numerics.scheme),
  fields: (session) => session.options.of(pageOptions).set({ fields: undefined }),
  exact: (session) => session.options.of(pageOptions).set({ exact: undefined }),
  slice: (session) => session.options.of(pageOptions).set({ slice: undefined }),
  tab: (session) => session.options.of(pageOptions).set({ tab: undefined }),
  loop: (session) => (session.playback.loop = false),
  speed: (session) => (session.playback.speed = 1),
  time: (session) => session.playback.restart(0),
};

/** Leaves all else as it is. */
export const removeSetting = (session: Session, key: string): unknown => removers[key](session);

export const sessionKeys = Object.keys(appliers);

/** Without these the page would show other numbers than were asked for. */
export const vitalKeys = ["cells", "schemes", "order"];

export interface Fault {
  key: string;
  message: string;
}

/** Applies every setting that is right, and returns what is wrong with the others. */
export function applySettings(session: Session, settings: Settings): Fault[] {
  return sessionKeys.flatMap((key) => {
    try {
      if (key in settings) appliers[key](session, settings[key]);
      return [];
    } catch (error) {
      return [{ key, message: (error as Error).message }];
    }
  });
}

/** `saved` comes from outside: its shape is checked here, and its values by the module. */
export function applySaved(session: Session, { numerics = {}, runs = [], options, study }: Saved): void {
  const isSpec = (spec: unknown) => isRecord(spec) && (spec.pinned === undefined || isRecord(spec.pinned));
  if (!isRecord(numerics) || !Array.isArray(runs) || !runs.every(isSpec)) throw new Error("its runs are malformed");
  check(session.setNumerics(numerics).issues);
  const filled = (pinned: Problem): FullProblem | undefined => {
    const { issues, problem } = session.lab.validate(pinned);
    check(issues);
    return problem;
  };
  check(
    session.setComparisons(
      runs.slice(0, 8).map((spec) => (spec.pinned ? { ...spec, pinned: filled(spec.pinned) } : spec)),
    ),
  );
  session.options.restore(options);
  if (isRecord(study)) session.options.of(keptStudy).set({ study });
}

/** Plain keys where they suffice, so that most links can be read and edited. */
export async function settingsOf(session: Session): Promise<Settings> {
  const { preset, problem, comparisons, playback } = session;
  const settings: Settings = { v: linkVersion };
  const saved: Saved = {};

  const base = (session.presetProblem ?? problem).numerics;
  const changed = Object.entries(problem.numerics).filter(
    ([key, value]) => String(base[key as keyof Numerics]) !== String(value),
  );
  const { cells, order, scheme, ...numerics } = Object.fromEntries(changed) as Partial<Numerics>;
  // The default CFL number follows the order, and any other is kept with the order that it goes with.
  const { cfl } = problem.numerics;
  if (cfl === changedNumerics(base, { order: problem.numerics.order }).cfl) delete numerics.cfl;
  else Object.assign(numerics, { cfl }, order && { order });
  if (base.sharpen && !problem.numerics.sharpen) numerics.sharpen = false;
  if (preset) settings.problem = preset;
  else saved.problem = problem;
  if (cells) settings.cells = cellsText(cells);
  if (order) settings.order = String(order);
  if (comparisons.every((spec) => Object.keys(spec).join() === "scheme")) {
    const schemes = session.runs.map((run) => run.problem.numerics.scheme);
    if (scheme || schemes.length > 1) settings.schemes = schemes.join();
  } else {
    saved.runs = comparisons;
    if (scheme) Object.assign(numerics, { scheme });
  }
  if (Object.keys(numerics).length > 0) saved.numerics = numerics;
  const meshes = carriedBy(session.problems, carriedBytes.link);
  if (Object.keys(meshes).length > 0) saved.meshes = meshes;

  for (const [key, value] of Object.entries(session.options.of(pageOptions).value))
    if (value !== undefined) settings[key] = String(value);
  const options = session.options.save(pageOptions);
  if (Object.keys(options).length > 0) saved.options = options;

  if (playback.time > 0) settings.time = playback.time >= problem.endTime ? "end" : String(playback.time);
  if (playback.speed !== 1) settings.speed = playback.speed === Infinity ? "max" : String(playback.speed);
  if (playback.loop) settings.loop = "";
  if (Object.keys(saved).length > 0) settings.saved = await pack(saved);
  return settings;
}
