// The problems that targets.mjs times.
import { readFileSync } from "node:fs";

export const preset = (name, root = new URL("../..", import.meta.url).pathname) =>
  JSON.parse(readFileSync(`${root}/cpp/problem/presets/${name}.json`, "utf8"));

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

/** The dense flow as a profile of format 1, which every release reads. */
export function denseProfile() {
  const x = Array.from({ length: 1601 }, (_, j) => j / 1600);
  const { left, right } = test1;
  const wave = (key) => x.map((at) => left[key] + ((right[key] - left[key]) * (1 + Math.sin(6 * Math.PI * at))) / 2);
  const profile = { x, ...Object.fromEntries(Object.keys(left).map((key) => [key, wave(key)])) };
  return { ...dense({ order: 1 }), format: 1, initial: { profile } };
}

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

/** The dense flow's gas on 64 by 64 nodes, spaced evenly in the logarithms. */
export function tabulatedGas() {
  const axis = (low, high) => Array.from({ length: 64 }, (_, i) => low * (high / low) ** (i / 63));
  const [rho, e] = [axis(0.05, 5), axis(0.5, 20)];
  return { type: "table", rho, e, p: rho.map((r) => e.map((x) => 0.4 * r * x)) };
}

/** A weak shock in water with a trace of steam, under drag, pressure relaxation and heat exchange that are all stiff. */
export const finiteHeat = {
  domain: [0, 1],
  endTime: 0.000238,
  phase1: { eos: { type: "ideal", gamma: 1.43, cv: 1040, q: 2030000, qPrime: -23400 } },
  phase2: { eos: { type: "stiffened", gamma: 2.35, pInf: 1e9, cv: 1816, q: -1167000 } },
  initial: {
    x0: 0.5,
    left: { alpha1: 1e-6, rho1: 4.55424838506, u1: 0, p1: 1e6, rho2: 831.577964463, u2: 0, p2: 1e6 },
    right: { alpha1: 1e-6, rho1: 0.455424838506, u1: 0, p1: 1e5, rho2: 830.830291968, u2: 0, p2: 1e5 },
  },
  numerics: { scheme: "hllc", order: 1, cells: 200 },
  sources: { velocity: 3.7e6, pressure: 0.88, temperature: 1.8e7 },
};
