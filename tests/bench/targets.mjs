// Prints what the exchanges, the laws and a plane cost, as ratios: the table "Real problems" of docs/performance.md.
//
//   node tests/bench/targets.mjs [--only PATTERN] [--engine native|wasm] [--earlier CHECKOUT]
//
// Run ./build-wasm.sh first, here and in the checkout of an earlier version with which the last rows compare.
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import {
  boiling,
  boilingAt70Bar,
  dense,
  densePlane,
  ofOnePhase,
  preset,
  presetNames,
  rough,
  tabulatedGas,
} from "./workloads.mjs";

const text = { type: "string" };
const { only = "", engine, earlier } = parseArgs({ options: { only: text, engine: text, earlier: text } }).values;
const here = fileURLToPath(new URL("../..", import.meta.url));
const library = async (root) => (await import(resolve(root, "dist/lib/index.js"))).load();

// An engine gives a function of jobs and a number of rounds, which returns the seconds of each job, by round.

function native(root) {
  const run = (command, args, input) =>
    execFileSync(command, args, { cwd: root, input, stdio: ["pipe", "pipe", "inherit"] });
  if (root !== here) copyFileSync(`${here}tests/bench/time.cpp`, `${root}/tests/bench/time.cpp`);
  run("cmake", ["-B", "build"]);
  run("cmake", ["--build", "build", "--parallel", "2", "--target", "bench_time"]);
  return (jobs, rounds) => JSON.parse(run("build/bench_time", [rounds], JSON.stringify(jobs)));
}

async function wasm(root) {
  const lab = await library(root);
  const time = ({ problem, steps, threads }) => {
    if (threads || problem.numerics.cells ** (problem.domain.y ? 2 : 1) > 2 ** 20) return NaN;
    let start = performance.now();
    const solver = lab.createSolver(problem);
    if (steps) {
      solver.step(2);
      start = performance.now();
    }
    const taken = solver.step(steps ?? Infinity);
    const seconds = (performance.now() - start) / 1000;
    solver.dispose();
    return steps ? seconds / taken : seconds;
  };
  return (jobs, rounds) => Array.from({ length: rounds }, () => jobs.map(time));
}

const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en");
const ratio = (a, b, unit) => (Number.isNaN(a / b) ? "" : `${figure(a / b)} (${figure(a)} / ${figure(b)} ${unit})`);
/** A shared machine changes its pace from moment to moment, so the round with the median ratio stands for all. */
const typical = (rounds) => rounds.toSorted(([a, b], [c, d]) => a / b - c / d)[rounds.length >> 1];
const cellsOf = ({ numerics, domain }) => numerics.cells ** (domain.y ? 2 : 1);

/** The cost of a cell and step of one problem, over that of another. */
const steps =
  (problems, { rounds = 40, cellSteps = 8e4, threads = [] } = {}) =>
  ({ now }) => {
    const count = (problem) => Math.max(2, Math.round(cellSteps / cellsOf(problem)));
    const jobs = problems.map((problem, k) => ({ problem, steps: count(problem), threads: threads[k] }));
    return ratio(...typical(now(jobs, rounds)).map((seconds, k) => (1e9 * seconds) / cellsOf(problems[k])), "ns");
  };

/** The time of a job in the earlier version, over that in this one. */
const compared =
  (old, job, rounds) =>
  ({ now, before }) => {
    const best = (engine, each, count) => Math.min(...engine([each], count).flat());
    const repeats = Math.min(100, Math.ceil(0.1 / best(before, old, 1)));
    const turns = Array.from({ length: rounds }, () => [best(before, old, repeats), best(now, job, repeats)]);
    return ratio(...typical(turns).map((seconds) => 1e3 * seconds), "ms");
  };
const instant = (...keys) => Object.fromEntries(keys.map((key) => [key, "instant"]));
const mechanical = instant("velocity", "pressure");
const mild = { velocity: 10, pressure: 10, temperature: 10, chemical: 1 };
const sourced = (make, sources) => (order) => steps([make({ order }, sources), make({ order })]);
const tabulated = (make) => (order) =>
  steps([tabulatedGas(), { type: "stiffened", gamma: 1.4, pInf: 0 }].map((eos) => make({ order }, {}, eos)));
