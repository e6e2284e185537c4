// Formulas of the parameters stand wherever a problem has a constant.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bnlab, scratch } from "./bnlab.ts";

/** `times(k)` stands for k times the one parameter. */
type Template = (times: (k: number) => number | string) => object;

const state = (p: number) => ({ alpha1: 0.5, rho1: 1, u1: 0, p1: p, rho2: 2, u2: 0, p2: 1 });
const phases: Template = (times) => ({
  phase1: { eos: { type: "ideal", gamma: times(0.75) } },
  phase2: { eos: { type: "stiffened", gamma: 2, pInf: times(0) } },
});
const templates: Record<string, Template> = {
  "a pipe": (times) => ({
    ...phases(times),
    domain: [times(-1), times(1)],
    geometry: { area: { x: [0, times(1)], area: [1, times(1)] } },
    initial: { regions: [{ until: times(0.25), ...state(2) }, state(1)] },
    sources: {
      velocity: times(3),
      pressure: { time: times(1) },
      gravity: times(1),
      friction: { factor: times(1), diameter: times(2) },
    },
    probes: [{ x: times(0.5) }],
    numerics: { cells: times(8), cfl: times(0.125) },
  }),
  "a jump": (times) => ({
    phase1: { material: "saturated-steam", at: times(150) },
    phase2: { material: "saturated-water", at: times(150) },
    domain: [0, 1000],
    initial: {
      x0: times(100),
      left: { alpha1: 0.5, u: 0, p: 3e3, T: times(150) },
      right: { alpha1: 0.5, u: 0, p: 2e3, T: times(150) },
    },
    sources: { velocity: { diameter: times(1), viscosity: times(1), dispersed: 2 } },
    probes: [{ x: 200 }],
  }),
  "a plane": (times) => ({
    ...phases(times),
    domain: { x: [0, times(1)], y: [times(-1), 0] },
    initial: { state: state(2) },
    sources: { gravity: [times(0), times(-1)] },
    probes: [{ x: times(0.5), y: times(-0.25) }],
    numerics: { cells: [times(2), 3] },
  }),
};
const filled = (template: Template, times: Parameters<Template>[0]) => ({
  format: 2,
  endTime: times(0.125),
  ...template(times),
});
const byFormulas = (template: Template) => ({ parameters: { a: 2 }, ...filled(template, (k) => `${k} * a`) });

test.for(Object.keys(templates))("%s by formulas runs as by their numbers, and follows --set", (name) => {
  const run = (input: object, ...options: string[]) =>
    bnlab(["run", "-", "--probe", name === "a plane" ? "0,0" : "0", "--history", "/dev/stderr", ...options], { input });
  const input = byFormulas(templates[name]);
  for (const [a, ...options] of [[2], [3, "--set", "parameters.a=3"]] as const) {
    const expected = run(filled(templates[name], (k) => k * a));
    expect(expected.status, expected.stderr).toBe(0);
    expect(run(input, ...options)).toEqual(expected);
  }
});

test("import keeps the formulas of what it does not replace", () => {
  const cwd = scratch(onTestFinished);
  writeFileSync(join(cwd, "profile.csv"), "x,rho1\n-2,1\n0,1.5\n2,2\n");
  const input = byFormulas(templates["a pipe"]);
  const { stdout, stderr } = bnlab(["import", "-", "--profile", "profile.csv"], { input, cwd });
  expect(stdout, stderr).not.toContain("formulas");
  expect(JSON.parse(stdout)).toMatchObject({ ...input, initial: { profile: { rho1: [1, 1.5, 2] } } });
});

test.for([
  ["endTime=2 * b", /endTime: the formula "2 \* b", at character 5: "b" is not known/],
  ["endTime=1 - a", /endTime: must be .* greater than 0, but is -1 \(from the formula "1 - a"\)/],
  ["domain[1]=x", /domain\[1\]: .*x has no meaning here/],
  ["sources.gravity=1 / (a - 2)", /sources.gravity: .*gives inf, from the \/ at character 3/],
  ["numerics.cells=a / 4", /cells: must be a whole number .* 0.5 \(from the formula/],
] as const)("%s is one fault, with its place and cause", ([setting, message]) => {
  const { status, stderr } = bnlab(["run", "-", "--set", setting], { input: byFormulas(templates["a pipe"]) });
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
});
