import { presetFile, table } from "../../cli/bnlab.ts";
import { button, expect, test } from "../workbench/page.ts";
import { agree, download, figure, numbers, readCsv, printed } from "./helpers.ts";

test("the x-t map names the exact waves, and a click gives the history that the command line ends on", async ({
  page,
  open,
}) => {
  await open("problem=chs-1&tab=xt");
  await page.getByLabel("Field", { exact: true }).selectOption("p1");
  await button(page, "u₂").click();
  await expect(page.getByRole("img", { name: /^Colour scale/ })).toBeVisible();
  const { waves } = JSON.parse(printed(["exact", "chs-1", "--waves"]));
  const map = await figure(page, "Pressure p₁");
  expect(map.labels).toHaveLength(waves.length);
  expect(map.series.map(({ label }) => label)).toContain("Particles u₂");

  const box = page.locator(".map .plot-box");
  await box.press("Shift+ArrowRight");
  await box.press("Enter");
  const { subtitle, series } = await figure(page, "History");
  const [run, exact] = [table(["run", "chs-1"]), table(["exact", "chs-1"])];
  const cell = run.x.findIndex((x) => subtitle === `x = ${Number(x.toPrecision(4))}`);
  expect(series[0].y[0]).toBeCloseTo(presetFile("chs-1").initial.right.p1, 12);
  expect(series[0].y.at(-1)).toBeCloseTo(run.p1[cell], 9);
  expect(series[1].y.at(-1)).toBeCloseTo(exact.p1[cell], 9);
});

test("a hidden exact solution stays hidden in the x-t diagram, and a fine mesh waits for a click", async ({
  page,
  open,
}) => {
  await open("problem=chs-1&tab=xt&exact=hidden&cells=5000");
  await expect(button(page, "Compute the whole run for the map")).toBeVisible();
  expect((await figure(page, "Mixture density")).labels).toBeUndefined();
  await expect(page.locator("table.waves")).toHaveCount(0);
  await button(page, "Reveal the waves").click();
  await expect(page.locator("table.waves")).toBeVisible();
});

test("the guarantees hold under their hypotheses, and the view says when a run is outside them", async ({
  page,
  open,
}) => {
  await open("problem=chs-1&tab=guarantees&time=end");
  await expect(page.getByText("not promised by the theorems")).toBeVisible();
  const run = table(["run", "chs-1"]);
  const least = [run.alpha1, run.alpha1.map((alpha) => 1 - alpha), run.rho1, run.rho2].map((values) =>
    Math.min(...values),
  );
  const minima = page.locator("section", { hasText: "Positivity" }).locator("dd");
  await expect.poll(async () => agree((await numbers(minima)).slice(0, 4), least, 3)).toBe(true);

  await button(page, "Use the faster waves").click();
  await expect(page.getByText("meets every hypothesis")).toBeVisible();
  await expect(page.locator(".verdict")).toHaveText(["Holds", "Holds", "Holds"]);
  expect(Math.max(...(await figure(page, "Entropy production")).series[0].y)).toBeGreaterThan(0);

  await open("problem=chs-1&tab=guarantees&schemes=rusanov");
  await expect(page.getByText("not promised by the theorems")).toBeVisible();
  await expect(page.locator(".verdict")).toHaveCount(2);
  await expect(page.locator(".view-guarantees .plot")).toHaveCount(0);
});

test("the inspector shows a face's fan: Suliciu's star state where alpha is constant, and the exact one", async ({
  page,
  open,
}) => {
  await open("problem=sod&tab=inspector");
  const values = page.locator(".view-inspector dd");
  await expect(values).toHaveCount(2);
  const { left, right } = presetFile("sod").initial;
  const [a1, u1Star] = await numbers(values);
  expect(a1).toBeGreaterThanOrEqual(Math.sqrt(1.4 * left.p1 * left.rho1));
  expect(u1Star).toBeCloseTo((left.p1 - right.p1) / (2 * a1), 5);
  const [relaxation, exact] = (await figure(page, "p across the fan")).series;
  expect(relaxation.y[4]).toBeCloseTo((left.p1 + right.p1) / 2, 9);
  expect(exact.y.some((p) => Math.abs(p - 0.30313) < 1e-5)).toBe(true);

  await page.locator(".view-inspector .top .plot-box").click({ position: { x: 120, y: 60 } });
  await expect.poll(async () => (await numbers(values))[1]).toBe(0);
  await page.getByRole("spinbutton", { name: "Face" }).fill(String(presetFile("sod").numerics.cells / 2));
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await numbers(values))[1]).toBe(u1Star);
});

test("a study gives the errors of bnlab converge, and can be cancelled", async ({ page, open }) => {
  await open("problem=chs-1&tab=convergence");
  await page.getByLabel("up to").selectOption("400");
  await button(page, "Run the study").click();
  await expect(page.getByText("Finished. 6 of 6 runs done.")).toBeVisible();
  const expected = readCsv(printed(["converge", "chs-1", "--cells", "100,200,400", "--scheme", "relaxation,rusanov"]));
  const onPage = (column) => numbers(page.locator(`.view-convergence tbody tr:not(.method) > :nth-child(${column})`));
  expect(await onPage(2)).toEqual(expected.column("steps"));
  expect(agree(await onPage(5), expected.column("rho1"), 4)).toBe(true);
  const [alphaRate] = await numbers(page.locator(".method td"));
  expect(alphaRate).toBeCloseTo(0.5, 1);
  const saved = readCsv((await download(page, "Table as CSV")).text);
  expect(saved.header).toEqual(expected.header);
  for (const name of ["p2", "rate_p2"]) expect(agree(saved.column(name), expected.column(name), 5)).toBe(true);

  await page.getByLabel("up to").selectOption("102400");
  await button(page, "Run the study").click();
  await expect(page.locator(".view-convergence tbody tr").nth(1)).toContainText("e−");
  await expect(page.getByRole("progressbar", { name: "Progress of the study" })).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText(/Cancelled\. \d+ of 22/)).toBeVisible();
  await expect(page.locator(".view-convergence tbody tr").last()).toContainText("Not run");
  // Only the worker of the run on screen is left.
  await expect.poll(() => page.workers().length).toBe(1);

  await page.evaluate(() => (location.hash = location.hash.replace("chs-1", "chs-2")));
  await expect(page.locator(".view-convergence table")).toHaveCount(0);
});

test("a study goes on past a scheme that fails, and names its reference where none is exact", async ({
  page,
  open,
}) => {
  const run = async (problem) => {
    await open(`problem=${problem}&tab=convergence`);
    await page.getByLabel("up to").selectOption("200");
    await button(page, "Run the study").click();
    await expect(page.getByText("Finished.")).toBeVisible();
  };
  await run("chs-5");
  await expect(page.getByText("2 of 4 runs done, 2 failed")).toBeVisible();
  await expect(page.locator(".view-convergence td.fault").first()).toContainText("cell");

  await open("problem=faucet&tab=convergence");
  await page.getByLabel("Cells from").selectOption("25");
  await page.getByLabel("up to").selectOption("50");
  await button(page, "Rusanov").click();
  await button(page, "Run the study").click();
  await expect(page.getByText("Finished. 2 of 2")).toBeVisible();
  expect((await figure(page, "Error against mesh size")).subtitle).toContain("against a finer run");
  const expected = readCsv(printed(["converge", "faucet", "--cells", "25,50", "--order", "1"]));
  expect(
    agree(readCsv((await download(page, "Table as CSV")).text).column("alpha1"), expected.column("alpha1"), 4),
  ).toBe(true);
});
