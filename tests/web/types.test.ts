// The declared types against what the module really returns: a key that is missing, unknown or of another type fails.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { load } from "../../web/src/engine/index.ts";
import { bnlab, root, scratch } from "../cli/bnlab.ts";
import { crawling } from "../cli/problems.ts";

const lab = await load();
const folder = scratch(afterAll);

function literal(value) {
  if (ArrayBuffer.isView(value)) return `new ${value.constructor.name}()`;
  if (typeof value === "function") return "(null as never)";
  if (Array.isArray(value)) return `[${value.slice(0, 40).map(literal)}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${literal(item)}`)}}`;
}

function faultsOf(samples) {
  const lines = samples.map(([type, value]) => `(${literal(value)}) satisfies Lab.${type};`);
  const file = join(folder, "samples.ts");
  writeFileSync(file, [`import type * as Lab from "${root}/web/src/engine/types.ts";`, ...lines].join("\n"));
  const flags =
    "--noEmit --strict --ignoreConfig --allowImportingTsExtensions --skipLibCheck --module preserve --target es2023";
  try {
    return execFileSync(join(root, "node_modules/.bin/tsc"), [...flags.split(" "), file], { encoding: "utf8" });
  } catch (error) {
    return error.stdout;
  }
}

function ofRun(problem, numerics) {
  const run = lab.createSolver(problem, numerics);
  run.step(40);
  return Object.entries({
    Report: run.report(),
    Snapshot: run.snapshot(),
    Checkpoint: run.checkpoint(),
    Guarantees: run.guarantees(),
    EntropyProduction: run.entropyProduction(),
    FaceInspection: run.inspectFace(3),
  });
}

test("the library's types describe what it returns", { timeout: 120_000 }, () => {
  const data = bnlab(["run", "chs-1", "--cells", 50, "--end-time", 0.1]).stdout;
  const files = [{ data }, { data: bnlab(["run", "chs-1"]).stdout }, { data: "1 2\n" }];
  const plane = lab.createSolver("explosion", { cells: [6, 4] });
  const box = lab.createSolver("two-bubbles", { cells: [6, 4, 3] });
  const samples = [
    ...lab.presets().flatMap((info) => [
      ["PresetInfo", info],
      ["Validation", lab.validate(info.name)],
      [info.dimensions > 1 ? "FullPlane" : "FullTube", lab.preset(info.name)],
    ]),
    ...["chs-1", "chs-2", "water-air", "standing-shock"].map((name) => ["ExactSolution", lab.exact(name)]),
    ...lab.materials().map((material) => ["Material", material]),
    ...ofRun("chs-1", {}),
    ...ofRun("water-air", { order: 2 }),
    ...ofRun(crawling, { allowCrawl: true }),
    ["Validation", lab.validate("{ 1")],
    ["Schema", lab.schema()],
    ["Polygons", lab.polygons("wedge")],
    ["Outline[]", lab.outlines("shock-bubble")],
    ["PlaneState", lab.behindShock("shock-bubble", [0.1, 0], 2)],
    ["Snapshot", plane.snapshot()],
    ["Report", plane.report()],
    ["Snapshot", box.snapshot()],
    ["Report", box.report()],
    ["Guarantees", box.guarantees()],
    ["Outline[]", lab.outlines("helium-sphere")],
    ...ofRun("valve", {}),
    ["Guarantees", plane.guarantees()],
    ["Limits", lab.limits],
    ["WaveCurves", lab.exact("chs-1").waveCurves()],
    ["ErrorReport", lab.errors("chs-1", lab.createSolver("chs-1").snapshot())],
    ["StudyPlan", lab.planStudy("chs-1", { cells: [10, 20] })],
    ["Convergence", lab.converge("chs-5", { cells: [50, 100], schemes: ["relaxation", "rusanov"] })],
    ["Table", lab.readTable(data)],
    ["CheckReport", lab.check("chs-1", files, { partial: true, maxError: 1e-9 })],
  ];
  // The last line is wrong on purpose.
  const faults = faultsOf([...samples, ["Limits", { ...lab.limits, planted: 1 }]])
    .trim()
    .split("\n");
  expect(faults).toEqual([expect.stringContaining("planted")]);
});
