// Prints the tables of docs/performance.md. Run ./build-wasm.sh first, on an otherwise idle machine.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

import { chromium } from "@playwright/test";

import { serve } from "../../web/scripts/server.mjs";
import { measureWasm } from "./wasm-speed.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const run = (command, ...args) => execFileSync(command, args, { cwd: root, stdio: ["ignore", "pipe", "inherit"] });

async function inChromium(cells) {
  const server = await serve({ root: `${root}dist/lib` });
  const executablePath = process.env.BNLAB_CHROMIUM ?? run("sh", "-c", "command -v chromium || true").toString().trim();
  const browser = await chromium.launch({ executablePath: executablePath || undefined });
  try {
    const page = await browser.newPage();
    await page.goto(new URL("index.js", server.url).href);
    return await page.evaluate(
      `import("./index.js").then((m) => m.load()).then((lab) => (${measureWasm})(lab, ${cells}))`,
    );
  } finally {
    await browser.close();
    await server.close();
  }
}

const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en");
const table = (header, rows) =>
  console.log(
    [header, header.map(() => "---"), ...rows]
      .map((row) => `| ${row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |\n`)
      .join(""),
  );

run("cmake", "-B", "build");
run("cmake", "--build", "build", "--parallel", "2", "--target", "bench_speed");
const { kernels, dense, test1, divider, sizes, threads, accuracy, exact, memory } = JSON.parse(
  run("build/bench_speed"),
);
const { load } = await import(`${root}dist/lib/index.js`);
const wasm = {
  "WebAssembly, Node": measureWasm(await load(), accuracy.second.cells),
  "WebAssembly, Chromium": await inChromium(accuracy.second.cells),
};

const kernelRow = (name, dense1, dense2, test, bound) => [
  ...[name, dense1, dense.baseline / dense1, dense2 / dense1],
  ...[test, test1.baseline / test, bound, dense1 / bound],
];
console.log(`${cpus()[0].model}, ${cpus().length} cores; Node ${process.versions.node}\n`);
table(
  [
    "Kernel",
    "Dense, ns",
    "Speed-up",
    "Order 2 / order 1",
    "Test 1, ns",
    "Speed-up",
    "Divider bound, ns",
    "Dense / bound",
  ],
  [
    ["Baseline", dense.baseline, 1, "", test1.baseline, 1, "", ""],
    ...kernels.map((k) => kernelRow(k, dense[`${k}/1`], dense[`${k}/2`], test1[`${k}/1`], divider[k])),
    ...Object.entries(wasm).map(([name, w]) =>
      kernelRow(name, w.dense[1], w.dense[2], w.test1[1], divider.sse2 ?? divider.neon),
    ),
  ],
);
table(
  ["Scheme", "Dense, order 1", "Dense, order 2", "Test 1, order 1", "Test 1, order 2"],
  [kernels[0], "sided", "rusanov", "hllc", "godunov"].map((key, i) => [
    i === 0 ? "relaxation" : key,
    ...[dense, test1].flatMap((workload) => [workload[`${key}/1`], workload[`${key}/2`]]),
  ]),
);
const accuracyRow = (name, { cells, error, time }) => [
  ...[name, cells.toLocaleString("en"), error.toExponential(2)],
  ...[time / 1e6, accuracy.baseline.time / time],
];
table(
  ["Run", "Cells", "Error in rho1", "Time, ms", "Speed-up"],
  [
    accuracyRow("Baseline", accuracy.baseline),
    accuracyRow(`${kernels[0]}, order 1`, accuracy.first),
    accuracyRow(`${kernels[0]}, order 2`, accuracy.second),
    ...Object.entries(wasm).map(([name, w]) =>
      accuracyRow(`${name}, order 2`, { ...accuracy.second, time: w.accuracy }),
    ),
  ],
);
const { baseline: cellStep, ...solutions } = exact;
const costs = Object.entries(solutions)
  .map(([name, time]) => ({ name, cost: time / cellStep }))
  .sort((a, b) => a.cost - b.cost);
const bytes = ({ bytes, withViews }) => `${bytes.toFixed(0)} (${withViews.toFixed(0)} with the field views)`;
table(
  ["Measure", "Result"],
  [
    ["Divisions and square roots per cell and step", `${figure(divider.divisions)} and ${figure(divider.roots)}`],
    ["Dense, cost per cell at 1,000,000 cells over that at 1,600", sizes.large / sizes.small],
    ["Dense, speed-up of two threads at 100,000 cells", threads.one / threads.two],
    ["The same for two separate runs side by side, which is the machine's limit", threads.one / threads.apart],
    ["Bytes per cell", bytes(memory[1])],
    ["Bytes per cell at second order with sources", bytes(memory[2])],
    ["Bytes per cell of a plane, at second order with sources", bytes(memory.plane)],
    ["Allocations in five steps after the first", memory[1].allocations + memory[2].allocations],
    ["The exact solution of Test 1, in baseline cell-steps", solutions["chs-1"] / cellStep],
    [`The same, median of the ${costs.length} presets that have one`, costs[costs.length >> 1].cost],
    ...costs.filter(({ cost }) => cost > 100).map(({ name, cost }) => [`The same for \`${name}\``, cost]),
  ],
);
