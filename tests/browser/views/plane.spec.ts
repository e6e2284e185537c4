import { button, curves, expect, expectState, table, test } from "../workbench/page.ts";
import { download, enter, readCsv, shown } from "./helpers.ts";
import { drag, expectAccessible, fieldsOf, figureOf, frameOf, map, problemOf } from "./map.ts";

test.use({ viewport: { width: 1280, height: 1000 } });

test("a plane plays to the command line's numbers, in true proportions and on a scale that holds still", async ({
  page,
  open,
}) => {
  await open("problem=quadrants&cells=48x40&speed=4");
  const { width, height, at } = await frameOf(page);
  expect(Math.abs(width - height)).toBeLessThan(2.5);
  const { colours } = await figureOf(page);
  await button(page, "Play").click();
  await expectState(page, "done");
  const { x, y, ...native } = table(["run", "quadrants", "--cells", "48x40"]);
  expect(await fieldsOf(page)).toEqual(native);
  expect((await figureOf(page)).colours).toEqual(colours);
  await expect(map(page)).toHaveAttribute(
    "aria-label",
    new RegExp(`Map of Density ρ₁ at t = 0.15. Least ${Number(Math.min(...native.rho1).toPrecision(3))} at x`),
  );

  const cell = 48 * 22 + 27;
  await page.mouse.move(...at(x[cell], y[cell]));
  await expect
    .poll(async () => shown((await page.locator(".reading").innerText()).split("ρ₁ = ")[1] ?? ""))
    .toBeCloseTo(native.rho1[cell], 3);

  await button(page, "Share").click();
  const csv = readCsv((await download(page, "CSV")).text);
  expect([csv.header, csv.column("y"), csv.column("v2")]).toEqual([["x", "y", ...Object.keys(native)], y, native.v2]);
  const vtk = await download(page, "VTK");
  expect([vtk.name, vtk.text]).toEqual([
    expect.stringMatching(/^quadrants-sided-48x40.*\.vti$/),
    expect.stringContaining('WholeExtent="0 48 0 40'),
  ]);
  expect((await download(page, "SVG")).text).toContain('xlink:href="data:image/png');
  await page.getByLabel("Frames").selectOption("25");
  expect((await download(page, "GIF")).text).toMatch(/^GIF89a/);
});

test("a drop and a shock are drawn, played and shared, and the link opens in a fresh profile", async ({
  page,
  open,
  browser,
}) => {
  await open("problem=quadrants&speed=max");
  await button(page, "Edit").click();
  await button(page, "New problem").click();
  await button(page, "New plane").click();
  await page.getByText("Numerics", { exact: true }).click();
  await enter(page, "numerics.cells", "50");
  await button(page, "Close Edit").click();
  await page.getByLabel("Map of", { exact: true }).selectOption("rho");

  await button(page, "Draw").click();
  await button(page, "Add a disc").click();
  const disc = async () => (await problemOf(page)).initial.shapes[0].disc;
  await drag(page, [0.05, 0.025], [0.04, 0.025]);
  expect((await disc()).centre).toEqual([expect.closeTo(0.04, 3), 0.025]);
  const before = await disc();
  await drag(page, [before.centre[0] + before.radius, 0.025], [before.centre[0] + 0.015, 0.025]);
  expect((await disc()).radius).toBeCloseTo(0.015, 3);
  await page.keyboard.press("Control+z");
  expect(await disc()).toEqual(before);
  await map(page).press("ArrowUp");
  await map(page).press("Shift+ArrowRight");
  expect(await disc()).toEqual({ centre: [before.centre[0], 0.026], radius: expect.closeTo(before.radius + 0.001, 9) });

  await button(page, "Add a shock").click();
  await page.getByLabel("Mach number").fill("2");
  await page.keyboard.press("Enter");
  const problem = await problemOf(page);
  expect(problem.initial.shapes[1]).toEqual({ shock: { x: 0.01, mach: 2 } });

  await button(page, "Play").click();
  await expectState(page, "done");
  const fields = await fieldsOf(page);
  const native = table(["run", "-"], { input: problem });
  expect(Math.max(...fields.alpha1.map((alpha, j) => Math.abs(alpha - native.alpha1[j])))).toBeLessThan(1e-6);
  await button(page, "Share").click();
  const link = page.getByLabel("Link to this view", { exact: true });
  await expect(link).toHaveValue(/time=end/);
  const fresh = await browser.newPage();
  await fresh.goto(await link.inputValue());
  await expectState(fresh, "done");
  expect([await problemOf(fresh), await fieldsOf(fresh)]).toEqual([problem, fields]);
  await fresh.close();
});

