import { button, expect, test } from "../workbench/page.ts";
import { figure } from "./helpers.ts";

test("a click on the map of regimes opens a problem of that pattern, and the map stays", async ({ page, open }) => {
  await open("problem=choked-outlet&tab=regimes");
  const view = page.locator(".view-regimes");
  await expect(view.getByRole("status")).toHaveText("This problem: choked outlet.");
  await expect(view.locator(".legend")).toContainText("choked inlet", { timeout: 20_000 });
  const before = await figure(page, "Pattern of the exact solution");

  const box = view.locator(".plot-box");
  const { width, height } = await box.boundingBox();
  await box.click({ position: { x: 0.58 * width, y: 0.08 * height } });
  await expect(view.getByRole("status")).toHaveText("This problem: choked inlet.");
  const after = await figure(page, "Pattern of the exact solution");
  expect([after.x, after.y]).toEqual([before.x, before.y]);
  expect(after.series.at(-1).y[0]).toBeGreaterThan(0.8);

  await page.getByLabel("Across, from").fill("9");
  await page.getByLabel("Across, from").press("Enter");
  await expect(view.getByRole("alert")).toContainText("the first below the second");
  await page.getByLabel("Show", { exact: true }).selectOption("star");
  await expect(view.locator(".legend")).toContainText("subsonic", { timeout: 20_000 });
});

test("a slow map says how long it will take, and can be cancelled and taken up again", async ({ page, open }) => {
  await open("problem=tabulated&tab=regimes");
  const view = page.locator(".view-regimes");
  await expect(view).toContainText(/Time left: about \d+ (s|min)/, { timeout: 20_000 });
  await button(page, "Cancel").click();
  await expect(view.getByRole("progressbar")).toHaveCount(0);
  await expect(view.locator(".legend")).toContainText(/solution|slow|sonic|choked/);
  await button(page, "Go on").click();
  await expect(view.getByRole("progressbar")).toHaveCount(1);
});

test("Compare names the solution that each run is nearest to", async ({ page, open }) => {
  await open("problem=three-solutions&cells=100&time=0.15");
  await button(page, "Compare").click();
  await button(page, "Add a run").click();
  await page.getByLabel("Scheme of run 2").selectOption("hllc");
  await expect(page.locator(".nearest td")).toHaveText(["1: supersonic", "2: choked outlet"]);
});
