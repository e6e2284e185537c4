// The guide's snippets for Quarto, Sphinx and Jupyter, through the real programs.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { snippetsOf } from "../../web/site/snippets.ts";
import { inJupyter, notebookOf } from "./jupyter.ts";
import { expectFinished, fileUrl, pressPlay, read, skipOutsideCi, test } from "./support.ts";

const missing = (program, ...words) => spawnSync(program, words).status !== 0;
const snippets = (name) =>
  snippetsOf("docs/embedding.md").flatMap(({ heading, text }) => (heading === name ? [text] : []));

function project(files) {
  const folder = test.info().outputPath();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

async function play(lab) {
  await lab.evaluate((element) => element.setAttribute("speed", "max"));
  await pressPlay(lab);
  await expectFinished(lab);
}

test("Quarto makes one file that plays", async ({ page, host }) => {
  skipOutsideCi(missing("quarto", "--version"), "Quarto is not installed");
  const cwd = project({ "page.qmd": snippets("Quarto")[0], "bn-lab.js": read("dist/bn-lab.js") });
  execFileSync("quarto", ["render", "page.qmd", "--quiet"], { cwd });
  const server = await host({
    root: cwd,
    files: { "bn-lab.js": "throw new Error('not embedded')", "favicon.ico": "" },
  });
  await page.goto(`${server.url}page.html`);
  await play(page.locator("bn-lab"));
});

test("Sphinx with MyST", async ({ page }) => {
  skipOutsideCi(missing("myst-docutils-html", "--version"), "myst-parser is not installed");
  const [conf, index] = snippets("Sphinx with MyST");
  const cwd = project({ "conf.py": conf, "index.md": index, "_static/bn-lab.js": read("dist/bn-lab.js") });
  execFileSync("sphinx-build", ["-W", "-q", ".", "_build"], { cwd });
  await page.goto(fileUrl(cwd, "_build/index.html"));
  await play(page.locator("bn-lab"));
});

test("Jupyter Notebook", async ({ browser }) => {
  skipOutsideCi(missing("jupyter-notebook", "--version"), "Jupyter Notebook is not installed");
  const cwd = project({ "lesson.ipynb": notebookOf(snippets("Jupyter")[0]), "bn-lab.js": read("dist/bn-lab.js") });
  await inJupyter(browser, ["jupyter-notebook"], cwd, "notebooks/lesson.ipynb", async (page) => {
    await page.locator(".cm-content").first().press("Control+Enter");
    await play(page.locator("bn-lab"));
  });
});
