import { expect, test, vi } from "vitest";
import { Handles } from "../../web/src/engine/handles.ts";
import { Engine } from "../../web/src/engine/client.ts";
import { load } from "../../web/src/engine/index.ts";
import { Session } from "../../web/src/session/session.ts";

const lab = await load();

test("a change of the problem is parsed once on a thread, and a frame never", async () => {
  const session = new Session(new Engine(lab), "chs-1");
  session.need({}, { derived: ["c1", "rho"], exact: true, errors: true });
  const changed = { ...session.problem, title: "Mine", endTime: 0.1 };
  await session.playback.settled();
  const reads = vi.spyOn(Handles.prototype as never, "read");
  session.setProblem(changed);
  for (const time of [0.01, 0.05, 0.1]) {
    session.playback.seek(time);
    await session.playback.settled();
    lab.derive(session.problem, session.exact.sample([0], time), "c2");
  }
  expect(session.runs[0].frame.errors.p1.l1).toBeGreaterThan(0);
  expect(reads).toHaveBeenCalledTimes(1);
  session.dispose();
});

test("a solution outlives its handle, and an opened problem cannot change behind it", () => {
  const { problem } = lab.open("chs-1");
  const exact = lab.exact(problem);
  for (let cells = 1; cells < 40; cells++) lab.validate({ ...problem, numerics: { cells } });
  expect(exact.sample([-0.0975], 0.15).p2[0]).toBeCloseTo(0.92189803, 7);
  expect(() => (problem.initial.left.p1 = 2)).toThrow(TypeError);
});

test("an equal problem is not read again, and one that has changed is", () => {
  const solver = lab.createSolver("tabulated");
  const { fields } = solver.snapshot();
  const reads = vi.spyOn(Handles.prototype as never, "read").mockClear();
  const [first, second] = [0, 1].map(() => lab.derive(solver.problem, fields, "c2")[0]);
  expect([second, reads.mock.calls.length]).toEqual([first, 1]);
  solver.problem.phase2.eos.gamma *= 4;
  expect(lab.derive(solver.problem, fields, "c2")[0]).toBeCloseTo(2 * first, 12);
  solver.dispose();
});
