/** What is being shown: the problem, its runs and exact solution, the time, and the views' options. No DOM. */
import { PRESET_TITLES } from "../../generated/constants.ts";
import type { Engine, JobOptions } from "../engine/client.ts";
import type { ExactSolution } from "../engine/exact-types.ts";
import type { JobInput, JobName, JobResult } from "../engine/jobs/index.ts";
import type { Extras } from "../engine/jobs/run.ts";
import { asPlane, cellCount, dimensionsOf, extentAlongX, hasMeshFile, shapeOf } from "../engine/mesh.ts";
import type {
  FullPlane,
  FullProblem,
  Issue,
  Lab,
  Pair,
  ProblemInput,
  SolverOptions,
  Validation,
} from "../engine/types.ts";
import { Draft } from "./draft.ts";
import { patience, solveExactly, type Exactness } from "./exactness.ts";
import { same } from "./json.ts";
import { withNumerics } from "./numerics.ts";
import { Playback } from "./playback.ts";
import { changesBetween, shareAxes } from "./problem-change.ts";
import { Run, type RunSpec } from "./run.ts";
import { ViewOptions } from "./view-options.ts";

export { isCancelled } from "../engine/client.ts";

/**
 * - `problem`: the problem or its numerics, and with them the exact solution
 * - `runs`: the list of runs
 * - `frame`: the time, and the runs' frames
 * - `playback`: playing or not, speed, loop
 * - `progress`: how far a slow seek has come, which only the time controls show
 * - `options`: an option of any view
 * - `draft`: the problem as it is being edited
 */
export type Change = "problem" | "runs" | "frame" | "playback" | "progress" | "options" | "draft";

export const maxRuns = 4;

const physics = ({ numerics, ...rest }: FullProblem) => rest;

const sameDimensions = (a: FullProblem, b: FullProblem): boolean => dimensionsOf(a) === dimensionsOf(b);

/** A pinned run is read wherever the present problem has a probe, as far as its own domain reaches. */
function withProbesOf(present: FullProblem, pinned: FullProblem): FullProblem {
  if (same(present.probes, pinned.probes)) return pinned;
  const holds = ([from, to]: Pair, at: number) => at >= from && at <= to;
  const { y: heights = [0, 0], z: depths = [0, 0] } = asPlane(pinned)?.domain ?? {};
  const probes = present.probes?.filter(
    ({ x, y = 0, z = 0 }) => holds(extentAlongX(pinned), x) && holds(heights, y) && holds(depths, z),
  );
  return { ...pinned, formulas: undefined, probes: probes?.length ? probes : undefined };
}

/** `AbortSignal.any`, which Safari 16 and Firefox 115 lack. */
function eitherSignal(first: AbortSignal, second: AbortSignal): AbortSignal {
  const both = new AbortController();
  for (const signal of [first, second]) {
    if (signal.aborted) both.abort(signal.reason);
    signal.addEventListener("abort", () => both.abort(signal.reason), { signal: both.signal });
  }
  return both.signal;
}

export function describeIssues(issues: readonly Issue[]): string {
  return issues
    .map(({ path, message }) => (path && !message.includes(path) ? `${path}: ${message}` : message))
    .join("\n");
}

export class Session {
  /** The module on this thread, for quick calls. Anything that steps belongs in a job. */
  readonly lab: Lab;
  readonly playback: Playback;
  readonly options = new ViewOptions(() => this.emit("options"));
  readonly draft: Draft;
  /** Valid, with its defaults filled in. A change replaces the object: never modify it. */
  problem!: FullProblem;
  /** The problem that the session was made with. */
  readonly opening: FullProblem;
  notices: readonly Issue[] = [];
  /** The preset that the problem equals, numerics apart. */
  preset: string | undefined;
  /** The first is the problem with its own numerics. */
  runs: readonly Run[] = [];
  private exactness!: Exactness;
  private edited = false;

  private lastPreset: { name: string; problem: FullProblem } | undefined;
  private readonly needs = new Map<object, Extras>();
  private readonly listeners = new Set<(change: Change) => void>();
  private readonly life = new AbortController();

  /** Throws if the problem is not valid. `nextFrame` paces playback. */
  constructor(
    private readonly engine: Engine,
    problem: ProblemInput,
    nextFrame: () => Promise<unknown> = () => new Promise((resolve) => setTimeout(resolve, 16)),
  ) {
    this.lab = engine.lab;

    this.playback = new Playback({
      runs: () => this.runs,
      extras: () => this.extras(),
      emit: (change) => this.emit(change),
      nextFrame,
    });
    const { issues, notices } = this.show(problem);
    if (issues.length > 0) throw Object.assign(new Error(describeIssues(issues)), { issues });
    this.draft = new Draft(this, () => this.emit("draft"));
    this.draft.notices = notices;
    this.opening = this.problem;
  }

  /** The problem, if it has two or three dimensions. */
  get plane(): FullPlane | undefined {
    return asPlane(this.problem);
  }