test("a dragged cut shows the fields along it beside the radial run, and a click places a probe", async ({
  page,
  open,
}) => {
  await open("problem=explosion&time=end");
  await expectState(page, "done");
  await drag(page, [0, 0], [0.64, 0.48]);
  await expect(page.getByText("The cut runs from A (x = 0, y = 0) to B (x = 0.64, y = 0.48).")).toBeVisible();
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Radial run");
  // Radial results of another code, at r = 0.4 and 0.6.
  const known = { p1: [1.4436, 1.4167], p2: [1.5358, 1.4573] };
  const pressures = (await curves(page)).filter(({ name }) => name in known);
  expect(pressures).toHaveLength(4);
  for (const { name, x, y, run } of pressures) {
    for (const [k, r] of [0.4, 0.6].entries())
      expect(Math.abs(y[x.findIndex((s) => s >= r)] / known[name][k] - 1)).toBeLessThan(run === 0 ? 0.015 : 0.003);
  }

  await button(page, "Probe").click();
  await page.mouse.click(...(await frameOf(page)).at(0, 0.6));
  expect((await problemOf(page)).probes).toEqual([{ x: 0, y: 0.6 }]);
  await page.getByLabel("Field", { exact: true }).selectOption("p1");
  await expect
    .poll(() => page.locator(".view-probes .plot").evaluate(({ figure }) => figure.series[0]?.y.at(-1)))
    .toBeCloseTo(1.4167, 1);
});

test("the map zooms, pans and shows two fields, and the views of a tube step aside and come back", async ({
  page,
  open,
}) => {
  await open("problem=chs-1&tab=xt");
  await button(page, "Problems").click();
  await page.locator(".view-gallery summary", { hasText: "In the plane" }).click();
  await page.locator('[data-preset="water-column"]').click();
  await expect(page.getByRole("tab")).toHaveText(["Profiles", "Probes", "Totals", "Guarantees"]);
  await button(page, "Zoom in").click();
  await button(page, "Pan").click();
  await map(page).press("ArrowUp");
  await expect
    .poll(async () => (await figureOf(page)).y)
    .toMatchObject({ min: expect.closeTo(-0.0148, 6), max: expect.closeTo(0.0222, 6) });
  await button(page, "Map options").click();
  await page.getByLabel("Beside it").selectOption("p");
  await expect(page.locator(".view-map .plot-title")).toHaveText(["Schlieren |∇ρ|", "Mixture pressure p"]);
  await page.getByRole("tab", { name: "Guarantees" }).click();
  await expect(page.locator(".verdict")).toHaveText(["Holds", "Holds"]);
  await expect(page.getByLabel("Cells", { exact: true })).toContainText(/192 × 79, about \d+ (s|min)/);
  await expect(page.locator(".view-gallery canvas").first()).toBeVisible({ timeout: 90_000 });
  await page.locator('[data-preset="chs-1"]').click();
  await expect(page.locator(".view-tube")).toBeVisible();
  await expect(page.locator(".view-map")).toHaveCount(0);
});

test("two workers share a plane, with no special headers, and find the command line's bits", async ({ page, open }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  await open("problem=quadrants&cells=176&time=end");
  await expectState(page, "done");
  const { x, y, ...native } = table(["run", "quadrants", "--cells", 176]);
  expect([page.workers().length, await page.evaluate(() => crossOriginIsolated)]).toEqual([2, false]);
  expect(JSON.stringify(await fieldsOf(page)) === JSON.stringify(native)).toBe(true);
});

test("a heavy mesh waits for Play", async ({ page, open }) => {
  await open("problem=shock-bubble&time=0.00001");
  await expectState(page, "paused");
  await page.getByLabel("Cells", { exact: true }).selectOption("608");
  await expectState(page, "ready");
  expect((await fieldsOf(page)).alpha1).toHaveLength(608 * 152);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing around the map, and nothing scrolls sideways: ${colorScheme}, ${width} px`, async ({
    page,
    open,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await open("problem=cavity-collapse&cells=40");
    for (const name of ["Map options", "Draw", "Table of values: Mixture pressure p", "Edit"])
      await button(page, name).click();
    await expectAccessible(page);
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

  test("a finger moves a shape, and does not scroll the page", async ({ page, open }) => {
    await open("problem=explosion&cells=40");
    await button(page, "Draw").tap();
    const { at } = await frameOf(page);
    const devtools = await page.context().newCDPSession(page);
    const touch = (type, point) =>
      devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: point ? [{ x: at(...point)[0], y: at(...point)[1] }] : [],
      });
    await touch("touchStart", [0, 0]);
    for (const y of [0.15, 0.3, 0.4]) await touch("touchMove", [0, y]);
    await touch("touchEnd");
    await expect
      .poll(async () => (await problemOf(page)).initial.shapes[0].disc.centre)
      .toEqual([0, expect.closeTo(0.4, 1)]);
  });
});
