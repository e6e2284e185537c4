// A plane as a figure in someone else's page.
import { copyFileSync, writeFileSync } from "node:fs";
import {
  expect,
  expectDrawn,
  expectState,
  fileUrl,
  fromRoot,
  hostPage,
  pressPlay,
  SCRIPT,
  test,
  visit,
} from "./support.ts";

const FIGURE =
  '<bn-lab problem="explosion" cells="40" views="map" controls="playback" speed="max" sliders="parameters.radius 0.2..0.6 Radius"></bn-lab>';

/** Phase 2 starts with a mass of 0.4 per area in the disc and 1.6 outside, and keeps its total: that tells the radius. */
async function expectRadius(lab, radius) {
  await expectState(lab, "done");
  await expectDrawn(lab);
  const mass = async (element) => {
    const { alpha1, rho2 } = (await element.snapshot()).fields;
    return (4 * alpha1.reduce((sum, alpha, j) => sum + (1 - alpha) * rho2[j], 0)) / alpha1.length;
  };
  expect(Math.sqrt((4 * 1.6 - (await lab.evaluate(mass))) / (1.2 * Math.PI))).toBeCloseTo(radius, 2);
}

async function playAndSlide(lab) {
  await pressPlay(lab);
  await expectRadius(lab, 0.5);
  await lab.getByRole("slider", { name: "Radius" }).press("Home");
  await expectRadius(lab, 0.2);
}

test("from file://, with a slider on a parameter", async ({ page }, info) => {
  copyFileSync(fromRoot("dist/bn-lab.js"), info.outputPath("bn-lab.js"));
  writeFileSync(info.outputPath("host.html"), hostPage(SCRIPT + FIGURE));
  await page.goto(fileUrl(info.outputPath("host.html")));
  await playAndSlide(page.locator("bn-lab"));
  expect(page.workers().length).toBeGreaterThan(0);
});

test("under a policy that allows nothing but the script, WebAssembly and its worker", async ({ page, host }) => {
  const strictest = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; img-src data:";
  await visit(page, host, SCRIPT + FIGURE, { headers: { "Content-Security-Policy": strictest } });
  await playAndSlide(page.locator("bn-lab"));
});

test("it does not play by itself for someone who asks for less motion", async ({ page, host }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await visit(page, host, SCRIPT + FIGURE.replace("speed", "autoplay speed"));
  await expect(page.getByRole("application")).toHaveAttribute("aria-label", /at t = 0\. Least 0.5 /);
  await expect(page.locator(".view-map > .card")).toHaveAttribute("aria-busy", "false");
  await expectState(page.locator("bn-lab"), "ready");
});
