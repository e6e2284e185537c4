// The pages in one file, the course and the manual.
import { readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, expectDrawn, expectFinished, expectState, fileUrl, fromRoot, playToEnd, read } from "./support.ts";
import { SCRIPT, SITE, test, visit } from "./support.ts";

async function saveAsPage(page, path) {
  await page.getByRole("button", { name: "Share" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as a page", exact: true }).click();
  await (await download).saveAs(path);
  return fileUrl(path);
}

test("bnlab.html plays from file://, and saves a page that opens where it was", async ({ page }, info) => {
  await page.goto(`${fileUrl(fromRoot("dist/bnlab.html"))}#cells=200&speed=max`);
  await playToEnd(page.locator("bn-lab"));
  await page.goto(await saveAsPage(page, info.outputPath("saved.html")));
  await expectFinished(page.locator("bn-lab"));
});

test("a page saved with the script on another origin stands alone, and its title stays text", async ({
  page,
  host,
}, info) => {
  const title = 'Hérard: α < 1 </title></script><!-- <img src="x"> 🌊';
  const problem = { ...JSON.parse(read("cpp/problem/presets/chs-1.json")), title };
  const other = await host();
  const own = await visit(
    page,
    host,
    `<script src="${other.url}bn-lab.js"></script><bn-lab cells="200" speed="max"></bn-lab>`,
  );
  await page.locator("bn-lab").evaluate((element, value) => void (element.problem = value), problem);
  await expect(page.getByRole("heading", { name: title })).toBeVisible();
  const saved = await saveAsPage(page, info.outputPath("saved.html"));
  await Promise.all([own.close(), other.close()]);

  await page.goto(saved);
  await expect(page).toHaveTitle(title);
  await expect(page.getByRole("heading", { name: title })).toHaveCount(2);
  await playToEnd(page.locator("bn-lab"));
});

for (const lesson of readdirSync(`${SITE}/course`).filter((name) => name.endsWith(".html") && name !== "index.html")) {
  test(`every figure of ${lesson} loads and draws from file://, at 360 px`, async ({ page }) => {
    await page.setViewportSize({ width: 360, height: 800 });
    await page.goto(fileUrl(SITE, "course", lesson));
    const labs = await page.locator("bn-lab").all();
    expect(labs.length).toBeGreaterThan(1);
    for (const lab of labs) {
      await lab.scrollIntoViewIfNeeded();
      await expect(lab).toHaveAttribute("data-state", /ready|done/);
      await expectDrawn(lab);
      await expect(lab.locator(".note.warning, .note.error")).toHaveCount(0);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
}

test("no page of the manual scrolls sideways at 360 px", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  for (const name of readdirSync(`${SITE}/docs`).filter((file) => file.endsWith(".html"))) {
    await page.goto(fileUrl(SITE, "docs", name));
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
  }
});

for (const [colorScheme, path] of [
  ["light", "course/one-gas.html"],
  ["dark", "docs/element.html"],
]) {
  test(`axe finds nothing in ${path}, ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(fileUrl(SITE, path));
    await expectState(page.locator("bn-lab").first(), "ready");
    await page.evaluate(() => document.querySelectorAll("details").forEach((details) => (details.open = true)));
    const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
    expect(violations.map(({ id, nodes }) => [id, nodes[0].target])).toEqual([]);
  });
}

for (const lesson of ["one-gas", "valve", "choking"]) {
  test(`${lesson} prints with the figures that were not scrolled to`, async ({ page }) => {
    await page.setViewportSize({ width: 800, height: 300 });
    await page.goto(fileUrl(SITE, "course", `${lesson}.html`));
    const last = page.locator("bn-lab").last();
    await expect(last).toHaveAttribute("data-state", /ready|done/);
    await expect(last).not.toBeInViewport();
    await expect(page.locator('bn-lab [aria-busy="true"], bn-lab .view:empty')).toHaveCount(0);
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    await page.emulateMedia({ media: "print" });
    for (const view of await page.locator("bn-lab .view").all()) await expectDrawn(view);
  });
}

test("a figure that could not be computed for the printer says so", async ({ page, host }) => {
  await visit(page, host, `${SCRIPT}<div style="height: 3000px"></div><bn-lab controls="none" views="xt"></bn-lab>`);
  await expectState(page.locator("bn-lab"), "ready");
  await page.emulateMedia({ media: "print" });
  const note = await page.locator(".view-xt").evaluate((view) => getComputedStyle(view, "::after").content);
  expect(note).toContain("Scroll to it");
});

test("on a phone the pictures of the planes are as wide as their text", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  await page.goto(fileUrl(SITE, "docs/plane.html"));
  const shortfalls = await page
    .locator("td img")
    .evaluateAll((images) => images.map(({ width, naturalWidth }) => Math.min(320, naturalWidth) - width));
  expect(shortfalls.length).toBeGreaterThan(5);
  expect(Math.max(...shortfalls)).toBeLessThanOrEqual(0);
});

test("the search knows readers' words, their forms and their accents, in course and manual alike", async ({ page }) => {
  await page.goto(fileUrl(SITE, "course/index.html"));
  const found = (path) => page.locator(`.search li:nth-child(-n + 3) a[href*="${fileUrl(SITE)}/${path}"]`);
  for (const [query, path] of [
    ["boundary condition", "docs/problem-file.html#boundaries"],
    ["2D", "docs/plane.html"],
    ["citing", "docs/citing.html"],
    ["Herard", "docs/scheme.html"],
    ["valves closed slowly", "course/valve.html"],
    ["Joukovsky", "course/valve.html#joukowskys-rise"],
    ["converg", "docs/views.html#convergence"],
  ]) {
    await page.getByRole("searchbox").fill(query);
    await expect(found(path).first(), query).toBeVisible();
  }
  await page.getByRole("searchbox").fill("xyzzy");
  await expect(page.getByRole("search")).toHaveText("Nothing found.");
});
