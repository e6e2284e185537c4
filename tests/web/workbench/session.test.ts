import { describe, expect, onTestFinished, test, vi } from "vitest";
import { historyLimit, SeekableSolver } from "../../../web/src/engine/jobs/seekable.ts";
import { patience } from "../../../web/src/session/exactness.ts";
import { isCancelled } from "../../../web/src/session/session.ts";
import { fallbackNotes } from "../../../web/src/views/profiles/fallbacks.ts";
import { engine, lab, plainRun, seek, sessionOf, until } from "./lab.ts";

const { endTime } = lab.preset("chs-1");

describe("time", () => {
  test.each([1, 2])("playing, pausing and scrubbing leave the steps as they are, at order %i", async (order) => {
    const numerics = { cells: 120, order };
    const session = sessionOf("chs-1", numerics);
    for (const fraction of [0.31, 0.9, 0.12, 0.5, 0, 0.77, 0.769]) {
      const frame = await seek(session, fraction * endTime);
      expect(frame.fields).toEqual(plainRun("chs-1", numerics, fraction * endTime).fields);
    }
    session.playback.speed = 20;
    session.playback.play();
    await until(session, () => session.playback.status === "done");
    const expected = plainRun("chs-1", numerics, endTime);
    expect(session.runs[0].frame.fields).toEqual(expected.fields);
    expect(session.runs[0].frame.steps).toBe(expected.steps);
  });

  test("each step is one whole step of the solver, however quickly they are asked for", async () => {
    const session = sessionOf("chs-1");
    const solver = lab.createSolver("chs-1");
    solver.step(3);
    await Promise.all([1, 2, 3].map(() => session.playback.step()));
    expect(session.time).toBe(solver.time);
    expect(session.runs[0].frame.fields).toEqual(solver.snapshot().fields);
    expect(session.playback.status).toBe("paused");
    solver.dispose();
  });

  test("pause stays on the frame shown", async () => {
    const session = sessionOf("chs-1");
    session.playback.play();
    await until(session, () => session.time > 0);
    session.playback.pause();
    const { time } = session;
    await session.playback.settled();
    expect([session.time, session.runs[0].frame.time]).toEqual([time, time]);
  });

  test("a pause in mid-seek leaves no run without a frame", async () => {
    const session = sessionOf("chs-1");
    await seek(session, 0.05);
    session.setComparisons([{ cells: 300 }]);
    session.playback.seek(0.1);
    await Promise.resolve();
    session.playback.pause();
    await session.playback.settled();
    expect(session.runs.map(({ frame }) => frame?.time)).toEqual([0.05, 0.05]);
  });

  test("a loop starts again", async () => {
    const session = sessionOf("chs-1");
    Object.assign(session.playback, { loop: true, speed: Infinity }).play();
    await until(session, () => session.time === endTime);
    await until(session, () => session.time < endTime);
    expect(session.playback.status).toBe("running");
  });

  test("the history of a fine mesh stays within its bound, and shortens the way back", () => {
    const problem = lab.validate({
      ...lab.preset("chs-1"),
      endTime: endTime / 2000,
      numerics: { cells: 100_000 },
    }).problem;
    const track = new SeekableSolver(lab, problem);
    Array.from(track.seek(problem.endTime));
    track.snapshot(problem.endTime);
    expect(track.historyBytes).toBeGreaterThan(historyLimit.bytes / 2);
    expect(track.historyBytes).toBeLessThanOrEqual(historyLimit.bytes);
    const { steps } = track.solver;
    const stepToward = vi.spyOn(track.solver, "stepToward");
    Array.from(track.seek(0.9 * problem.endTime));
    expect(track.solver.steps).toBeGreaterThan(0.8 * steps);
    expect(stepToward.mock.results.reduce((sum, { value }) => sum + value, 0)).toBeLessThan(steps / 2);
    track.dispose();
  });
});