  /** That of `preset`, with its own numerics. */
  get presetProblem(): FullProblem | undefined {
    return this.preset === undefined ? undefined : this.lastPreset?.problem;
  }

  /** The instant that the frames show. */
  get time(): number {
    return this.playback.time;
  }

  /** The same, unless every run stands at another instant, as after a failure. */
  get shownTime(): number {
    const times = new Set(this.runs.map(({ frame }) => frame?.time ?? this.time));
    return times.size === 1 ? [...times][0] : this.time;
  }

  /** Always that of the present problem; undefined where there is none, and `noExactReason` then says why. */
  get exact(): ExactSolution | undefined {
    return this.exactness.solution;
  }

  get noExactReason(): string | undefined {
    return this.exactness.reason;
  }

  /** Whether `searchLonger` might find an exact solution. */
  get exactIsOverdue(): boolean {
    return this.exactness.overdue === true;
  }

  /** The problem's title, which says so if it is that of a preset whose data have been changed. */
  get title(): string | undefined {
    return this.edited ? `${this.problem.title} (edited)` : this.problem.title;
  }

  /** The runs after the first, as they were asked for. */
  get comparisons(): RunSpec[] {
    return this.runs.slice(1).map(({ spec }) => spec);
  }

  /** That of each run. */
  get problems(): FullProblem[] {
    return this.runs.map(({ problem }) => problem);
  }

