// A problem's constants follow its parameters through the library, the draft and a saved file.
import { expect, test } from "vitest";
import { problemFile } from "../../../web/src/kit/files/texts.ts";
import { setProbes } from "../../../web/src/kit/probes.ts";
import { lab, sessionOf } from "./lab.ts";

const pipe = {
  format: 2,
  parameters: { length: 2, stiffness: 0, g: 0 },
  domain: [0, "length"],
  endTime: "length / 8",
  phase1: { eos: { type: "stiffened", gamma: 1.4, pInf: "stiffness" } },
  initial: { x0: "length / 2", left: { rho: 1, u: 0, p: 1 }, right: { rho: 1, u: 0, p: 0.5 } },
  sources: { gravity: "-g" },
  probes: [{ x: 0.1 }, { x: "length / 4" }],
};

test("a problem that the library returns has numbers, which follow the parameters until they are changed", () => {
  const { problem } = lab.validate(pipe);
  expect(problem).toMatchObject({ domain: [0, 2], endTime: 0.25, initial: { x0: 1 }, probes: [{}, { x: 0.5 }] });
  const edited = { ...problem, endTime: 0.1, parameters: { length: 4, stiffness: 3, g: 10 } };
  expect(lab.validate(JSON.stringify(edited)).problem).toMatchObject({
    domain: [0, 4],
    endTime: 0.1,
    phase1: { eos: { pInf: 3 } },
    initial: { x0: 2 },
    sources: { gravity: -10 },
    probes: [{}, { x: 1 }],
  });
});

test("the draft and a saved file have the formulas in their places", () => {
  const session = sessionOf(pipe, { cells: 10 });
  expect(session.draft.value).toMatchObject(pipe);
  setProbes(session, session.problem.probes.slice(1));
  session.draft.set(["parameters", "length"], 8);
  expect(session.problem).toMatchObject({ domain: [0, 8], endTime: 1, probes: [{ x: 2 }] });
  const saved = JSON.parse(problemFile(session.problem, lab));
  expect(saved).toMatchObject({ ...pipe, parameters: { length: 8 }, probes: [{ x: "length / 4" }] });
  expect(saved).not.toHaveProperty("formulas");
});
