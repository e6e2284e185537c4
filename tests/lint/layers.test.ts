// Each folder may use only those before it (docs/architecture.md).
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { root } from "../cli/bnlab.ts";

/** The uses that go against `layers`. Folders that share a layer may not use each other. */
function violations(base: string, layers: string[][], usedBy: (file: string, text: string) => string[]) {
  const folderOf = (file: string) => relative(base, file).split("/")[0];
  const rank = (file: string) => layers.findIndex((layer) => layer.includes(folderOf(file)));
  const files = readdirSync(base, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(cpp|hpp|ts)$/.test(name))
    .map((name) => join(base, name));
  expect(files.filter((file) => rank(file) < 0)).toEqual([]);

  const uses = files.flatMap((file) => usedBy(file, readFileSync(file, "utf8")).map((used) => [file, used]));
  const across = uses.filter(([file, used]) => folderOf(file) !== folderOf(used));
  expect(across.length).toBeGreaterThan(10);
  return across
    .filter(([file, used]) => rank(used) >= rank(file))
    .map(([file, used]) => `${relative(root, file)} uses ${relative(root, used)}`);
}

test("C++ includes go one way", () => {
  const base = join(root, "cpp");
  const core = [
    "base",
    "eos",
    "model",
    "riemann",
    "mesh",
    "numerics",
    "kernels",
    "tables",
    "problem",
    "solver",
    "ranks",
    "study",
    "api",
    "launch",
  ];
  const layers = [...core.map((folder) => [folder]), ["cli", "wasm"]];
  const included = (_: string, text: string) => (text.match(/(?<=#include ")[^"]+/g) ?? []).map((p) => join(base, p));
  expect(violations(base, layers, included)).toEqual([]);
});

const imported = (file: string, text: string) =>
  (text.match(/(?<=(?:from|import) ")\.[^"]+/g) ?? []).map((path) => resolve(dirname(file), path));

test("TypeScript imports go one way", () => {
  const layers = [["engine"], ["session"], ["kit"], ["views"], ["element"], ["app"]];
  expect(violations(join(root, "web/src"), layers, imported)).toEqual([]);
});

const filesIn = (folder: string) =>
  readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

const importsOf = (file: string) => imported(file, readFileSync(file, "utf8"));

test("no view imports another", () => {
  const viewOf = (file: string) => /\/views\/(\w+)\//.exec(file)?.[1];
  const sideways = filesIn("web/src/views")
    .filter(viewOf)
    .flatMap((file) => importsOf(file).filter((used) => viewOf(used) && viewOf(used) !== viewOf(file)));
  expect(sideways).toEqual([]);
});

test("no TypeScript file imports itself, however indirectly, nor its types", () => {
  const cycleFrom = (path: string[], seen = new Set<string>()): string[] | undefined => {
    for (const used of importsOf(path.at(-1)!).filter((file) => /\/src\/.*\.ts$/.test(file))) {
      if (used === path[0]) return path.map((file) => relative(root, file));
      const cycle = !seen.has(used) && cycleFrom([...path, used], seen.add(used));
      if (cycle) return cycle;
    }
  };
  expect(
    filesIn("web/src")
      .map((file) => cycleFrom([file]))
      .filter(Boolean),
  ).toEqual([]);
});

test("the command line and the modules go through the facade", () => {
  const includes = [...filesIn("cpp/cli"), ...filesIn("cpp/wasm"), join(root, "python/core.cpp")].flatMap(
    (file) => readFileSync(file, "utf8").match(/(?<=#include ")[^"]+/g) ?? [],
  );
  expect(includes.filter((path) => !/^(api|base|cli|launch|wasm)\//.test(path))).toEqual([]);
});

test("the public header includes only the standard library", () => {
  const header = readFileSync(join(root, "cpp/api/include/bnlab/bnlab.hpp"), "utf8");
  expect(header.match(/#include .*/g)!.filter((line) => !/<\w+>$/.test(line))).toEqual([]);
});
