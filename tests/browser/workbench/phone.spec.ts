import { readdirSync } from "node:fs";
import { root } from "../../cli/bnlab.ts";
import { expect, expectState, test } from "./page.ts";

test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test("no menu hides the clock, and the readout does not cover its chart", async ({ page, open }) => {
  await open("problem=water-air&time=end");
  await expectState(page, "done");
  const clock = await page.locator(".clock").evaluate((element) => {
    const range = new Range();
    range.selectNodeContents(element);
    return range.getBoundingClientRect().toJSON();
  });
  for (const menu of await page.locator(".transport select").all()) {
    expect(overlap(clock, await menu.boundingBox())).toBe(false);
  }
  const chart = page.locator(".view-profiles .plot-box").nth(1);
  await chart.tap();
  await expect(chart.locator(".plot-readout")).toBeVisible();
  const readout = await chart.locator(".plot-readout").boundingBox();
  expect(readout.y + readout.height).toBeLessThanOrEqual((await chart.boundingBox()).y + 1);
});

test("a slider that a scrolling finger touched goes back", async ({ page, host }) => {
  await host('<bn-lab controls="none" sliders="left.p1 0.1..1 Left pressure"></bn-lab>');
  const slider = page.getByRole("slider", { name: "Left pressure" });
  const pressure = () => page.locator("bn-lab").evaluate((lab) => lab.problem.initial.left.p1);
  await slider.dispatchEvent("pointerdown");
  await slider.press("End");
  await expect.poll(pressure).toBe(1);
  await slider.dispatchEvent("pointercancel");
  await expect.poll(pressure).toBe(0.3);
});

test("a history comes into view, and is read by the keys", async ({ page, open }) => {
  await open("problem=chs-1&tab=xt");
  await page.locator(".view-xt .plot-box").first().tap();
  const history = page.locator(".view-xt figure.plot", { hasText: "History" });
  await expect(history).toBeInViewport({ ratio: 0.8 });
  await history.locator(".plot-box").press("End");
  await expect(history.locator(".plot-readout")).toContainText("t = 0.15");
});

test("no equation of the course or the manual is cut off", async ({ page, site }) => {
  const cut = [];
  for (const name of readdirSync(`${root}/dist/site`, { recursive: true }).filter((name) => /\/.*\.html$/.test(name))) {
    await page.goto(site.url + name);
    await page.evaluate(() => document.fonts.ready);
    const wide = (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth + 2).map((box) => box.textContent);
    for (const text of await page.locator(".equation").evaluateAll(wide)) cut.push(`${name}: ${text}`);
  }
  expect(cut).toEqual([]);
});

test("the manual can be searched", async ({ page, site }) => {
  await page.goto(`${site.url}docs/index.html`);
  await page.getByRole("searchbox").fill("cite");
  await page.locator(".search").getByRole("link", { name: "How to cite" }).first().click();
  await expect(page.getByRole("main")).toContainText("CITATION.cff");
});
