// Runs the snippets of the README and the API pages, in order, in a folder outside the checkout that has both packages.
//
//   ```LANGUAGE NAME   is saved as that file
//   ```sh              runs in Bash, with the installed command line on the PATH
//   ```js              runs in Node, after the page's last block with an import; "// → text" is what a line prints
//   ```json            is a problem, or members to lay over the page's last problem; it must run
//   ```cpp             is a program, built against the installed package and run
//   ```python          runs in the same way, in a Python that has the package and its extras; "# → text" is what a line prints
//   ```text            is part of what the block before it printed
//   ```html            is left to the browser tests of the embedding guide
import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { root, scratch } from "../cli/bnlab.ts";
import { environment, newProject, pack, shell, writeFiles } from "./outside.ts";

const PAGES = [
  "docs/tutorial.md",
  "README.md",
  "docs/problem-file.md",
  "docs/bodies.md",
  "docs/space.md",
  "docs/command-line.md",
  "docs/javascript.md",
  "docs/cpp.md",
  "docs/python.md",
  "docs/recipes.md",
];

/** The commands that make the checkout and run these very tests, which cannot run again from inside them. */
const ALREADY_RUNNING = /^(git clone |cd bnlab|tests\/run\.sh|cmake -B build |pip install )/;

const folder = scratch(afterAll);
const prefix = join(folder, "prefix");
const variables = {
  PATH: `${prefix}/bin:${environment.PATH}`,
  CMAKE_PREFIX_PATH: prefix,
  checkout: root,
};

beforeAll(async () => {
  await newProject(folder, `'${await pack(folder)}'`);
  await shell(`cmake --install build --prefix '${prefix}'`, root);
});

async function expectServedPage(command: string): Promise<void> {
  const server = spawn("bash", ["-c", `exec ${command}`], { cwd: root, env: environment });
  onTestFinished(() => void server.kill());
  const address = await new Promise<string>((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer) => (log += chunk).replace(/http:\/\/\S+(?=\s)/, (url) => (resolve(url), url));
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", () => reject(new Error(log)));
  });
  expect(await (await fetch(address)).text()).toContain("<bn-lab");
}

/** What the blocks of one page have left for the next. */
class Reader {
  output = "";
  prelude = "";
  problem = {};
  constructor(readonly cwd: string) {}

  async run(script: string) {
    this.output = await shell(script, this.cwd, variables);
  }

  async sh(code: string) {
    const script = [];
    for (const line of code.split("\n").filter((line) => !ALREADY_RUNNING.test(line))) {
      if (line.startsWith("./build-wasm.sh --serve")) await expectServedPage(line);
      else if (line.startsWith("./build-wasm.sh")) await shell(line, root);
      else script.push(line);
    }
    await this.run(script.join("\n"));
  }

  /** A block with no import of its own comes after the last that had one. */
  async script(command: string, file: string, code: string, following: string) {
    const imports = code.includes("import ");
    writeFiles(this.cwd, { [file]: imports ? code : `${this.prelude}\n${following}` });
    if (imports) this.prelude = code;
    await this.run(`${command} ${file}`);
    const printed = this.output.split("\n");
    for (const line of code.match(/(?<=(\/\/|#) → ).*/g) ?? []) expect(printed).toContain(line);
  }

  js(code: string) {
    return this.script("node", "snippet.js", code, `{\n${code}\n}`);
  }

  async json(code: string) {
    const whole = code.startsWith("{");
    if (whole) this.problem = JSON.parse(code);
    const problem = whole ? this.problem : { ...this.problem, ...JSON.parse(`{${code}}`) };
    writeFiles(this.cwd, { "snippet.json": JSON.stringify(problem) });
    await this.run("bnlab run snippet.json");
  }

  async cpp(code: string) {
    writeFiles(this.cwd, { "snippet.cpp": code });
    await this.run(`c++ -std=c++20 -I'${prefix}/include' snippet.cpp '${prefix}'/lib*/libbnlab.a -pthread && ./a.out`);
  }

  python(code: string) {
    return this.script(`MPLBACKEND=agg '${process.env.BNLAB_PYTHON ?? "python3"}'`, "snippet.py", code, code);
  }

  text(code: string) {
    for (const line of code.split("\n").filter((line) => line !== "...")) expect(this.output).toContain(line);
  }

  html() {}
}

test.each(PAGES)("%s", async (page) => {
  const reader = new Reader(join(folder, page));
  mkdirSync(reader.cwd, { recursive: true });
  symlinkSync(join(prefix, "bin"), join(reader.cwd, "build"));

  // What Gmsh makes of the manual's wedge, on fewer cells.
  symlinkSync(join(root, "tests/validation/wedge.msh"), join(reader.cwd, "wedge.msh"));

  const blocks: { lang?: string; text: string }[] = [];
  marked.walkTokens(marked.lexer(readFileSync(join(root, page), "utf8")), (token) => {
    if (token.type === "code") blocks.push(token);
  });
  expect(blocks.length).toBeGreaterThan(0);
  for (const { lang = "", text } of blocks) {
    const [language, name] = lang.split(" ");
    expect(["sh", "js", "json", "cpp", "python", "cmake", "geo", "text", "html"], `a block of ${page}`).toContain(
      language,
    );
    if (name && language !== "html") writeFiles(reader.cwd, { [name]: text });
    if (!name || language === "json") await reader[language](text);
  }
});
