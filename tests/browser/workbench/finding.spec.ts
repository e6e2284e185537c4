// Finding a view, and finding a problem.
import { button, expect, openTab, test } from "./page.ts";

test("the tabs are grouped, a link opens its tab's group, and a group opens where it was left", async ({
  page,
  open,
}) => {
  await open("problem=chs-1&tab=convergence");
  await expect(button(page, "Verify")).toHaveAttribute("aria-pressed", "true");
  await button(page, "Explain").click();
  await expect(page.getByRole("tab")).toHaveText(["Face inspector", "Regimes"]);
  await expect(page).toHaveURL(/tab=inspector/);
  await button(page, "Verify").click();
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Convergence");

  await open("problem=valve&tab=regimes");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Profiles");
  await openTab(page, "Face inspector");
  await expect(page.getByRole("tab")).toHaveCount(1);
});

test("a few views stand in one row, in the author's order", async ({ page, host }) => {
  await host('<bn-lab views="convergence,profiles,regimes" tab="profiles"></bn-lab>');
  await expect(page.getByRole("tab")).toHaveText(["Convergence", "Profiles", "Regimes"]);
  await expect(button(page, "Verify")).toHaveCount(0);
});

test("no group's tabs wrap, beside an open panel or on a phone", async ({ page, open }) => {
  await open("problem=chs-1");
  await button(page, "Compare").click();
  for (const width of [1280, 1100, 1000, 920, 540, 360]) {
    await page.setViewportSize({ width, height: 800 });
    for (const task of ["Watch", "Verify"]) {
      await button(page, task).click();
      const tops = await page.getByRole("tab").evaluateAll((tabs) => tabs.map(({ offsetTop }) => offsetTop));
      expect(new Set(tops).size, `${task} at ${width} px`).toBe(1);
    }
  }
});

test("the gallery opens on its pictures, and is searched", async ({ page, open }) => {
  await open("problem=chs-1");
  await button(page, "Problems").click();
  const highlights = page.getByRole("group", { name: "Highlights" });
  await expect(highlights.locator("canvas")).toHaveCount(6, { timeout: 90_000 });
  await expect(highlights).toBeInViewport({ ratio: 1 });

  const [box, results] = [page.getByRole("searchbox"), page.locator("[data-preset]")];
  await box.fill("WEDGES bubbl");
  await expect(results).toHaveText(["Bubbly water on a wedge"]);
  await box.fill("<b>(unicorn");
  await expect(page.getByText("No problem has all of these words.")).toBeVisible();
  await box.press("Escape");
  await expect(highlights).toBeVisible();
  await box.fill("CO₂ pipe");
  await box.press("Enter");
  await expect(page).toHaveURL(/problem=co2-pipe/);
});