  get canAddFinerRun(): boolean {
    return this.runs.length < maxRuns && !this.runs.some(({ spec }) => spec.finer) && !hasMeshFile(this.problem);
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (change: Change) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /**
   * Shows a problem, a problem file's text or a preset, at the same fraction of its end time as before. With issues,
   * nothing changes. Cheap enough to call on every move of a slider. It is one step to undo, as are all the calls in a row with one `gesture`.
   */
  setProblem(input: ProblemInput, gesture?: string): Validation {
    const before = this.problem;
    const validation = this.show(input);
    if (validation.problem && (this.problem !== before || this.draft.pending))
      this.draft.follow(validation.notices, gesture);
    return validation;
  }

  /** The same for the draft, which keeps its own history. */
  show(input: ProblemInput): Validation {
    const validation = this.lab.open(input);
    const { problem, notices } = validation;
    if (!problem) return validation;
    if (typeof input === "string" && Object.hasOwn(PRESET_TITLES, input)) {
      this.lastPreset = { name: input, problem };
    }
    const { lastPreset } = this;
    this.preset = lastPreset && same(physics(lastPreset.problem), physics(problem)) ? lastPreset.name : undefined;
    if (same(problem, this.problem)) return validation;

    const previous = this.runs.length > 0 ? this.problem : undefined;
    const { target } = this.playback;
    const time =
      !previous || previous.endTime === problem.endTime ? target : (target / previous.endTime) * problem.endTime;
    if (!previous || !same(physics(previous), physics(problem))) {
      this.exactness = solveExactly(this.lab, problem);
      this.edited = this.differsFromNamesake(problem);
    }
    const changes = previous ? changesBetween(previous, problem) : [];
    this.options.reset(changes);
    this.problem = problem;
    this.notices = notices;
    // Another problem keeps a pinned run only if it can be drawn beside it, and a mesh only in as many dimensions.
    const fits = ({ pinned, cells }: RunSpec) =>
      pinned
        ? !changes.includes("problem") || shareAxes(pinned, problem)
        : !cells || !previous || (sameDimensions(previous, problem) && !hasMeshFile(problem));
    this.replaceRuns(this.comparisons.filter(fits), time);
    this.emit("problem");
    return validation;
  }

  /** Blocks the page for some seconds, so it needs a click. */
  searchLonger(): void {
    this.exactness = solveExactly(this.lab, this.problem, patience.asked);
    for (const run of this.runs) if (!run.spec.pinned) run.exact = this.exact;
    this.playback.refresh();
    this.emit("problem");
  }

  setNumerics(numerics: SolverOptions): Validation {
    const problem = withNumerics(this.problem, numerics);
    if (!this.draft.pending) return this.setProblem(problem);
    const validation = this.show(problem);
    if (validation.problem) this.draft.join(numerics);
    return validation;
  }

  /** Replaces the runs after the first. With issues, nothing changes. */
  setComparisons(specs: readonly RunSpec[]): Issue[] {
    if (specs.length >= maxRuns) {
      return [{ path: "", code: "limit", message: `At most ${maxRuns} runs can be compared.` }];
    }
    if (specs.some(({ pinned }) => pinned && !sameDimensions(pinned, this.problem))) {
      return [{ path: "", code: "conflict", message: "A tube, a plane and a box cannot be compared with each other." }];
    }
    const known = this.comparisons;
    const fresh = specs.filter((spec) => !known.includes(spec));
    const issues = fresh.flatMap((spec) => this.lab.validate(this.problemOf(spec)).issues);
    if (issues.length === 0) this.replaceRuns(specs, this.playback.target);
    return issues;
  }

  /** Keeps the first run as it is now, for comparison with what it becomes. */
  pin(): Issue[] {
    return this.setComparisons([...this.comparisons, { pinned: this.problem }]);
  }

  /** Adds a run that stands in for the exact solution: eight times the cells, by the method of a study's reference. */
  addFinerRun(): Issue[] {
    const cells = Math.min(8 * shapeOf(this.problem)[0], this.lab.limits.cells);
    const others = this.comparisons.filter(({ finer }) => !finer);
    const { scheme, order, cfl } = this.lab.planStudy(this.problem, { cells: [Math.ceil(cells / 4)] }).reference;
    return this.setComparisons([...others, { finer: true, cells, scheme, order, cfl }]);
  }

  /** Asks that frames carry more than the seven fields, until `owner` asks for something else. */
  need(owner: object, extras: Extras): void {
    const before = this.extras();
    this.needs.set(owner, extras);
    const { derived = [], exact, errors, reduced } = this.extras();
    const more = derived.some((name) => !before.derived?.includes(name));
    if (more || (exact && !before.exact) || (errors && !before.errors) || (reduced && !before.reduced))
      this.playback.refresh();
  }

  /** Has the run's preview computed, once the run has a frame. Its arrival is announced like a frame. */
  needPreview(run: Run): void {
    if (run.frame && run.previewState === "unasked") void run.fetchPreview().then(() => this.emit("frame"));
  }

  /** Runs a job of `engine/jobs` on a worker of its own. It is cancelled by `options.signal`, or with the session. */
  job<N extends JobName>(name: N, input: JobInput<N>, options: JobOptions<N> = {}): Promise<JobResult<N>> {
    const signal = options.signal ? eitherSignal(options.signal, this.life.signal) : this.life.signal;
    return this.engine.run(name, input, { ...options, signal });
  }

  /** Gives a frame to each run that has none and is coarse enough to compute on the spot. */
  fetchNow(): void {
    for (const run of this.runs) {
      const cheap = cellCount(run.problem) <= (this.time > 0 ? 1000 : 100_000);
      if (!run.frame && !run.failure && cheap) run.fetchNow(this.time, this.extras());
    }
    this.emit("frame");
  }

  dispose(): void {
    this.listeners.clear();
    this.life.abort();
    this.playback.stop();
    for (const run of this.runs) run.dispose();
  }

  private emit(change: Change): void {
    for (const listener of [...this.listeners]) listener(change);
  }

  private extras(): Extras {
    const all = [...this.needs.values()];
    return {
      derived: [...new Set(all.flatMap(({ derived = [] }) => derived))],
      exact: all.some(({ exact }) => exact),
      errors: all.some(({ errors }) => errors),
      reduced: all.some(({ reduced }) => reduced),
    };
  }

  /** Whether the problem has a preset's title but other data. */
  private differsFromNamesake(problem: FullProblem): boolean {
    const name = Object.entries(PRESET_TITLES).find(([, title]) => title === problem.title)?.[0];
    if (name === undefined) return false;
    const namesake = this.lastPreset?.name === name ? this.lastPreset.problem : this.lab.preset(name);
    // The treatment of traces is a part of the method, like the numerics.
    const data = (own: FullProblem) => ({ ...physics(own), sources: { ...own.sources, traces: undefined } });
    return !same(data(namesake), data(problem));
  }

  private problemOf({ pinned, finer, ...numerics }: RunSpec): FullProblem {
    const problem = pinned ? withProbesOf(this.problem, pinned) : this.problem;
    return Object.keys(numerics).length === 0 ? problem : withNumerics(problem, numerics);
  }

  /** Keeps each run whose problem is unchanged, and with it its solver and history. */
  private replaceRuns(comparisons: readonly RunSpec[], time: number): void {
    const spare = new Set(this.runs);
    const runFor = (spec: RunSpec): Run => {
      const problem = this.problemOf(spec);
      const opened = problem === this.problem ? problem : (this.lab.open(problem).problem ?? problem);
      const kept = [...spare].find((run) => same(run.problem, opened));
      if (kept) {
        spare.delete(kept);
        return Object.assign(kept, { spec });
      }
      const isOtherProblem = spec.pinned && !same(physics(problem), physics(this.problem));
      const { solution } = isOtherProblem ? solveExactly(this.lab, opened) : this.exactness;
      return new Run(this.engine, opened, spec, solution);
    };
    // A run that run 1 has caught up with no longer stands in for the exact solution.
    const relabelled = (spec: RunSpec): RunSpec => {
      const { finer, ...plain } = spec;
      return finer && cellCount(this.problem, spec.cells ?? 0) <= cellCount(this.problem) ? plain : spec;
    };
    this.runs = [{}, ...comparisons.map(relabelled)].map(runFor);
    this.playback.restart(time);
    for (const run of spare) run.dispose();
    this.emit("runs");
    this.emit("frame");
  }
}
