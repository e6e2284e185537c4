// No control is dead, and what answers it is in sight.
import { button, expect, expectState, shownTime, test } from "../workbench/page.ts";
import { figure } from "./helpers.ts";

test.use({ viewport: { width: 1280, height: 800 } });

const problemOf = (page) => page.locator("bn-lab").evaluate((lab) => lab.problem);

async function drag(page, box, from, to) {
  await box.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await box.boundingBox();
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 3 });
  await page.mouse.up();
}

test("an unknown attribute, a link's unknown key and a dead slider are named", async ({ page, host, open }) => {
  await host(`<bn-lab id="a" class="b" data-c style="margin: 0" tabindex="0" onclick="" problem="sod" scheme="hllc"
    controls="playback" sliders="parameters.mach 1..2 Mach; left.p 1..2 Pressure"></bn-lab>`);
  await expect(page.getByRole("alert")).toHaveText(
    /^\s*The attribute "scheme" [^"]* Did you mean "schemes"\?\s+sliders: [^"]*"parameters.mach"\.\s*$/,
  );
  await expect(page.locator(".slider")).toHaveText(/Pressure/);
  await open("problem=sod&cell=50");
  await expect(page.getByRole("alert")).toContainText('Did you mean "cells"?');
  await open("main");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("Reset returns a figure to the time that it opened at, and the workbench to 0", async ({ page, host, open }) => {
  await host('<bn-lab problem="sod" time="end" controls="playback"></bn-lab>');
  await page.getByLabel("Time", { exact: true }).fill("100");
  await button(page, "Reset").click();
  expect(await shownTime(page)).toBe(0.2);
  await open("problem=sod&time=end");
  await button(page, "Reset").click();
  expect(await shownTime(page)).toBe(0);
});

test("a plane shows one colour scale from the first", async ({ page, open }) => {
  await page.addInitScript(() => {
    window.scales = new Set();
    const look = () => {
      const bar = document.querySelector("bn-lab")?.shadowRoot?.querySelector(".colour-bar svg");
      if (bar?.checkVisibility({ visibilityProperty: true })) window.scales.add(bar.ariaLabel);
      requestAnimationFrame(look);
    };
    look();
  });
  await open("problem=cavity-collapse");
  await expect(page.locator(".view-map > .card")).toHaveAttribute("aria-busy", "false");
  await expect.poll(() => page.evaluate(() => window.scales.size)).toBe(1);
});

test("a cut's chart comes into sight", async ({ page, open }) => {
  await open("problem=explosion&cells=40");
  await expect(page.locator(".view-map > .card")).toHaveAttribute("aria-busy", "false");
  await drag(page, page.locator(".view-map .plot-box"), 0.3, 0.7);
  await expect(page.locator(".view-profiles .plot").first()).toBeInViewport({ ratio: 0.99 });
  await expect(page.locator(".view-map .plot-box")).toBeInViewport({ ratio: 0.5 });
});

test("a failure is in sight wherever the page is scrolled to, until it is dismissed", async ({ page, open }) => {
  await open("problem=chs-5&schemes=rusanov&fields=alpha1,rho1,u1,p1,c1,e1,mach");
  await page.locator(".view-profiles .plot").last().scrollIntoViewIfNeeded();
  await button(page, "Play").click();
  await expect(page.getByRole("alert")).toBeInViewport({ ratio: 0.99 });
  await page.evaluate(() => scrollTo(0, 0));
  await expect(page.getByRole("alert")).toBeInViewport({ ratio: 0.99 });
  await button(page, "Dismiss").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a probe's chart zooms, offers its measurements, and loses them and its name when moved", async ({
  page,
  open,
}) => {
  await open("problem=simpson&tab=probes&cells=25&time=end");
  await expectState(page, "done");
  await drag(page, page.locator(".view-probes .plot-box").first(), 0.3, 0.5);
  const span = async () => figure(page, "Probe 2").then(({ x }) => x.max - x.min);
  await expect.poll(span).toBeLessThan(0.15);
  await button(page, "Show all").click();
  await expect.poll(span).toBe(0.45);

  await page.getByLabel("Field", { exact: true }).selectOption("u");
  await button(page, "Show Mixture pressure p").click();
  await expect(page.locator(".view-probes")).toContainText("Measured: Simpson");
  await page.getByLabel("Probe 1 at").fill("30");
  await page.getByLabel("Probe 1 at").press("Enter");
  expect((await problemOf(page)).probes).toEqual([{ x: 30 }, { name: "middle", x: 18 }]);
});

test("a probe's readout names each run, also one that has stopped", async ({ page, open }) => {
  await open("problem=chs-5&schemes=relaxation,rusanov&tab=probes&time=end");
  await button(page, "Add a probe").click();
  await expect(page.getByRole("alert")).toContainText("stopped");
  await button(page, "Dismiss").click();
  await page.locator(".view-probes .plot-box").hover();
  await expect(page.locator(".plot-readout .reading")).toHaveText([/Relaxation.* \d/s, /Rusanov.*stopped at.*–/s]);
});

test("the map of regimes has colours with sources, takes ↑ and ↓, and leads to the profiles", async ({
  page,
  open,
}) => {
  await open("problem=water-air&tab=regimes");
  const view = page.locator(".view-regimes");
  await expect(view.locator(".legend")).toContainText("choked");
  await expect(view).toContainText("without its sources");
  const before = await figure(page, "Pattern of the exact solution");
  for (const key of ["Shift+ArrowUp", "Shift+ArrowUp", "Shift+ArrowDown", "Enter"])
    await view.locator(".plot-box").press(key);
  // Six tenths of the way from 0.02 to 0.98.
  expect((await problemOf(page)).initial.left.alpha1).toBe(0.596);
  await expect(button(page, "See its profiles")).toBeVisible();
  const after = await figure(page, "Pattern of the exact solution");
  expect([after.x, after.y]).toEqual([before.x, before.y]);
  await button(page, "See its profiles").click();
  await expect(page.locator(".view-profiles .plot").first()).toBeInViewport();
  expect(await shownTime(page)).toBe(0.000241);
});
