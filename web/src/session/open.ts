/** Makes the session that an element's attributes, or a link, ask for. */
import type { Engine } from "../engine/client.ts";
import { meshBytes, meshFileOf } from "../engine/mesh-files.ts";
import { cellCount, isPlane, workOf } from "../engine/mesh.ts";
import { messageOf } from "../engine/messages.ts";
import type { ProblemInput } from "../engine/types.ts";
import { isRecord } from "./json.ts";
import { linkVersions, unpack, type Settings } from "./link.ts";
import { withCarried } from "./meshes.ts";
import { pageOptions } from "./page-options.ts";
import { Session } from "./session.ts";
import { applySaved, applySettings, isOn, quoted, type Fault, type Saved } from "./settings.ts";

export const defaultPreset = "chs-1";

export interface Opened {
  /** Its playback is held: nothing is computed until the caller lets it go. */
  session: Session;
  faults: Fault[];
}

/** A link names only what differs from its preset, and in version 1 every preset was a file of format 1. */
function readAsFormat1(session: Session): void {
  const { problem } = session;
  if (isPlane(problem)) return;
  const { numerics, sources } = problem;
  session.setProblem({
    ...problem,
    format: 1,
    sources: { ...sources, traces: undefined },
    numerics: { ...numerics, scheme: undefined, order: undefined, cfl: undefined },
  });
}

/** In version 1 a change of order left the CFL number as it was. */
function keepCfl(session: Session, cfl: number): void {
  session.setNumerics({ cfl });
  session.setComparisons(
    session.comparisons.map((spec) => (spec.order ? { cfl: spec.pinned?.numerics.cfl ?? cfl, ...spec } : spec)),
  );
}

/** `own` is a problem given outside the settings. Throws if there is no valid problem to show. */
export async function openSession(
  engine: Engine,
  settings: Settings,
  own?: ProblemInput,
  nextFrame?: () => Promise<unknown>,
): Promise<Opened> {
  if (settings.v !== undefined && !linkVersions.includes(settings.v)) {
    throw new Error(`its version, ${quoted(settings.v)}, needs a later release of bnlab`);
  }
  const unpacked = settings.saved === undefined ? {} : await unpack(settings.saved);
  if (!isRecord(unpacked)) throw new Error("it is damaged or cut short");
  const { meshes, ...rest }: Saved = unpacked;
  const saved = isRecord(meshes) ? (JSON.parse(withCarried(engine.lab, JSON.stringify(rest), meshes)) as Saved) : rest;
  const file = own || settings.problem ? undefined : meshFileOf(saved.problem);
  if (file !== undefined && !meshBytes(file))
    throw new Error(`its mesh, ${quoted(file)}, is too large for a link. Open the saved page or problem file instead`);
  const session = new Session(engine, own ?? settings.problem ?? saved.problem ?? defaultPreset, nextFrame);
  session.playback.held = true;
  if (settings.v === "1" && session.preset && !own) readAsFormat1(session);
  const faults: Fault[] = [];
  try {
    applySaved(session, saved);
  } catch (error) {
    faults.push({ key: "saved", message: `saved: ${messageOf(error)}` });
  }
  const { cfl } = session.problem.numerics;
  faults.push(...applySettings(session, settings));
  if (settings.v === "1") keepCfl(session, cfl);
  session.draft.history.forget();
  return { session, faults };
}

/** A link may set up this many cells, or start stepping a mesh this fine, before anyone has clicked. */
export const unaskedCells = { held: 200_000, stepped: 20_000 };
/** The same for the work of a plane, whose steps cost more: that of some 270 by 270 cells. */
const unaskedPlaneWork = 2e7;

/** Whether a link must wait for a click. Steps grow with the cells, so the work of a run goes as their square. */
export function isHeavy(session: Session, settings: Settings): boolean {
  const cells = session.runs.map(({ problem }) => cellCount(problem));
  if (cells.reduce((sum, count) => sum + count) > unaskedCells.held) return true;
  const { tab = "profiles" } = session.options.of(pageOptions).value;
  const steps = isOn(settings.autoplay) || session.playback.target > 0 || tab !== "profiles" || "views" in settings;
  if (session.plane)
    return steps && session.runs.reduce((sum, { problem }) => sum + workOf(problem), 0) > unaskedPlaneWork;
  return steps && Math.hypot(...cells) > unaskedCells.stepped;
}
