import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { fromRoot } from "../../../web/scripts/paths.mjs";
import { serve } from "../../../web/scripts/server.mjs";

export { expect, fromRoot };

export const SITE = fromRoot("dist/site");
export const SCRIPT = '<script src="bn-lab.js"></script>';
export const FAST = "max";
export const FIGURE = `<bn-lab problem="chs-1" cells="200" controls="playback" speed="${FAST}"></bn-lab>`;

export const read = (...path) => readFileSync(fromRoot(...path), "utf8");
export const fileUrl = (...path) => pathToFileURL(join(...path)).href;

/** A host's page. It declares no character set, as many do not. */
export const hostPage = (body, head = "") =>
  `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">${head}<body>${body}</body></html>`;

/**
 * `host(options)` starts a loopback server over dist/site for one test.
 * Every test also fails on a script error or console message that it did not list in `tolerated`, and on any request
 * that goes elsewhere than to its own servers.
 */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  tolerated: ({}, use) => use([]),
  host: [
    async ({ context, tolerated }, use) => {
      const [servers, requests, complaints] = [[], [], []];
      context.on("request", (request) => requests.push(request.url()));
      context.on("weberror", (error) => complaints.push(String(error.error())));
      context.on("console", (message) => {
        if (["error", "warning"].includes(message.type())) complaints.push(message.text());
      });
      await use(async (options = {}) => {
        servers.push(await serve({ root: SITE, ...options }));
        return servers.at(-1);
      });
      await Promise.all(servers.map((server) => server.close()));

      const allowed = ["blob:", "data:", "file:", ...servers.map(({ origin }) => `${origin}/`)];
      expect(requests.filter((url) => !allowed.some((start) => url.startsWith(start)))).toEqual([]);
      expect(complaints.filter((text) => !tolerated.some((pattern) => pattern.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});

/** In CI everything is installed, and what is missing there is a failure. */
export const skipOutsideCi = (missing, reason) => test.skip(missing && !process.env.CI, reason);

/** Runs in the page: the element's snapshot as plain arrays. */
export async function plainSnapshot(element) {
  const { time, x, fields } = await element.snapshot();
  return { time, x: [...x], ...Object.fromEntries(Object.entries(fields).map(([name, row]) => [name, [...row]])) };
}

export const valueAt = (snapshot, field, x) => snapshot[field][snapshot.x.findIndex((centre) => centre >= x)];

/** The end of Test 1 of Coquel, Hérard and Saleh: two plateaus of its exact solution, to 2 %. */
export function expectTestOne(snapshot) {
  expect(snapshot.time).toBe(0.15);
  expect(Math.abs(valueAt(snapshot, "p2", 0.1) / 1.0838352 - 1)).toBeLessThan(0.02);
  expect(Math.abs(valueAt(snapshot, "u1", -0.06) / -0.76830108 - 1)).toBeLessThan(0.02);
}

/** Runs in the page: how many pixels of a canvas have a colour that is no grey, as only curves and maps do. */
export function colouredPixels(canvas) {
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) if (Math.abs(data[i] - data[i + 2]) > 80) count++;
  return count;
}

export const expectState = (lab, state) => expect(lab).toHaveAttribute("data-state", state);

export const expectDrawn = (lab) =>
  expect.poll(() => lab.locator("canvas").last().evaluate(colouredPixels)).toBeGreaterThan(50);

export async function expectFinished(lab) {
  await expectState(lab, "done");
  expectTestOne(await lab.evaluate(plainSnapshot));
  await expectDrawn(lab);
}

export async function pressPlay(lab) {
  await lab.scrollIntoViewIfNeeded();
  await expectState(lab, "ready");
  await lab.getByRole("button", { name: "Play", exact: true }).click();
}

/** Presses Play on a figure of Test 1, and checks where it ends. */
export async function playToEnd(lab) {
  await pressPlay(lab);
  await expectFinished(lab);
}

/** Serves `body` as a host's page and opens it. */
export async function visit(page, host, body, { head = "", files = {}, ...options } = {}) {
  const server = await host({ ...options, files: { ...files, "host.html": hostPage(body, head) } });
  await page.goto(`${server.url}host.html`);
  return server;
}