describe("runs", () => {
  test("all are shown at one instant, each with the numbers of a run on its own", async () => {
    const session = sessionOf("chs-1");
    expect(session.setComparisons([{ scheme: "rusanov" }, { cells: 333, order: 2 }])).toEqual([]);
    await seek(session, 0.07);
    for (const { frame, problem } of session.runs) {
      expect(frame.time).toBe(0.07);
      expect(frame.fields).toEqual(plainRun(problem, {}, 0.07).fields);
    }
  });

  test("fall-backs are counted as in a run on its own, whatever the scrubbing", async () => {
    // Phase 1 is torn apart, and a face with a vacuum has no exact flux.
    const torn = lab.preset("chs-1");
    [torn.initial.left.u1, torn.initial.right.u1] = [-8, 8];
    const session = sessionOf(torn, { scheme: "godunov", cells: 50 });
    const end = session.problem.endTime;
    for (const fraction of [0.3, 0.8, 0.4, 1]) await seek(session, fraction * end);
    const solver = lab.createSolver(session.problem);
    solver.advanceTo(end);
    const { fallbackFaces } = solver.report();
    solver.dispose();
    expect(fallbackFaces).toBeGreaterThan(0);
    expect(fallbackNotes(session.runs[0])).toEqual([
      `Godunov, 50 cells fell back on the relaxation flux at ${fallbackFaces} face${fallbackFaces > 1 ? "s" : ""}.`,
    ]);
  });

  test("a fifth run and a bad one are refused, and change nothing", () => {
    const session = sessionOf("chs-1");
    expect(session.setComparisons([{}, {}, {}, {}])).toHaveLength(1);
    expect(session.setComparisons([{ cells: -1 }])[0].path).toBe("numerics.cells");
    expect(session.runs).toHaveLength(1);
  });

  test("a new problem drops the old curves at once, but a pinned run keeps its own", async () => {
    const session = sessionOf("chs-1");
    session.pin();
    const before = await seek(session, 0.1);
    const { exact } = session;
    const changed = structuredClone(session.problem);
    changed.initial.left.p1 *= 1.1;
    session.setProblem(changed);
    expect(session.runs[0].frame).toBeNull();
    expect(session.exact.states).not.toEqual(exact.states);
    expect(session.preset).toBeUndefined();
    await session.playback.settled();
    expect(session.runs[0].frame.fields).toEqual(plainRun(changed, {}, 0.1).fields);
    expect(session.runs[1].frame.fields).toEqual(before.fields);
  });

  test("an invalid problem changes nothing", () => {
    const session = sessionOf("chs-1");
    const { problem } = session;
    expect(session.setProblem({ ...problem, endTime: -1 }).issues[0].path).toBe("endTime");
    expect(session.problem).toBe(problem);
  });

  test("without an exact solution there is a reason, and a finer run that is not called exact", () => {
    const session = sessionOf({ ...lab.preset("chs-1"), sources: { velocity: 5 } });
    expect(session.exact).toBeUndefined();
    expect(session.noExactReason).toMatch(/source|exchange/i);
    expect(session.addFinerRun()).toEqual([]);
    expect(session.runs[1].label).toMatch(/not exact/);
    expect(session.runs[1].problem.numerics.cells).toBe(8 * session.problem.numerics.cells);
  });

  test("a slow search for the exact solution is cut short, and goes on when asked", () => {
    const { unasked } = patience;
    onTestFinished(() => void Object.assign(patience, { unasked }));
    patience.unasked = 0;
    expect(sessionOf("chs-1").exact).toBeDefined();
    const session = sessionOf("tabulated");
    session.setComparisons([{ order: 2 }]);
    expect([session.exact, session.exactIsOverdue]).toEqual([undefined, true]);
    expect(session.noExactReason).toMatch(/stopped after 0 s/);
    session.searchLonger();
    expect(session.exactIsOverdue).toBe(false);
    expect(session.exact.states).toEqual(lab.exact("tabulated").states);
    expect(session.runs.map(({ exact }) => exact)).toEqual([session.exact, session.exact]);
  });

  test("a preset with other data says that it is edited, but not one with other numerics or a title of its own", () => {
    const sod = lab.preset("sod");
    expect(sessionOf(sod, { cells: 50 }).title).toBe(sod.title);
    expect(sessionOf({ ...sod, endTime: 0.01 }).title).toBe(`${sod.title} (edited)`);
    expect(sessionOf({ ...sod, endTime: 0.01, title: "Mine" }).title).toBe("Mine");
  });

  // The paper reports that Rusanov's scheme loses positivity on its fifth test.
  test("one that fails keeps its last good state while the others go on, and can be scrubbed back", async () => {
    const session = sessionOf("chs-5");
    session.setComparisons([{ scheme: "rusanov" }]);
    const end = session.problem.endTime;
    await seek(session, end);
    const [good, failed] = session.runs;
    expect([good.failure, good.frame.time]).toEqual([undefined, end]);
    expect(failed.failure).toMatch(/t = /);
    expect(failed.frame.time).toBeLessThan(end);
    expect(Object.values(failed.frame.fields).every((field) => field.every(Number.isFinite))).toBe(true);
    await seek(session, 0);
    expect(failed.failure).toBeUndefined();
    await seek(session, end);
    expect(failed.failure).toMatch(/t = /);
  });
});

describe("jobs", () => {
  test("more jobs than workers all finish, though one is cancelled running and one waiting", async () => {
    const session = sessionOf("chs-1", { cells: 20 });
    const controllers = Array.from({ length: engine.width + 3 }, () => new AbortController());
    const jobs = controllers.map(({ signal }) => session.job("previewOfRun", session.problem, { signal }));
    const dropped = [0, engine.width + 1];
    for (const index of dropped) controllers[index].abort();
    const results = await Promise.allSettled(jobs);
    expect(results.flatMap((result, index) => (isCancelled(result.reason) ? index : []))).toEqual(dropped);
    expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(jobs.length - 2);
  });

  test("tracers in a uniform stream move at their own phase's velocity", async () => {
    const state = { alpha1: 0.5, rho1: 1, u1: 0.5, p1: 1, rho2: 2, u2: -0.25, p2: 1 };
    const session = sessionOf({
      ...lab.preset("chs-1"),
      domain: [0, 2],
      endTime: 1,
      initial: { x0: 1, left: state, right: state },
    });
    const { tracers } = await session.job("previewOfRun", session.problem);
    for (const [paths, u] of [
      [tracers[0], state.u1],
      [tracers[1], state.u2],
    ]) {
      paths.at(-1).forEach((place, i) => expect(place - paths[0][i]).toBeCloseTo(u / 2, 4));
      expect(paths.at(-1).filter((place) => place > 0 && place < 1)).toHaveLength(48);
    }
  });
});

describe("what belongs to one problem", () => {
  test("a finer run loses that name when run 1 is as fine", () => {
    const session = sessionOf("faucet", { cells: 50 });
    session.setComparisons([{ cells: 400, order: 2, finer: true }]);
    expect(session.runs[1].label).toMatch(/finer/i);
    session.setNumerics({ cells: 800 });
    expect(session.runs[1].label).not.toMatch(/finer/i);
  });
});
