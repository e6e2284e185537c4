// A device with little memory: the module says that it has run out, and a page takes no more workers than fit.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Engine } from "../../web/src/engine/client.ts";
import { load } from "../../web/src/engine/index.ts";

/** Fills the memory to the brim with ever smaller runs, tries what a program might, and prints all that was thrown. */
const crowding = `
  const lab = await (await import(process.argv[1])).load();
  const [thrown, solvers] = [new Set(), []];
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      thrown.add(error.kind + ": " + error.message?.split(":")[0]);
    }
  };
  const long = JSON.stringify({ ...lab.preset("sod"), title: "é".repeat(1e6) });
  for (const [name, cells] of [["explosion", 100], ["explosion", 8], ["chs-1", 1000], ["chs-1", 1]]) {
    for (let solver; (solver = attempt(() => lab.createSolver(name, { cells }))); ) solvers.push(solver);
    for (const solver of solvers.slice(-20))
      for (const method of ["step", "snapshot", "checkpoint", "report"]) attempt(() => solver[method]());
    for (const solver of solvers) attempt(() => solver.field("p1"));
    attempt(() => lab.validate(long));
    attempt(() => lab.decode(new Uint8Array(3e6)));
  }
  for (const solver of solvers) solver.dispose();
  console.log(JSON.stringify({ thrown: [...thrown], steps: lab.createSolver("chs-1", { cells: 400 }).step(1000) }));`;

test.for([150, 173, 200, 256, 311, 700])(
  "with %i pages of memory, running out is an Error and harms nothing",
  (pages) => {
    const library = resolve(import.meta.dirname, "../../dist/lib/index.js");
    const options = [`--wasm-max-mem-pages=${pages}`, "--input-type=module", "-e", crowding, library];
    const { stdout, stderr } = spawnSync(process.execPath, options, { encoding: "utf8" });
    expect(stderr.slice(-500)).toBe("");
    expect(JSON.parse(stdout)).toEqual({ thrown: ["computation: out of memory"], steps: 316 });
  },
);

const lab = await load();

test.for([
  ["an iPhone", { maxTouchPoints: 5 }, 1024, 0],
  ["an iPhone", { maxTouchPoints: 5 }, 512, 3],
  ["a phone of 4 GB", { maxTouchPoints: 5, deviceMemory: 4 }, 1024, 2],
  ["a desktop", { maxTouchPoints: 0 }, 1024, 3],
] as const)("on %s (%j), a plane of %i cells a side gets %i more workers", ([, device, side, count]) => {
  vi.stubGlobal("navigator", { hardwareConcurrency: 6, ...device });
  onTestFinished(() => void vi.unstubAllGlobals());
  const engine = new Engine(lab);
  const leases = [engine.lease(), ...engine.leaseIdle(side * side)];
  for (const { channel } of leases) channel.close();
  expect(leases).toHaveLength(1 + count);
});
