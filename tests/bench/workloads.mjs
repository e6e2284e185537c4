// The problems that targets.mjs times.
import { readdirSync, readFileSync } from "node:fs";

export const preset = (name, root = new URL("../..", import.meta.url).pathname) =>
  JSON.parse(readFileSync(`${root}/cpp/problem/presets/${name}.json`, "utf8"));

export const presetNames = (root) =>
  readdirSync(`${root}/cpp/problem/presets`).map((file) => file.replace(".json", ""));

const periodic = (...sides) => Object.fromEntries(sides.map((side) => [side, "periodic"]));
const gas = { type: "ideal", gamma: 1.4, cv: 1 };
const test1 = preset("chs-1").initial;

/** Each variable swings between its two values. */
const blend = ({ left, right }, along, swings = 3) =>
  Object.fromEntries(
    Object.keys(left).map((key) => [
      key,
      `${left[key]} + (${right[key] - left[key]})*(1 + sin(${2 * swings}*pi*${along}))/2`,
    ]),
  );

/** Every face is a full two-phase problem. */
export const dense = (numerics, sources = {}, eos = gas) => ({
  format: 2,
  domain: [0, 1],
  endTime: 1,
  phase1: { eos },
  phase2: { eos },
  initial: { state: blend(test1, "x") },
  boundaries: periodic("left", "right"),
  numerics: { scheme: "relaxation", cells: 1600, ...numerics },
  sources,
});

/** With waves of 27 cells, so that few neighbours share a cell of a table's grid. */
export const rough = (...settings) => ({ ...dense(...settings), initial: { state: blend(test1, "x", 60) } });

/** The same waves along the diagonal. */
export function densePlane(numerics) {
  const state = blend(test1, "(x + y)");
  return {
    ...dense(numerics),
    domain: { x: [0, 1], y: [0, 1] },
    initial: { state: { ...state, v1: state.u1, v2: state.u2 } },
    boundaries: periodic("left", "right", "bottom", "top"),
  };
}

/** Water and its steam near 1 bar and 373 K, where mass transfer has an equilibrium to find in every cell. */
export function boiling(numerics, sources = {}) {
  const { phase1, phase2 } = preset("cavitation-water-2");
  const left = { alpha1: 0.2, rho1: 0.6, u1: -5, p1: 1e5, rho2: 1094, u2: -5, p2: 1e5 };
  const right = { alpha1: 0.7, rho1: 1.14, u1: 5, p1: 2e5, rho2: 1038, u2: 5, p2: 2e5 };
  return { ...dense(numerics, sources), phase1, phase2, initial: { state: blend({ left, right }, "x") } };
}

/** Water and its steam near 70 bar, in materials of this `family`: "iapws" or "saturated". */
export function boilingAt70Bar(numerics, sources, family) {
  const phase = (name) => ({ material: `${family}-${name}`, ...(family === "saturated" && { at: 559 }) });
  const left = { alpha1: 0.2, u: -5, p: 6.5e6, T: 554 };
  const right = { alpha1: 0.7, u: 5, p: 7.5e6, T: 563.7 };
  const initial = { state: blend({ left, right }, "x") };
  return { ...dense(numerics, sources), phase1: phase("steam"), phase2: phase("water"), initial };
}

/** The dense flow's gas on 64 by 64 nodes, spaced evenly in the logarithms. */
export function tabulatedGas() {
  const axis = (low, high) => Array.from({ length: 64 }, (_, i) => low * (high / low) ** (i / 63));
  const [rho, e] = [axis(0.05, 5), axis(0.5, 20)];
  return { type: "table", rho, e, p: rho.map((r) => e.map((x) => 0.4 * r * x)) };
}

const swinging = (along) => blend({ left: { rho: 0.2, u: -0.03, p: 0.3 }, right: { rho: 1, u: -0.04, p: 1 } }, along);

/** Problems in which all cells, or nearly all, hold one phase. */
export const ofOnePhase = {
  "a dense tube of one fluid": {
    ...{ format: 2, domain: [0, 1], endTime: 0.2, phase1: { eos: gas }, initial: { state: swinging("x") } },
    ...{ boundaries: periodic("left", "right"), numerics: { cells: 1600 } },
  },
  "a dense plane of one fluid": {
    ...{ format: 2, domain: { x: [0, 1], y: [0, 1] }, endTime: 0.3, phase1: { eos: gas } },
    initial: { state: swinging("(x + y)") },
    ...{ boundaries: periodic("left", "right", "bottom", "top"), numerics: { cells: 256 } },
  },
  "water at 1 GPa beside air, with the defaults": {
    ...{ format: 2, domain: [0, 1], endTime: 2e-4, phase1: { material: "air" }, phase2: { material: "water" } },
    initial: { x0: 0.7, left: { alpha1: 0, u: 0, p: 1e9, rho2: 1000 }, right: { alpha1: 1, u: 0, p: 1e5, T: 293 } },
    numerics: { cells: 200 },
  },
};
