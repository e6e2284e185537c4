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

import { boiling, dense, densePlane, denseProfile, finiteHeat, preset, rough, tabulatedGas } from "./workloads.mjs";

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
    const turns = Array.from({ length: rounds }, () => [before([old], 2)[1][0], now([job], 2)[1][0]]);
    return ratio(...typical(turns).map((seconds) => 1e3 * seconds), "ms");
  };
const runs = (old, problem) => compared({ problem: old }, { problem }, 3);

/** In L1, relative. */
function mixturePressureError(lab, problem) {
  const solver = lab.createSolver(problem);
  solver.step(Infinity);
  const { x, fields } = solver.snapshot();
  solver.dispose();
  const mixture = ({ alpha1, p1, p2 }) => alpha1.map((alpha, j) => alpha * p1[j] + (1 - alpha) * p2[j]);
  const exact = mixture(lab.exact(problem).sample(x, problem.endTime));
  const sum = (values) => values.reduce((total, value) => total + Math.abs(value), 0);
  return sum(mixture(fields).map((p, j) => p - exact[j])) / sum(exact);
}

/** `water-air` at each version's own settings: on 1,600 cells then, now on the coarsest multiple of 10 as accurate. */
async function waterAir(engines) {
  const on = (problem, cells) => ({ ...problem, numerics: { ...problem.numerics, cells } });
  const old = on(preset("water-air", earlier), 1600);
  const error = mixturePressureError(await library(earlier), old);
  const lab = await library(here);
  let cells = 50;
  while (cells < 1600 && mixturePressureError(lab, on(preset("water-air"), cells)) > error) cells += 10;
  return `${runs(old, on(preset("water-air"), cells))(engines)}, ${error.toExponential(1)} on ${cells} cells`;
}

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
  const job = { problem: denseProfile(), steps: 50 };
  rows.push(["A dense step of `relaxation`, earlier over now", compared(job, job, 40)]);
  rows.push(["A whole run with stiff finite rates, earlier over now", runs(finiteHeat, finiteHeat)]);
  rows.push(["`water-air` to one error, earlier over now", waterAir]);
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
