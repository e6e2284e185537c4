import { button, expect, expectState, test } from "./page.ts";

test("a run with a warning says so, and one click cures it", async ({ page, open }) => {
  await open("problem=aw-1&schemes=relaxation&time=end");
  await expect(page.locator(".of-run")).toContainText("faster than sound");
  await button(page, "Use the sided scheme").click();
  await expectState(page, "done");
  await expect(page.locator(".of-run")).toHaveCount(0);
  expect(await page.locator("bn-lab").evaluate((lab) => lab.problem.numerics.scheme)).toBe("sided");
});

test("a run that stopped offers its cure", async ({ page, open }) => {
  await open("problem=chs-5&schemes=rusanov&cells=100&time=end");
  await expect(page.getByRole("alert")).toContainText("stopped");
  await button(page, "Use the sided scheme").click();
  await expectState(page, "done");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the inspector shows the sided solver's fan, with a sound wave caught in the contact", async ({ page, open }) => {
  await open("problem=aw-1&order=1&time=0&tab=inspector");
  await expect(page.getByText("a shock stands inside it")).toBeVisible();
  await expect(page.locator(".view-inspector .phase").first().locator("tr.wave")).toContainText([
    "u₂*",
    "u₁*",
    "u₁ + a₁τ₁",
  ]);
});

test("a new problem is of format 2 and has no title, and an end can become a reservoir", async ({ page, open }) => {
  await open();
  await button(page, "Edit").click();
  await button(page, "New problem").click();
  await button(page, "New tube").click();
  await page.getByText("Tube and time").click();
  await page.getByLabel("Left end", { exact: true }).selectOption("reservoir");
  const problem = await page.locator("bn-lab").evaluate((lab) => lab.problem);
  expect(problem).toMatchObject({
    format: 2,
    numerics: { scheme: "sided", order: 2 },
    boundaries: { left: { reservoir: { p: 1e6 } } },
  });
  expect(problem.title).toBeUndefined();
});
