// What the page costs: drawing a frame, the longest task on a fine mesh, and memory over many resets.
// Run it after ./build-wasm.sh: node tests/bench/workbench.mjs
// Times are the main thread's CPU time, from Chromium's trace, so that other work on the machine does not count.
import { load } from "../../dist/lib/index.js";
import { withPage } from "../../web/scripts/browser.mjs";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (microseconds) => `${(microseconds / 1000).toFixed(1)} ms`;
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(2)} MB`;

/** The main thread's tasks while `action` runs, each with the part spent in animation frame callbacks. */
async function tasksDuring(page, action) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await action();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const callbacks = traceEvents.filter(({ name, tdur }) => name === "FireAnimationFrame" && tdur);
  const [{ pid, tid }] = callbacks;
  const tasks = traceEvents.filter((event) => event.name === "RunTask" && event.pid === pid && event.tid === tid);
  return tasks.map(({ ts, dur = 0, tdur = 0 }) => {
    const inside = callbacks.filter((callback) => callback.ts >= ts && callback.ts < ts + dur);
    return { whole: tdur, drawing: inside.reduce((sum, callback) => sum + callback.tdur, 0) };
  });
}

async function framesOf(page, title, frameCount, share = 1) {
  // Seeking draws as playing does, and gives the same frames however busy the machine is.
  const sweep = (count) =>
    page.locator("bn-lab").evaluate(
      async (lab, [count, share]) => {
        for (let i = 1; i <= count; i++) {
          await lab.seek((share * lab.problem.endTime * i) / count);
          await new Promise(requestAnimationFrame);
        }
      },
      [count, share],
    );
  await sweep(Math.ceil(0.3 * frameCount));
  const tasks = await tasksDuring(page, () => sweep(frameCount));
  // The other tasks only wait for the worker.
  const frames = tasks.toSorted((a, b) => b.drawing - a.drawing).slice(0, frameCount);
  const times = frames.map((frame) => frame.drawing).toSorted((a, b) => a - b);
  console.log(`${title}, ${frames.length} frames`);
  console.log(`  drawing: median ${ms(median(times))}, 95th percentile ${ms(times[Math.floor(0.95 * times.length)])}`);
  console.log(`  with style, layout and paint: median ${ms(median(frames.map(({ whole }) => whole)))}`);
}

async function drawing(page, open) {
  await open("problem=chs-1&cells=1000&schemes=relaxation,rusanov");
  await framesOf(page, "Two runs of 1,000 cells and the exact solution", 200);
}

async function mapDrawing(page, open) {
  for (const [title, link] of [
    ["A map of 512 by 512 cells", "problem=explosion&controls=playback"],
    ["Schlieren with the interface", "problem=underwater-explosion&controls=playback"],
    ["The map above the profiles along its cut", "problem=explosion"],
  ]) {
    await page.goto("about:blank");
    await open(link);
    await page.locator("bn-lab").evaluate((lab) => (lab.cells = "512x512"));
    await framesOf(page, title, 40, 0.06);
  }
}

/** A channel with a bump in its floor, in Gmsh's format 2.2. */
function triangles(nx, ny) {
  const node = (i, j) => 1 + j * (nx + 1) + i;
  const each = (columns, rows, make) =>
    Array.from({ length: columns * rows }, (_, k) => make(k % columns, Math.floor(k / columns))).flat();
  const nodes = each(nx + 1, ny + 1, (i, j) => {
    const floor = 0.2 * Math.exp(-40 * (i / nx - 0.4) ** 2);
    return `${node(i, j)} ${(1.25 * i) / nx} ${floor + ((1 - floor) * j) / ny} 0`;
  });
  const elements = [
    ...each(nx, 2, (i, j) => `1 2 1 1 ${node(i, j * ny)} ${node(i + 1, j * ny)}`),
    ...each(2, ny, (i, j) => `1 2 2 2 ${node(i * nx, j)} ${node(i * nx, j + 1)}`),
    ...each(nx, ny, (i, j) =>
      [node(i + 1, j), node(i, j + 1)].map((third) => `2 2 3 3 ${node(i, j)} ${node(i + 1, j + 1)} ${third}`),
    ),
  ].map((element, k) => `${k + 1} ${element}`);
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", elements)}`;
}

