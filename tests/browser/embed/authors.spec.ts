// What authors of pages really write.
import { presetFile } from "../../cli/bnlab.ts";
import { expect, expectState, hostPage, SCRIPT, test, visit } from "./support.ts";

const SLIDER = 'controls="playback" views="profiles" sliders="left.p1 0.1..1 Left pressure"';

test("a reader's slider outlives a change of attributes, and Reset returns to the author's value", async ({
  page,
  host,
}) => {
  await visit(page, host, `${SCRIPT}<bn-lab problem="chs-2" loop ${SLIDER.replace("0.1..1", "107..1993")}></bn-lab>`);
  const lab = page.locator("bn-lab");
  const pressure = () => lab.evaluate((element) => element.problem.initial.left.p1);
  const slider = lab.getByRole("slider", { name: "Left pressure" });
  await slider.press("ArrowRight");
  await expect.poll(pressure).toBeGreaterThan(1000);
  await slider.press("ArrowLeft");
  await expect.poll(pressure).toBe(1000);

  await slider.press("End");
  await expect.poll(pressure).toBe(1993);
  const time = await lab.evaluate(async (element) => {
    await element.seek("end");
    element.loop = false;
    return (await element.snapshot()).time;
  });
  expect([time, await pressure()]).toEqual([0.007, 1993]);
  await lab.getByRole("button", { name: "Reset" }).click();
  await expect.poll(pressure).toBe(1000);
});

test("the element has a width in a table cell, a float and a wrapper inside a flex row", async ({ page, host }) => {
  const figure = '<bn-lab controls="none" views="tube"></bn-lab>';
  await page.setViewportSize({ width: 500, height: 900 });
  await visit(
    page,
    host,
    `${SCRIPT}<table><tr><td>${figure}</table><div style="display:flex"><div>${figure}</div></div>
    <div style="float:left">${figure}</div>`,
  );
  for (const lab of await page.locator("bn-lab").all()) {
    await expectState(lab, "ready");
    const { width } = await lab.boundingBox();
    expect(width).toBeGreaterThan(450);
    expect(width).toBeLessThan(500);
  }
});

for (const [where, before, after] of [
  ["straight inside the element", "", ""],
  ["in a script of no type", "<script>", "</script>"],
]) {
  test(`JSON ${where} is the problem`, async ({ page, host, tolerated }) => {
    tolerated.push(/SyntaxError/); // The browser tries to run a script of no type.
    const json = JSON.stringify({ ...presetFile("sod"), title: "Mine", description: "", source: "" });
    await visit(page, host, `${SCRIPT}<bn-lab controls="none">${before}${json}${after}</bn-lab>`);
    await expectState(page.locator("bn-lab"), "ready");
    expect(await page.locator("bn-lab").evaluate((lab) => lab.problem.title)).toBe("Mine");
  });
}

for (const [attribute, warning] of [
  ['sliders="left.pressure 0..1"', "initial.left.pressure"],
  ['sliders="left.p1 0.1..1 Left, right.p1 0.1..1 Right"', "two ranges"],
  ['tab="x-t"', "x-t"],
]) {
  test(`${attribute} draws a warning`, async ({ page, host }) => {
    await visit(page, host, `${SCRIPT}<bn-lab ${attribute}></bn-lab>`);
    await expect(page.locator(".note.warning")).toContainText(warning);
  });
}

test("a src that the sandbox forbids gives the cause", async ({ page, host, tolerated }) => {
  tolerated.push(/CORS|Failed to load/);
  const files = { "inner.html": hostPage(`${SCRIPT}<bn-lab src="mine.json"></bn-lab>`), "mine.json": "{}" };
  await visit(page, host, '<iframe src="inner.html" sandbox="allow-scripts"></iframe>', { files });
  await expect(page.frameLocator("iframe").getByRole("alert")).toContainText("A sandboxed frame");
});

test("the element asks Jupyter to leave its keys alone", async ({ page, host }) => {
  await visit(page, host, `${SCRIPT}<bn-lab></bn-lab>`);
  await expect(page.locator("bn-lab")).toHaveAttribute("data-lm-suppress-shortcuts");
});

test("a browser with no AbortSignal.any runs a study, and an older one is told so", async ({ page, host }) => {
  const head = (code) => ({ head: `<script>${code}</script>` });
  await visit(page, host, `${SCRIPT}<bn-lab tab="convergence"></bn-lab>`, head("delete AbortSignal.any"));
  await page.getByLabel("up to").selectOption("200");
  await page.getByRole("button", { name: "Run the study" }).click();
  await expect(page.getByText("Finished. 4 of 4")).toBeVisible();

  await visit(page, host, `${SCRIPT}<bn-lab></bn-lab>`, head("delete window.DecompressionStream"));
  await expect(page.locator("bn-lab")).toContainText("This browser is too old");
});

test("beside a long paragraph, in a table or a flex row, a figure keeps a phone's width", async ({ page, host }) => {
  const figure = '<bn-lab controls="none" views="tube"></bn-lab>';
  const text = `<p>${"Two phases share a tube. ".repeat(60)}</p>`;
  const rows = [
    `<table><tr><td>${text}<td>${figure}</table>`,
    `<div style="display:flex">${text}${figure}</div>`,
    `<div style="display:flex">${text}<div>${figure}</div></div>`,
  ];
  await page.setViewportSize({ width: 900, height: 900 });
  await visit(
    page,
    host,
    `${SCRIPT}${rows.join("")}<div style="width: 250px; overflow: auto" id="narrow">${figure}</div>`,
  );
  const widths = await page.locator("bn-lab").evaluateAll((labs) => labs.map((lab) => lab.offsetWidth));
  expect(widths.pop()).toBe(250);
  expect(Math.min(...widths)).toBeGreaterThanOrEqual(320);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(900);
});