const atEitherOrder = {
  "Instant drag and pressure relaxation, over no sources": sourced(dense, mechanical),
  "The same and instant heat exchange": sourced(dense, { ...mechanical, ...instant("temperature") }),
  "All four instant, in boiling water": sourced(boiling, { ...mechanical, ...instant("temperature", "chemical") }),
  "The same with heat and mass transfer as times, over all four instant": (order) =>
    steps(
      [{ time: 1e-3 }, "instant"].map((rate) =>
        boiling({ order }, { ...mechanical, temperature: rate, chemical: rate }),
      ),
    ),
  "Real water and steam over the stiffened pair, all four instant": (order) =>
    steps(
      ["iapws", "saturated"].map((family) =>
        boilingAt70Bar({ order }, { ...mechanical, ...instant("temperature", "chemical") }, family),
      ),
    ),
  "Mild drag and pressure relaxation": sourced(dense, { ...mild, temperature: 0, chemical: 0 }),
  "Mild drag, pressure relaxation and heat exchange": sourced(dense, { ...mild, chemical: 0 }),
  "Instant drag and pressure relaxation, mild heat exchange": sourced(dense, { ...mechanical, temperature: 10 }),
  "All four mild": sourced(dense, mild),
  "`sided` over `relaxation`": (order) => steps([dense({ order, scheme: "sided" }), dense({ order })]),
  "Two tabulated laws over two stiffened gases": tabulated(dense),
  "The same on waves of 27 cells": tabulated(rough),
  "A plane of 256² over a tube": (order) =>
    steps([densePlane({ order, cells: 256 }), dense({ order })], { rounds: 20, cellSteps: 5e5 }),
  "A plane of 2,048² over one of 256²": (order) =>
    steps(
      [2048, 256].map((cells) => densePlane({ order, cells })),
      { rounds: 3, cellSteps: 5e5 },
    ),
  // Long turns, since each starts by waking the second thread.
  "A plane of 512² on one thread over two": (order) =>
    steps(Array(2).fill(densePlane({ order, cells: 512 })), { rounds: 11, cellSteps: 3e6, threads: [1, 2] }),
};
const rows = Object.entries(atEitherOrder).flatMap(([name, at]) => [1, 2].map((k) => [`${name}, order ${k}`, at(k)]));
if (earlier) {
  const tube = { problem: { ...dense({ scheme: "sided" }), endTime: 0.1 } };
  rows.push(["A whole run of the dense tube at second order, earlier over now", compared(tube, tube, 9)]);
  for (const [name, problem] of Object.entries(ofOnePhase))
    rows.push([`One phase: ${name}, earlier over now`, compared({ problem }, { problem }, 3)]);
  for (const name of ["shock-bubble", "cavity-collapse", "water-column", "underwater-explosion"]) {
    const numerics = { ...preset(name).numerics, cells: 2 * preset(name, earlier).numerics.cells };
    const [old, now] = [earlier, here].map((root) => ({ problem: { ...preset(name, root), numerics } }));
    rows.push([`One phase: \`${name}\` on ${numerics.cells} cells, earlier over now`, compared(old, now, 1)]);
  }
  for (const name of presetNames(earlier)) {
    const [old, now] = [earlier, here].map((root) => ({ problem: preset(name, root) }));
    rows.push([`The preset \`${name}\`, earlier over now`, compared(old, now, 5)]);
  }
}

const columns = [];
for (const [name, make] of Object.entries({ native, wasm }).filter(([name]) => name === (engine ?? name))) {
  columns.push({ name, now: await make(here), before: earlier && (await make(earlier)) });
}
const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
console.log(`${cpus()[0].model}, ${cpus().length} cores; Node ${process.versions.node}\n`);
print(["Ratio", ...columns.map(({ name }) => name)]);
print(Array(columns.length + 1).fill("---"));
for (const [name, measure] of rows.filter(([name]) => new RegExp(only).test(name))) {
  const cells = [name];
  for (const column of columns) cells.push(await measure(column));
  print(cells);
}
