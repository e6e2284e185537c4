// Nothing that was typed or computed is lost.
import { pathToFileURL } from "node:url";
import { presetFile } from "../../cli/bnlab.ts";
import { button, expect, expectState, openTab, test } from "../workbench/page.ts";
import { download, enter, field, printed } from "./helpers.ts";

const shownProblem = (page) => page.locator("bn-lab").evaluate((lab) => lab.problem);
const leftPressure = async (page) => (await shownProblem(page))?.initial.left.p1;

test.beforeEach(async ({ page, open }) => {
  await open("problem=chs-1");
  await button(page, "Edit").click();
});

test("Ctrl+Z brings back a region, though the button that removed it is gone", async ({ page }) => {
  await enter(page, "initial.left.p1", "0.5");
  await field(page, "initial").selectOption("regions");
  await button(page, "Add a region").click();
  const before = await shownProblem(page);
  await button(page, "Remove Region 3").click();
  await expect(button(page, "Remove Region 3")).toHaveCount(0);
  await page.keyboard.press("Control+z");
  await expect.poll(() => shownProblem(page)).toEqual(before);
});

test("Ctrl+Z undoes a remedy of the check, with the editor closed", async ({ page }) => {
  await button(page, "Close Edit").click();
  await openTab(page, "Check my code");
  const buffer = Buffer.from(printed(["run", "chs-1", "--end-time", "0.1", "--cells", "200"]));
  await page.locator(".view-check input[type=file]").setInputFiles({ name: "early.csv", mimeType: "", buffer });
  await button(page, "Change the problem").click();
  await expect.poll(async () => (await shownProblem(page)).endTime).toBe(0.1);
  await page.keyboard.press("Control+z");
  await expect.poll(async () => (await shownProblem(page)).endTime).toBe(0.15);
});

test("an edit made while playback loops outlives a reload, and a visit to the manual", async ({ page }) => {
  await page.locator("bn-lab").evaluate((lab) => ((lab.loop = true), lab.play()));
  await expectState(page, "running");
  await enter(page, "initial.left.p1", "0.5");
  await expect(page).toHaveURL(/saved=/);
  await page.reload();
  await expect.poll(() => leftPressure(page)).toBe(0.5);
  await page.getByRole("link", { name: "Manual", exact: true }).click();
  await page.getByRole("link", { name: "Workbench", exact: true }).click();
  await expect.poll(() => leftPressure(page)).toBe(0.5);
});

test("edits that wait behind a fault outlive the Cells menu, and Share says that it lacks them", async ({ page }) => {
  await enter(page, "initial.left.rho1", "-2");
  await enter(page, "initial.left.p1", "0.5");
  await page.locator(".transport").getByLabel("Cells").selectOption("400");
  await button(page, "Share").click();
  await expect(page.getByText("What is shared here is the last valid problem")).toBeVisible();
  await button(page, "Edit").click();
  await enter(page, "initial.left.rho1", "2");
  await expect
    .poll(() => shownProblem(page))
    .toMatchObject({ initial: { left: { rho1: 2, p1: 0.5 } }, numerics: { cells: 400 } });
});

test("a file saved with a fault reopens as it was", async ({ page, open }) => {
  await enter(page, "initial.left.p1", "0.5");
  await enter(page, "initial.left.u1", "fast");
  const { bytes } = await download(page, "Save the problem file");
  await open("problem=chs-2");
  await button(page, "Edit").click();
  await page.locator(".tools [type=file]").setInputFiles({ name: "mine.json", mimeType: "", buffer: bytes });
  await expect(field(page, "initial.left.u1")).toHaveValue("fast");
  await enter(page, "initial.left.u1", "0");
  const { initial } = presetFile("chs-1");
  Object.assign(initial.left, { p1: 0.5, u1: 0 });
  await expect.poll(async () => (await shownProblem(page)).initial).toEqual(initial);
});

test("comments typed in the JSON are saved", async ({ page }) => {
  await button(page, "JSON").click();
  const text = `// for Monday\n${JSON.stringify(presetFile("sod"))}`;
  await page.getByLabel("The problem as JSON").fill(text);
  expect((await download(page, "Save the problem file")).text).toBe(text);
});

test("the form has the word drag", async ({ page }) => {
  await page.locator("summary", { hasText: "Sources" }).click();
  await expect(field(page, "sources.velocity")).toHaveAccessibleName(/Drag/);
});

test("a study comes back with Undo and in a saved page, and its CSV names what failed", async ({ page, open }) => {
  await open("problem=chs-5&tab=convergence");
  await page.getByLabel("up to").selectOption("200");
  await button(page, "Run the study").click();
  const summary = page.getByText("2 of 4 runs done, 2 failed");
  await expect(summary).toBeVisible();
  expect((await download(page, "Table as CSV")).text).toMatch(/# Left out: Rusanov.* on 200 cells/);

  await button(page, "Edit").click();
  await enter(page, "initial.left.p1", "0.5");
  await expect(summary).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(summary).toBeVisible();

  await button(page, "Share").click();
  const path = test.info().outputPath("saved.html");
  await (await download(page, "Save as a page")).file.saveAs(path);
  await page.goto(pathToFileURL(path).href);
  await expect(summary).toBeVisible();
});
