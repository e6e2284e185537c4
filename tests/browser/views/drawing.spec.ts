// Draw, as someone who has not seen it uses it.
import { button, expect, test } from "../workbench/page.ts";
import { field } from "./helpers.ts";
import { drag, drawOnNewPlane, fieldsOf, frameOf, labelled, problemOf, swipe, type } from "./map.ts";

const shapesOf = async (page) => (await problemOf(page)).initial.shapes;

test.beforeEach(({ page, open }) => drawOnNewPlane(page, open));

test("a shock shows its own Mach number, follows the air ahead, and is not stacked", async ({ page }) => {
  const pressureBehind = async () => (await fieldsOf(page)).p1[0];
  await button(page, "Add a shock").click();
  await type(page, "Mach number", "0.5");
  await expect(page.getByRole("alert")).toContainText("The Mach number must be");
  await expect(labelled(page, "Mach number")).toHaveValue("1.5");
  await type(page, "Mach number", "2");
  // At Mach 2 the pressure of air rises 4.5 times.
  await expect.poll(pressureBehind).toBeCloseTo(4.5e5, 0);
  await labelled(page, "Shape").selectOption("Background");
  await type(page, "Pressure", "2 bar");
  await expect.poll(pressureBehind).toBeCloseTo(9e5, 0);

  await button(page, "Add a shock").click();
  await expect(labelled(page, "Mach number")).toHaveValue("2");
  await drag(page, [0.01, 0.04], [0.03, 0.04]);
  expect(await shapesOf(page)).toEqual([{ shock: { x: expect.closeTo(0.03, 3), mach: 2 } }]);
  await labelled(page, "Runs to").selectOption("the left");
  expect(await shapesOf(page)).toEqual([{ shock: { x: expect.closeTo(0.07, 3), mach: 2, towards: "left" } }]);
  await button(page, "Edit").click();
  await expect(field(page, "initial.shapes[0].shock.mach")).toHaveValue("2");
});

test("a bubble drawn in water at 100 bar is air at that pressure and the water's temperature", async ({ page }) => {
  await labelled(page, "Filled with").selectOption("water");
  await type(page, "Pressure", "100 bar");
  await button(page, "Add a disc").click();
  await expect(labelled(page, "Temperature")).toHaveValue("293.15");
  const middle = 30 * 120 + 60;
  const density = async () => (await fieldsOf(page)).rho1[middle];
  await expect.poll(density).toBeCloseTo(1e7 / (287 * 293.15), 3);
  await type(page, "Temperature", "100 °C");
  await expect.poll(density).toBeCloseTo(1e7 / (287 * 373.15), 3);
  const { alpha1 } = await fieldsOf(page);
  expect([alpha1[0], alpha1[middle]]).toEqual([0, 1]);
});

test("a wall is drawn along its side, and an open side is not", async ({ page }) => {
  const heights = () =>
    page
      .locator(".view-map .plot")
      .evaluate(({ figure }) => figure.segments.flatMap(({ ends }) => ends.filter((y, i) => i % 2 === 1 && y > 0)));
  expect(await heights()).toEqual([]);
  await button(page, "Edit").click();
  await page.getByText("Sides, domain and time").click();
  await page.getByLabel("Top side", { exact: true }).selectOption("wall");
  await expect.poll(async () => Math.min(...(await heights()))).toBeCloseTo(0.05, 2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

  test("the map holds still when a drag chooses a shape, and a handle answers from 18 px", async ({ page }) => {
    await button(page, "Add a disc").click();
    await button(page, "Add a shock").click();
    const { at, top, width } = await frameOf(page);
    const pixel = 0.1 / width;
    await swipe(page, at(0.05, 0.025), [40, 0]);
    const disc = async () => (await shapesOf(page))[0].disc;
    await expect.poll(async () => (await disc()).centre).toEqual([expect.closeTo(0.05 + 40 * pixel, 3), 0.025]);
    expect((await frameOf(page)).top).toBe(top);

    const { centre, radius } = await disc();
    await swipe(page, at(centre[0] - radius - 18 * pixel, 0.025), [-24, 0]);
    await expect.poll(disc).toEqual({ centre, radius: expect.closeTo(radius + 24 * pixel, 3) });
  });
});

test("a changed background is no longer said to be an exact solution", async ({ page, open }) => {
  await open("problem=vortex&cells=16");
  await button(page, "Draw").click();
  await labelled(page, "Filled with").selectOption("phase 1");
  const { initial } = await problemOf(page);
  expect([initial.state.alpha1, initial.exact]).toEqual([1, undefined]);
});
