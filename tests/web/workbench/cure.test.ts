import { expect, test } from "vitest";
import { applyCure } from "../../../web/src/session/cure.ts";
import { lab, seek, sessionOf } from "./lab.ts";

const water = (u) => ({ alpha1: 0, rho1: 1.2, u1: u, p1: 1e5, rho2: 1000, u2: u, p2: 1e5 });
const pulled = {
  format: 1,
  domain: [0, 1],
  endTime: 2e-4,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  phase2: { eos: { type: "stiffened", gamma: 4.4, pInf: 6e8 } },
  initial: { x0: 0.5, left: water(-1), right: water(1) },
};
const codes = (notices) => notices.map(({ code }) => code);

test("a solver's notices grow as it steps, and outlast it", () => {
  const solver = lab.createSolver(pulled);
  expect(codes(solver.notices)).toEqual([]);
  solver.step(Infinity);
  expect(codes(solver.report().notices)).toEqual(["tension"]);
  solver.dispose();
  expect(codes(solver.notices)).toEqual(["tension"]);
});

test("the cure of a stop lets the run finish", async () => {
  const [left, right] = [-1, 1].map((u) => ({ ...water(u), alpha1: 1e-9 }));
  const initial = { x0: 0.5, left, right };
  const session = sessionOf({ ...pulled, initial, sources: { velocity: "instant", pressure: "instant" } });
  const stopped = await seek(session, pulled.endTime);
  expect(stopped.failure).toMatch(/"sided"/);
  expect(applyCure(session, session.runs[0], stopped.cure)).toEqual([]);
  expect(await seek(session, pulled.endTime)).toMatchObject({ time: pulled.endTime, steps: 73 });
  expect(session.runs[0].warnings).toEqual([]);
});

test("a second run's cure changes its own scheme, and the sources of both", async () => {
  const session = sessionOf(pulled, { scheme: "hllc" });
  session.setComparisons([{ scheme: "relaxation" }]);
  await seek(session, pulled.endTime);
  applyCure(session, session.runs[1], session.runs[1].warnings[0].cure);
  const shown = session.runs.map(({ problem }) => [problem.numerics.scheme, problem.sources.pressure]);
  expect(shown).toEqual([
    ["hllc", "instant"],
    ["sided", "instant"],
  ]);
});

test("a pinned run's cure leaves the session's problem alone", async () => {
  const session = sessionOf(pulled);
  session.pin();
  await seek(session, pulled.endTime);
  applyCure(session, session.runs[1], session.runs[1].warnings[0].cure);
  expect(session.runs.map(({ problem }) => problem.sources.pressure)).toEqual([undefined, "instant"]);
});
