// A label is always true.
import { button, expect, expectState, openTab, test } from "../workbench/page.ts";
import { download, enter, printed } from "./helpers.ts";

async function choose(page, title) {
  await button(page, "Problems").click();
  await page.locator(".view-gallery").getByRole("button", { name: title }).first().click();
}

test("a preset keeps the schemes that are being compared", async ({ page, open }) => {
  await open("problem=chs-1&schemes=rusanov,relaxation");
  await choose(page, /^Test 2/);
  await expect(page).toHaveURL(/problem=chs-2.*schemes=rusanov,relaxation/);
});

test("a run that stopped is labelled with its own time, and its positivity is not said to hold", async ({
  page,
  open,
}) => {
  await open("problem=chs-5&schemes=rusanov,relaxation&time=end");
  await expect(page.locator(".view-profiles").getByText(/Rusanov.*\(stopped at t = 0\.0/)).toBeVisible();
  await openTab(page, "Guarantees");
  const positivity = page.locator(".checks > *", { hasText: "Positivity" });
  await expect(positivity).toContainText("last good state");
  await expect(positivity).not.toContainText("Holds");
});

test("the paper's tests open their guarantees with no warning", async ({ page, open }) => {
  await open("problem=chs-1&tab=guarantees");
  await expect(button(page, "Use the faster waves")).toBeVisible();
  await expect(page.locator(".note.warning")).toHaveCount(0);
});

test("a preset can ask for each phase on charts of its own", async ({ page, open }) => {
  await open("problem=tt-2");
  await expect(page.locator(".view-profiles .plot")).toHaveCount(7);
});

test("downloads of different runs have different names", async ({ page, open }) => {
  const names = new Set();
  for (const link of ["time=end", "time=0.1", "time=end&order=2"]) {
    await open(`problem=chs-1&${link}`);
    await expectState(page, /done|paused/);
    await button(page, "Share").click();
    names.add((await download(page, "SVG")).name);
  }
  await button(page, "Edit").click();
  await enter(page, "initial.left.p1", "0.5");
  await button(page, "Share").click();
  expect(names.add((await download(page, "SVG")).name).size).toBe(4);
});

test("an exported figure names the phases, and can do without its title", async ({ page, open }) => {
  await open("problem=water-air&time=end");
  await expectState(page, "done");
  const { title } = await page.locator("bn-lab").evaluate((lab) => lab.problem);
  await button(page, "Share").click();
  const lettering = async () => (await download(page, "SVG")).text.match(/<text[^]*?<\/text>/g).join();
  expect(await lettering()).toContain(title);
  await page.getByLabel("With the problem’s title").uncheck();
  expect(await lettering()).not.toContain(title);
  expect(await lettering()).toMatch(/Phase 1.*air.*Phase 2.*water/i);
});

test("a swap belongs to one file, and a file that is replaced can be kept", async ({ page, open }) => {
  await open("problem=chs-1&tab=check");
  const add = (name, text) =>
    page.locator(".view-check input[type=file]").setInputFiles({ name, mimeType: "", buffer: Buffer.from(text) });
  const right = printed(["run", "chs-1"]);
  const rows = right.trim().split("\n");
  const wrong = rows.map((row, j) => (j ? row.replace(/,([^,]*)/, (_, alpha) => `,${1 - alpha}`) : row)).join("\n");
  await add("a.csv", wrong);
  await add("b.csv", right);
  await button(page, "Swap them").click();
  await expect(button(page, "Swap them")).toHaveCount(0);
  const alphaErrors = page.locator(".errors .file td:nth-of-type(2)");
  await expect(alphaErrors).toHaveText([/e−3$/, /e−3$/]);

  await add("a.csv", right);
  await button(page, "Keep both").click();
  await expect(alphaErrors).toHaveText([/e−3$/, /e−3$/, /e−3$/]);
});
