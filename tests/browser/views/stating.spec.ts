// Stating a problem of one's own in the form.
import { button, expect, test } from "../workbench/page.ts";
import { enter, field, remarks } from "./helpers.ts";
import { problemOf } from "./map.ts";

async function start(page, open, name) {
  await open("problem=quadrants");
  for (const label of ["Edit", "New problem", name]) await button(page, label).click();
  for (const section of ["Materials", "and time", "Parameters"])
    await page.locator("summary", { hasText: section }).click();
}

test("an end is chosen by its purpose, and comes back with its formula", async ({ page, open }) => {
  await start(page, open, "New pipe");
  const [menu, right] = [field(page, "boundaries.right"), async () => (await problemOf(page)).boundaries.right];
  const valve = await right();
  await expect(menu).toHaveValue("valve");
  await expect(page.locator(".view-tube")).toContainText(/100\sm, valve/);
  await expect(field(page, "boundaries.right.fixed.p")).toHaveCount(0);
  await menu.selectOption("Outlet at a pressure");
  await enter(page, "boundaries.right.fixed.p", "19 bar");
  expect(await right()).toEqual({ fixed: { p: 19e5 } });
  await menu.selectOption("Valve or piston");
  expect(await right()).toEqual(valve);

  await menu.selectOption("Open");
  await menu.selectOption("Fixed values");
  await enter(page, "boundaries.right.fixed.u", "0");
  await expect(field(page, "boundaries.right.fixed.p")).toHaveValue("");
  expect(await right()).toEqual({ fixed: { u: 0 } });
});

test("a new tube goes through its switches with no fault, and is as it was", async ({ page, open }) => {
  await start(page, open, "New tube");
  const before = await problemOf(page);
  await page.getByLabel("By temperature Left").uncheck();
  await expect(field(page, "initial.left.rho2")).toHaveValue(/^100\d/);
  await page.getByLabel("By temperature Left").check();
  await page.getByLabel("One fluid").check();
  await page.getByLabel("One fluid").uncheck();
  await field(page, "phase2").selectOption("saturated-water");
  await expect(field(page, "phase2.at")).toHaveValue("293.15");
  await field(page, "phase2").selectOption("water");
  await field(page, "initial").selectOption("One state");
  await field(page, "initial").selectOption("One jump");
  expect(await problemOf(page)).toEqual(before);
});

test("a value outside its material's range says so beside its field, in a state and at an end", async ({
  page,
  open,
}) => {
  await start(page, open, "New pipe");
  await enter(page, "initial.state.T", "41 °C");
  await expect(remarks(page, "initial.state.T")).toContainText("outside the range");
  await expect(remarks(page, "boundaries.left.reservoir.T")).toBeEmpty();
  await enter(page, "initial.state.T", "20 °C");
  await field(page, "boundaries.right").selectOption("outlet");
  await enter(page, "boundaries.right.fixed.p", "500 bar");
  await expect(remarks(page, "boundaries.right.fixed.p")).toContainText("outside the range");
});

test("the form says that units may be typed, and a parameter takes one", async ({ page, open }) => {
  await open("problem=valve");
  await button(page, "Edit").click();
  await expect(page.locator(".view-editor")).toContainText(/5\sbar, 20\s°C/);
  await enter(page, "parameters.closing", "20 ms");
  expect((await problemOf(page)).parameters.closing).toBe(0.02);
});

test("edits beside a fault outlive a reload, and no other problem gets them", async ({ page, open }) => {
  await open("problem=chs-1");
  await button(page, "Edit").click();
  await enter(page, "initial.left.rho1", "-2");
  await enter(page, "initial.left.p1", "0.5");
  await page.reload();
  await expect(field(page, "initial.left.rho1")).toHaveValue("-2");
  await expect(field(page, "initial.left.p1")).toHaveValue("0.5");
  await open("problem=chs-2");
  await button(page, "Edit").click();
  await expect(field(page, "initial.left.rho1")).toHaveAttribute("aria-invalid", "false");
});

for (const width of [360, 1280]) {
  test(`at ${width} px every number and formula can be read whole`, async ({ page, open }) => {
    await page.setViewportSize({ width, height: 800 });
    for (const problem of ["simpson", "shock-bubble", "chs-1", "dam-break"]) {
      await open(`problem=${problem}`);
      await button(page, "Edit").click();
      const cut = await page.locator(".view-editor").evaluate((editor) => {
        for (const section of editor.querySelectorAll("details")) section.open = true;
        return [...editor.querySelectorAll(".number input")]
          .filter(
            (input) => input.scrollWidth > input.clientWidth && !input.closest(".entry").querySelector(".in-full"),
          )
          .map(({ value }) => value);
      });
      expect(cut, problem).toEqual([]);
    }
  });
}
