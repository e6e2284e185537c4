// The Python package's widget, in JupyterLab.
import { mkdirSync, writeFileSync } from "node:fs";
import { enter, field } from "../views/helpers.ts";
import { inJupyter, notebookOf } from "./jupyter.ts";
import { expect, expectFinished, pressPlay, skipOutsideCi, test } from "./support.ts";

const CELLS = [
  'import bnlab, numpy\nlab = bnlab.widget("chs-1", cells=200, speed="max")\nlab',
  'print("edited to", lab.problem["initial"]["left"]["p1"])',
  'lab.problem = bnlab.problem("quadrants", initial={"alpha1": 0.5, "rho1": 1, "rho2": 1, "u": 0, "p": 1 + numpy.eye(8)})',
];

test("the widget plays, keeps its keys, and shares its problem with Python", async ({ browser }, info) => {
  const python = process.env.BNLAB_PYTHON;
  skipOutsideCi(!python, "tests/run.sh names the Python that has the package");
  const cwd = info.outputPath();
  mkdirSync(cwd, { recursive: true });
  writeFileSync(info.outputPath("live.ipynb"), notebookOf(...CELLS));

  await inJupyter(browser, [python, "-m", "jupyterlab"], cwd, "lab/tree/live.ipynb", async (page) => {
    const [cells, lab] = [page.locator(".jp-Notebook .jp-CodeCell"), page.locator("bn-lab")];
    const run = (index) => cells.nth(index).locator(".cm-content").press("Control+Enter");
    await page.getByText("| Idle").waitFor();
    await run(0);
    await pressPlay(lab);
    await expectFinished(lab);

    // To the notebook, a and b would add a cell, m would change this one's type, and dd would delete it.
    const type = async () => {
      for (const key of "abmdd") await page.keyboard.press(key);
    };
    await lab.getByRole("button", { name: "Edit", exact: true }).click();
    await type();
    await field(page, "initial.left.p1").fill("");
    await type();
    await expect(field(page, "initial.left.p1")).toHaveValue("abmdd");
    await enter(page, "initial.left.p1", "0.25");
    await run(1);
    await expect(cells.nth(1)).toContainText("edited to 0.25");
    await expect(field(page, "initial.left.p1")).toHaveValue("0.25"); // Python's echo has not closed the editor.
    await expect(cells).toHaveCount(CELLS.length);

    await run(2);
    await expect.poll(() => lab.evaluate(async (element) => (await element.snapshot()).y?.length)).toBe(8);
    const { p1 } = await lab.evaluate(async (element) => ({ p1: [...(await element.snapshot()).fields.p1] }));
    expect(p1.slice(0, 2)).toEqual([expect.closeTo(2), expect.closeTo(1)]);
    await lab.scrollIntoViewIfNeeded();
    await page.waitForTimeout(1500);

    // Outside the figure the same key does reach the notebook.
    await cells.nth(2).locator(".jp-InputPrompt").click();
    await page.keyboard.press("b");
    await expect(cells).toHaveCount(CELLS.length + 1);
  });
});