async function meshDrawing(page, open) {
  const problem = {
    mesh: { file: "bump.msh" },
    endTime: 0.02,
    phase1: { eos: { type: "ideal", gamma: 1.4 } },
    initial: { state: { rho: "1.4 + 0.3*sin(9*x + 5*y)", u: 2, p: 1 } },
    boundaries: { 1: "wall", 2: "open" },
  };
  const text = `${JSON.stringify(problem)}\n/* bnlab mesh, in base64: bump.msh\n${btoa(triangles(250, 200))}\n*/`;
  for (const [title, link] of [
    ["A map of 100,000 triangles", "controls=playback&views=map&fields=rho"],
    ["Their schlieren", "controls=playback&views=map&fields=schlieren"],
    ["Their map above the profiles along its cut", "controls=full"],
  ]) {
    await page.goto("about:blank");
    await open("problem=wedge");
    await page.locator("bn-lab").evaluate(
      (lab, [settings, text]) => {
        for (const [name, value] of new URLSearchParams(settings)) lab.setAttribute(name, value);
        lab.problem = text;
        return lab.seek(0);
      },
      [link, text],
    );
    await framesOf(page, title, 40);
  }
}

async function moveOver(page, y) {
  for (let x = 400; x < 800; x += 10) {
    await page.mouse.move(x, y);
    await page.waitForTimeout(150);
  }
}

function longestOf(tasks) {
  const longest = tasks.toSorted((a, b) => b.whole - a.whole).slice(0, 3);
  return longest.map(({ whole, drawing }) => `${ms(whole)} (drawing ${ms(drawing)})`).join(", ");
}

async function finePlane(page, open) {
  console.log("512 by 512 cells, playing under a moving cursor: the longest tasks from the choice of that mesh");
  for (const preset of ["explosion", "vortex", "underwater-explosion"]) {
    await page.goto("about:blank");
    await open(`problem=${preset}`);
    const tasks = await tasksDuring(page, async () => {
      await page.locator("bn-lab").evaluate((lab) => (lab.cells = "512x512"));
      await page.getByRole("button", { name: "Play" }).click();
      await moveOver(page, 480);
      await page.getByRole("button", { name: "Pause" }).click();
    });
    console.log(`  ${preset}: ${longestOf(tasks)}`);
  }
}

async function* everyTab(page) {
  for (const task of await page.getByRole("group", { name: "Groups of views" }).getByRole("button").all()) {
    await task.click();
    yield* await page.getByRole("tab").all();
  }
}

async function fineMesh(page, open) {
  await open("problem=chs-1");
  console.log("100,000 cells, playing under a moving cursor: the longest tasks from the click on each tab");
  await page.getByLabel("Cells", { exact: true }).waitFor();
  const cells = page.getByLabel("Cells", { exact: true });
  for await (const tab of everyTab(page)) {
    const tasks = await tasksDuring(page, async () => {
      if ((await cells.inputValue()) !== "100000") await cells.selectOption("100000");
      await tab.click();
      await page.getByRole("button", { name: "Play" }).click();
      await moveOver(page, 480);
      await page.getByRole("button", { name: "Pause" }).click();
    });
    console.log(`  ${await tab.innerText()}: ${longestOf(tasks)}`);
  }
}

/** The JavaScript heap, with the compiler's output apart: that grows as functions get hot, and is no leak. */
async function heapSizes(devtools) {
  const chunks = [];
  const collect = ({ chunk }) => chunks.push(chunk);
  devtools.on("HeapProfiler.addHeapSnapshotChunk", collect);
  await devtools.send("HeapProfiler.takeHeapSnapshot");
  devtools.off("HeapProfiler.addHeapSnapshotChunk", collect);
  const { snapshot, nodes } = JSON.parse(chunks.join(""));
  const {
    node_fields: fields,
    node_types: [types],
  } = snapshot.meta;
  const sizes = { objects: 0, code: 0, native: 0 };
  for (let i = 0; i < nodes.length; i += fields.length) {
    const type = types[nodes[i]];
    sizes[type in sizes ? type : "objects"] += nodes[i + fields.indexOf("self_size")];
  }
  return `objects ${megabytes(sizes.objects)}, compiled code ${megabytes(sizes.code)}`;
}

