// A shock that is stated by its Mach number, against the Rankine-Hugoniot relations of a stiffened gas.
import { expect, test } from "vitest";
import { reductionOf } from "../../web/src/engine/reduction.ts";
import { lab } from "./workbench/lab.ts";

/** Behind a shock that runs along +x into a fluid at rest. */
function behind({ rho, p, gamma = 1.4, pInf = 0 }, mach) {
  const sound = Math.sqrt((gamma * (p + pInf)) / rho);
  return {
    rho: (rho * (gamma + 1) * mach ** 2) / ((gamma - 1) * mach ** 2 + 2),
    u: ((2 * sound) / (gamma + 1)) * (mach - 1 / mach),
    p: (p + pInf) * (1 + ((2 * gamma) / (gamma + 1)) * (mach ** 2 - 1)) - pInf,
  };
}

/** One phase in the first cell of the bottom row or, with `at` = -1, in the last cell of all. */
function cell(problem, at, phase = 1) {
  const solver = lab.createSolver(problem, { cells: 40 });
  const [rho, u, p] = ["rho", "u", "p"].map((name) => solver.field(name + phase).at(at));
  solver.dispose();
  return { rho, u, p };
}

function expectState(found, wanted) {
  for (const name of ["rho", "u", "p"]) expect(found[name] / wanted[name], name).toBeCloseTo(1, 8);
}

const air = (state, ...shapes) => ({
  domain: { x: [0, 2], y: [0, 1] },
  endTime: 0.1,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { state: { rho: 1, u: 0, p: 1, ...state }, shapes },
});
const shock = (more = {}) => ({ shock: { x: 0.5, mach: 2, ...more } });

test("it follows the state ahead of it, either way and in a moving fluid", () => {
  expectState(cell(air({}, shock()), 0), behind({ rho: 1, p: 1 }, 2));
  const { rho, u, p } = behind({ rho: 3, p: 7 }, 2);
  expectState(cell(air({ rho: 3, p: 7, u: 5 }, shock({ towards: "left" })), -1), { rho, u: 5 - u, p });
});

test("it runs into a shape that covers its whole front, before or after it in the list, and into an earlier shock", () => {
  const band = { box: { x: [0.4, 2] }, state: { rho: 4, u: 0, p: 1 } };
  expectState(cell(air({}, band, shock()), 0), behind({ rho: 4, p: 1 }, 2));
  expectState(cell(air({}, shock(), band), 0), behind({ rho: 4, p: 1 }, 2));
  const first = behind({ rho: 1, p: 1 }, 2);
  const second = behind(first, 1.2);
  expectState(cell(air({}, shock(), shock({ x: 0.2, mach: 1.2 })), 0), { ...second, u: first.u + second.u });
});

test.each([
  ["shock-bubble", { rho: 1.225, p: 101325 }, -1, 1],
  ["water-column", { rho: 1.17, p: 101000 }, 0, 1],
  ["cavity-collapse", { rho: 1000, p: 1e5, gamma: 4.4, pInf: 6e8 }, 0, 2],
  ["wall-reflection", { rho: 1, p: 1 }, 0, 1],
  ["shock-meets-alpha", { rho: 1, p: 1 }, 0, 1],
  ["particle-bed", { rho: 1.2, p: 1e5 }, 0, 1],
])("the parameter mach sets the shock of %s", (name, ahead, at, phase) => {
  const preset = lab.preset(name);
  for (const mach of [preset.parameters.mach, 3]) {
    const wanted = behind(ahead, mach);
    const found = cell({ ...preset, parameters: { ...preset.parameters, mach } }, at, phase);
    expectState(found, { ...wanted, u: at < 0 ? -wanted.u : wanted.u });
  }
});

test("a lone shock still has its exact solution along a cut", () => {
  const { left, right, x0 } = reductionOf(lab, air({}, shock())).problem.initial;
  expectState(left, behind({ rho: 1, p: 1 }, 2));
  expect([x0, right]).toEqual([0.5, { rho: 1, u: 0, p: 1 }]);
});

const drop = { disc: { centre: [0.5, 0.5], radius: 0.1 }, state: { rho: 2, u: 0, p: 1 } };
const mixture = lab.preset("explosion");
test.each([
  [air({}, shock({ mach: 1 })), "[0].shock.mach", /greater than 1/],
  [air({}, shock({ mach: undefined })), "[0].shock.mach", /missing/],
  [air({}, shock({ x: 2 })), "[0].shock.x", /inside the domain/],
  [air({}, shock({ towards: "up" })), "[0].shock.towards", /"left" or "right"/],
  [air({}, { ...shock(), state: drop.state }), "[0].state", /cannot go with a "shock"/],
  [air({}, drop, shock()), "[1].shock", /same fluid ahead/],
  [{ ...mixture, initial: { ...mixture.initial, shapes: [shock()] } }, "[0].shock", /both phases/],
])("a shock that cannot be is refused at its place (%#)", (problem, path, message) => {
  expect(lab.validate(problem).issues).toMatchObject([
    { path: `initial.shapes${path}`, message: expect.stringMatching(message) },
  ]);
});
