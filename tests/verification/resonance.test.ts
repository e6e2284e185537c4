// The verdicts of "Resonant solutions" in docs/verification.md, on coarser meshes.
import { expect, test } from "vitest";
import { converges, measure, PRESETS } from "./resonance.mjs";

test.for(PRESETS)("Godunov's and Rusanov's schemes converge to the first solution of %s", (name) => {
  for (const result of [measure(name, 0, "godunov", 2, 200), measure(name, 0, "rusanov", 2, 800)]) {
    expect(result.solution).toBe(1);
    expect(result.rate).toBeGreaterThan(0.5);
  }
});

test.for(["sided", "relaxation", "hllc"])("%s finds standing shocks", (scheme) => {
  const verdict = (name) => converges(measure(name, 0, scheme, 2, 800));
  expect(["choked-inlet-and-shock", "standing-shock"].map(verdict)).toEqual([true, true]);
  expect(measure("three-solutions", 0, scheme, 2, 400).solution).toBe(2);
});

test.for(["choked-inlet", "choked-outlet"])("the default scheme converges on a %s at rest", (name) => {
  expect(measure(name, 0, "sided", 2, 3200).rate).toBeGreaterThan(0.8);
});