/** With workers blocked the solvers share the page's module, so one reading covers all the memory. */
async function memoryOver(page, open, title, link, cells) {
  await page.addInitScript(() => {
    window.Worker = undefined;
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...args) => {
      const instance = await instantiate(...args);
      // The decoder of the packed module is instantiated first, and from its bytes.
      window.moduleMemory = Object.values(instance.exports ?? {}).find((value) => value instanceof WebAssembly.Memory);
      return instance;
    };
  });
  await open(`${link}&cells=${cells}`);
  const devtools = await page.context().newCDPSession(page);
  const repeat = (count) =>
    page.locator("bn-lab").evaluate(
      async (lab, [count, cells]) => {
        for (let i = 0; i < count; i++) {
          lab.cells = cells + (i % 2);
          await lab.seek(1e-4);
          await new Promise(requestAnimationFrame);
          await lab.reset();
          await new Promise(requestAnimationFrame);
        }
      },
      [count, cells],
    );
  const report = async (count) => {
    await page.waitForTimeout(1000);
    for (let pass = 0; pass < 3; pass++) await devtools.send("HeapProfiler.collectGarbage");
    const { backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes, jsEventListeners } = await devtools.send("Memory.getDOMCounters");
    const module = await page.evaluate(() => window.moduleMemory.buffer.byteLength);
    const sizes = `module ${megabytes(module)}, arrays ${megabytes(backingStorageSize)}, ${await heapSizes(devtools)}`;
    console.log(`  after ${count}: ${sizes}, ${nodes} nodes, ${jsEventListeners} listeners`);
  };
  console.log(`${title}, replaced, advanced and reset`);
  await repeat(20);
  await report(20);
  await repeat(180);
  await report(200);
  // The undo history is full by now.
  await repeat(100);
  await report(300);
}

const resets = (page, open) =>
  memoryOver(page, open, "Two runs of 5,000 cells", "problem=chs-1&schemes=relaxation,rusanov", 5000);
const planeResets = (page, open) => memoryOver(page, open, "A plane of 160 by 160 cells", "problem=explosion", 160);

/** From Play to the end, by the clock: so on an idle machine. */
async function planePresets(page, open) {
  const lab = await load();
  console.log("Each plane's own mesh, played to its end");
  for (const { name } of lab.presets().filter(({ dimensions }) => dimensions === 2)) {
    await page.goto("about:blank");
    await open(`problem=${name}`);
    await page.waitForSelector("bn-lab [aria-busy=true]", { state: "detached" });
    const foreseen = await page.getByLabel("Cells", { exact: true }).evaluate((menu) => menu.selectedOptions[0].text);
    const start = performance.now();
    await page.getByRole("button", { name: "Play" }).click();
    await page.waitForSelector("bn-lab[data-state=done]", { timeout: 0 });
    console.log(`  ${name}: ${((performance.now() - start) / 1000).toFixed(1)} s (the menu said ${foreseen})`);
  }
}

/** By the clock too. The page is told how many cores it has, and takes a worker for each. */
async function workers(page, open) {
  const dense = {
    ...(await load()).preset("quadrants"),
    title: "Dense",
    endTime: 0.3,
    initial: { state: { alpha1: "0.5 + 0.3*sin(9*x + 5*y)", rho1: 1, rho2: 2, u: "sin(7*y)/4", p: "1 + cos(11*x)/4" } },
  };
  const secondsOn = async (cores, problem) => {
    await page.goto("about:blank");
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
      cores,
    );
    await open("controls=playback");
    return page.locator("bn-lab").evaluate(async (lab, problem) => {
      lab.problem = problem;
      await lab.seek(0.2 * problem.endTime);
      while (lab.shadowRoot.querySelector("[aria-busy=true]")) await new Promise(requestAnimationFrame);
      const start = performance.now();
      await lab.seek("end");
      return (performance.now() - start) / 1000;
    }, problem);
  };
  console.log("Seconds on one worker and on two, in turns: the median ratio of seven, and the range");
  const lab = await load();
  for (const problem of [
    { ...dense, numerics: { cells: 256 } },
    { ...lab.preset("water-column"), endTime: 2e-5, numerics: { cells: 320, sharpen: true } },
  ]) {
    const rounds = [];
    while (rounds.length < 7) rounds.push([await secondsOn(1, problem), await secondsOn(2, problem)]);
    const sorted = rounds.map(([one, two]) => [one / two, one, two]).sort(([a], [b]) => a - b);
    const [[least], , , [ratio, one, two], , , [most]] = sorted.map((row) => row.map((value) => value.toFixed(2)));
    console.log(`  ${problem.title}: ${one} and ${two}, ratio ${ratio} (${least} to ${most})`);
  }
}

const chosen = process.argv.slice(2);
for (const [name, measure] of Object.entries({
  drawing,
  fineMesh,
  resets,
  mapDrawing,
  meshDrawing,
  finePlane,
  planeResets,
  planePresets,
  workers,
})) {
  if (chosen.length === 0 || chosen.includes(name)) await withPage({ viewport: { width: 1440, height: 900 } }, measure);
}
