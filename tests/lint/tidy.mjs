// Runs clang-tidy on the C++ files named, and on the project's headers that they include. Called by run.sh.
//
// Nearly all of clang-tidy's time goes into the standard headers, so it is given a folder's files as one unit. Where two
// of them use the same private name, they are split between units.
import { execFile, execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";

const { linters, emscripten, BNLAB_PYTHON, BNLAB_MPI_HOME, CMAKE_BUILD_PARALLEL_LEVEL } = process.env;
const ALONE = /^(cpp\/cli\/main|cpp\/launch\/alone|tests\/(bench|fuzz)\/)/;

/** The include folders and definitions of the native build. */
function projectFlags() {
  execFileSync("cmake", ["-B", "build", "--log-level=WARNING"]);
  const commands = JSON.parse(readFileSync("build/compile_commands.json", "utf8")).map(({ command }) => command);
  const flags = commands.flatMap((command) => command.match(/(?<= )(-I|-isystem |-D)("[^"]*"|\S+)/g) ?? []);
  return [...new Set(flags)].map((flag) => flag.replace(/^-isystem /, "-isystem").replace(/\\(")|"/g, "$1"));
}

function pythonFlags() {
  const script = "import nanobind, sysconfig; print(nanobind.include_dir()); print(sysconfig.get_path('include'))";
  const folders = execFileSync(BNLAB_PYTHON, ["-c", script], { encoding: "utf8" }).trim().split("\n");
  return folders.map((folder) => `-isystem${folder}`);
}

function targetFlags(file) {
  if (file.startsWith("python/")) return pythonFlags();
  if (file.startsWith("cpp/launch/")) return [`-isystem${BNLAB_MPI_HOME}/include`];
  if (file.startsWith("cpp/kernels/") && process.arch === "x64") return ["-mavx512f", "-mavx512cd", "-mavx512dq"];
  if (!file.startsWith("cpp/wasm/")) return [];
  const sysroot = `${execFileSync(`${emscripten}/em-config`, ["CACHE"], { encoding: "utf8" }).trim()}/sysroot`;
  return ["--target=wasm32-unknown-emscripten", `--sysroot=${sysroot}`, `-isystem${sysroot}/include/compat`];
}

const flags = ["-std=c++20", "-Wall", "-Wextra", ...projectFlags()];
let units = 0;

function tidy(files) {
  const unit = `build/tidy/${process.pid}-${units++}.cpp`;
  writeFileSync(unit, files.map((file) => `#include "${resolve(file)}" // NOLINT\n`).join(""));
  const options = ["--quiet", "--config-file=.clang-tidy", unit, "--", ...flags, ...targetFlags(files[0])];
  return new Promise((done) => {
    execFile(`${linters}/clang-tidy`, options, { maxBuffer: 1 << 26 }, (error, output, log) =>
      done({ passed: !error, output: output || log }),
    );
  });
}

const groups = new Map();
for (const file of process.argv.slice(2)) {
  const key = ALONE.test(file) ? file : dirname(file).split("/").slice(0, 2).join("/");
  groups.set(key, [...(groups.get(key) ?? []), file]);
}
const queue = [...groups.values()].sort((a, b) => b.length - a.length);

async function work() {
  for (let files = queue.shift(); files; files = queue.shift()) {
    const { passed, output } = await tidy(files);
    if (passed) continue;
    const broken = output.split("\n").filter((line) => line.endsWith("[clang-diagnostic-error]"));
    if (broken.length > 0 && files.length > 1) {
      const blamed = files.filter((file) => broken.some((line) => line.includes(`${file}:`)));
      const apart = blamed.length > 0 && blamed.length < files.length ? blamed : files.slice(files.length >> 1);
      console.error(`clang-tidy: taking ${apart.join(", ")} apart, which is slower: ${broken[0]}`);
      queue.push(
        apart,
        files.filter((file) => !apart.includes(file)),
      );
    } else {
      console.log(output);
      process.exitCode = 1;
    }
  }
}

mkdirSync("build/tidy", { recursive: true });
await Promise.all(Array.from({ length: Number(CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism() }, work));
