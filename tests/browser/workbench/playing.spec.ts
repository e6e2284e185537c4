import { presetFile, button, table, curves, expect, expectCurves, expectState, shownTime, test } from "./page.ts";

const pixels = (page) =>
  page.locator("bn-lab .main canvas").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));

test("each of the paper's problems plays to its end, and ends on the command line's numbers", async ({
  page,
  open,
}) => {
  await open("speed=4");
  await button(page, "Problems").click();
  for (const name of ["chs-2", "chs-3", "chs-4", "chs-5", "chs-1"]) {
    await page.locator(`[data-preset="${name}"]`).click();
    await expectState(page, "ready");
    const { title, endTime } = presetFile(name);
    await expect(page.getByRole("heading", { name: title })).toBeVisible();
    await expect(page.locator(".plot figcaption").first()).toContainText(/t = 0\s/);
    const before = await pixels(page);
    await page.evaluate(() => {
      const plot = document.querySelector("bn-lab").shadowRoot.querySelector(".plot");
      const seen = (window.seen = new Set());
      const look = () => window.seen === seen && seen.add(plot.figure.subtitle) && requestAnimationFrame(look);
      look();
    });
    await button(page, "Play").click();
    await expectState(page, "done");
    await expectCurves(page, table(["run", name]));
    expect(await shownTime(page)).toBe(endTime);
    expect(await page.evaluate(() => window.seen.size)).toBeGreaterThan(2);
    // The tube, and the charts of density, velocity and pressure; alpha is constant in some.
    const after = await pixels(page);
    for (const index of [0, 2, 3, 4]) expect(after[index]).not.toBe(before[index]);
  }
});

test("at 20,000 cells Pause takes effect within the click, and nothing moves after it", async ({ page, open }) => {
  await open();
  await page.getByLabel("Cells", { exact: true }).selectOption("20000");
  await button(page, "Play").click();
  await expect.poll(() => shownTime(page)).toBeGreaterThan(0);
  const stateAfterClick = await button(page, "Pause").evaluate((pause) => {
    pause.click();
    return pause.getRootNode().host.dataset.state;
  });
  expect(stateAfterClick).toBe("paused");
  expect(page.workers().length).toBeGreaterThan(0);
  const time = await shownTime(page);
  await page.waitForTimeout(400);
  expect(await shownTime(page)).toBe(time);
});

test("scrubbing back, stepping and playing on never change the run", async ({ page, open }) => {
  await open("problem=chs-1&cells=200&time=end&speed=max");
  await expectState(page, "done");
  await page.getByRole("slider", { name: "Time" }).fill("200");
  await expectState(page, "paused");
  await expectCurves(page, table(["run", "chs-1", "--cells", "200", "--end-time", String(0.15 * 0.4)]));
  await button(page, "Step").click();
  await expect.poll(() => shownTime(page)).toBeGreaterThan(0.06);
  await button(page, "Play").click();
  await expectState(page, "done");
  await expectCurves(page, table(["run", "chs-1", "--cells", "200"]));
  await button(page, "Reset").click();
  await expectState(page, "ready");
});

test("two schemes are compared, with the command line's curves and errors", async ({ page, open }) => {
  await open("problem=chs-2&time=end");
  await button(page, "Compare").click();
  await button(page, "Add a run").click();
  await page.getByLabel("Scheme of run 2").selectOption("hllc");
  await expectCurves(page, table(["run", "chs-2"]), 0);
  await expectCurves(page, table(["run", "chs-2", "--scheme", "hllc"]), 1);

  const exact = table(["exact", "chs-2"]).rho2;
  const errors = ["relaxation", "hllc"].map((scheme) => {
    const { rho2 } = table(["run", "chs-2", "--scheme", scheme]);
    const error = rho2.reduce((sum, rho, i) => sum + Math.abs(rho - exact[i]), 0) / exact.reduce((a, b) => a + b);
    return error.toExponential(2).replace("-", "−");
  });
  await expect(page.getByRole("row", { name: "ρ₂" }).getByRole("cell")).toHaveText(errors);
});

test("a run that fails says why while the other goes on", async ({ page, open }) => {
  await open("problem=chs-5&schemes=relaxation,rusanov&speed=max&autoplay");
  await expectState(page, "done");
  await expect(page.getByRole("alert")).toContainText(/Rusanov.*last good state.*t = /s);
  await expectCurves(page, table(["run", "chs-5"]));
  const failed = (await curves(page)).filter(({ run }) => run === 1);
  expect(failed).toHaveLength(7);
  expect(failed.flatMap(({ y }) => y).every(Number.isFinite)).toBe(true);
});

test("the cursor and the zoom are linked, and the values are the command line's", async ({ page, open }) => {
  await open("problem=chs-1&time=end");
  const charts = page.locator(".plot-box");
  const expected = table(["run", "chs-1"]);
  await expectCurves(page, expected);
  await charts.first().focus();
  for (const key of ["Home", ...Array(4).fill("Shift+ArrowRight")]) await page.keyboard.press(key);
  const readout = page.locator(".plot-readout").nth(3);
  await expect(readout).toContainText(/x = −0\.(095|105)\s/);
  const cell = (await readout.innerText()).includes("0.095") ? 40 : 39;
  await expect(readout).toContainText(`p₁ ${Number(expected.p1[cell].toPrecision(6))}`);

  const ranges = () =>
    page
      .locator(".plot")
      .evaluateAll((plots) => [...new Set(plots.map(({ figure }) => `${figure.x.min} ${figure.x.max}`))]);
  await charts.nth(1).dragTo(charts.nth(1), { sourcePosition: { x: 200, y: 50 }, targetPosition: { x: 350, y: 50 } });
  await expect(button(page, "Show all")).toBeVisible();
  expect(await ranges()).toHaveLength(1);
  expect(await ranges()).not.toEqual(["-0.5 0.5"]);
  await button(page, "Show all").click();
  await expect.poll(ranges).toEqual(["-0.5 0.5"]);
});

test("the exact solution is hidden until revealed, and goes when the problem has none", async ({ page, open }) => {
  const exactCurves = async () => (await curves(page)).filter(({ run }) => run === undefined).length;
  await open("problem=chs-1&exact=hidden&time=end");
  await expectState(page, "done");
  expect(await exactCurves()).toBe(0);
  await button(page, "Reveal the exact solution").click();
  await expect.poll(exactCurves).toBe(7);

  const dragged = { ...presetFile("chs-1"), sources: { velocity: 3 } };
  await page.locator("bn-lab").evaluate((lab, problem) => (lab.problem = problem), dragged);
  await expect(page.getByText(/No exact solution.*source terms/)).toBeVisible();
  expect(await exactCurves()).toBe(0);
  await button(page, "Add a finer run").click();
  await page.getByRole("slider", { name: "Time" }).press("End");
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Finer run, not exact");
  await expectCurves(
    page,
    table(["run", "-", "--cells", "800", "--order", "2", "--scheme", "sided"], { input: dragged }),
    1,
  );
});
