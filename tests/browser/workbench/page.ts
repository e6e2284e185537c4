import { test as base, expect } from "@playwright/test";
import { serve } from "../../../web/scripts/server.mjs";
import { root } from "../../cli/bnlab.ts";

/** The curves that the charts on screen were last drawn from. `run` is missing for the exact solution. */
export function curves(page) {
  return page
    .locator(".view-profiles .plot")
    .evaluateAll((plots) =>
      plots.flatMap(({ figure }) =>
        figure.series.map(({ name, run, x, y }) => ({ name, run, x: Array.from(x), y: Array.from(y) })),
      ),
    );
}

/** The largest relative L1 distance of a run's curves from the columns, where their phase is present. */
export function distance(drawn, expected, run = 0) {
  const mine = drawn.filter((curve) => curve.run === run);
  if (mine.length !== 7 || mine.some(({ x }) => x.length !== expected.x.length)) return Infinity;
  return Math.max(
    ...mine.map(({ name, y }) => {
      const fraction = (i) =>
        name === "alpha1" ? 1 : name.endsWith("1") ? expected.alpha1[i] : 1 - expected.alpha1[i];
      const sum = (term) => y.reduce((total, _, i) => total + (fraction(i) > 1e-3 ? Math.abs(term(i)) : 0), 0);
      return sum((i) => y[i] - expected[name][i]) / (sum((i) => expected[name][i]) || 1);
    }),
  );
}

export async function expectCurves(page, expected, run = 0) {
  await expect.poll(async () => distance(await curves(page), expected, run)).toBeLessThan(1e-9);
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const expectState = (page, state) => expect(page.locator("bn-lab").first()).toHaveAttribute("data-state", state);

/** Looks for a tab in each group of views in turn. */
export async function openTab(page, name) {
  const tab = page.getByRole("tab", { name });
  for (const task of await page.getByRole("group", { name: "Groups of views" }).getByRole("button").all()) {
    if (!(await tab.isVisible())) await task.click();
  }
  await tab.click();
}

export const shownTime = (page) =>
  page
    .locator("bn-lab")
    .first()
    .evaluate(async (lab) => (await lab.snapshot()).time);

/** `open(fragment)` loads the built page afresh, and `host(html)` a page around the script. A console error fails the test. */
export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const files = {};
      const server = await serve({ root: `${root}/dist/site`, files });
      await use({ url: server.url, files });
      await server.close();
    },
    { scope: "worker" },
  ],
  serviceWorkers: "block",
  page: async ({ page }, use) => {
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.stack));
    await use(page);
    expect(errors).toEqual([]);
  },
  open: ({ page, site }, use) =>
    use(async (fragment = "") => {
      await page.goto("about:blank");
      await page.goto(`${site.url}index.html#${fragment}`);
      await expect(page.locator("bn-lab .bench")).toBeVisible();
    }),
  host: ({ page, site }, use) =>
    use(async (html) => {
      site.files["host.html"] =
        `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script src="bn-lab.js"></script>${html}`;
      await page.goto(`${site.url}host.html`);
    }),
});

export { expect };
export { presetFile, table } from "../../cli/bnlab.ts";
