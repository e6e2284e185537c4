// The map on the screen.
import AxeBuilder from "@axe-core/playwright";
import { button, expect } from "../workbench/page.ts";

export const lab = (page) => page.locator("bn-lab");
export const map = (page) => page.locator(".view-map .plot-box").first();
export const problemOf = (page) => lab(page).evaluate((element) => element.problem);
export const fieldsOf = (page) =>
  lab(page).evaluate(async (element) =>
    Object.fromEntries(Object.entries((await element.snapshot()).fields).map(([name, row]) => [name, [...row]])),
  );
export const figureOf = (page) =>
  page
    .locator(".view-map .plot")
    .first()
    .evaluate(({ figure: { x, y, colours } }) => ({ x, y, colours }));
export const settled = (page) => expect(page.locator(".view-map > .card")).toHaveAttribute("aria-busy", "false");

/** The frame on the screen, found from the pixels: the longest level and upright runs of colour through the middle. */
export async function frameOf(page) {
  await settled(page);
  await map(page).scrollIntoViewIfNeeded();
  const measure = (canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    const run = (from, stride) => {
      let count = 0;
      while (data[4 * (from + (count + 1) * stride) + 3] > 250) count++;
      return count + 0.5;
    };
    const [i, j] = [Math.floor(0.55 * width), Math.floor(0.4 * height)];
    const [left, right, up, down] = [-1, 1, -width, width].map((stride) => run(j * width + i, stride));
    const box = canvas.getBoundingClientRect();
    return { left: box.x + i + 0.5 - left, top: box.y + j + 0.5 - up, width: left + right, height: up + down };
  };
  await expect.poll(async () => (await map(page).locator("canvas").evaluate(measure)).width).toBeGreaterThan(100);
  const [frame, { x, y }] = [await map(page).locator("canvas").evaluate(measure), await figureOf(page)];
  const at = (a, b) => [
    frame.left + (frame.width * (a - x.min)) / (x.max - x.min),
    frame.top + (frame.height * (y.max - b)) / (y.max - y.min),
  ];
  return { ...frame, at };
}

export async function drag(page, from, to) {
  const { at } = await frameOf(page);
  await page.mouse.move(...at(...from));
  await page.mouse.down();
  await page.mouse.move(...at(...to), { steps: 3 });
  await page.mouse.up();
}

export const labelled = (page, name) => page.locator(".view-map").getByLabel(name, { exact: true });

export async function type(page, name, text) {
  await labelled(page, name).fill(text);
  await page.keyboard.press("Enter");
}

export async function swipe(page, [x, y], [dx, dy]) {
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", [{ x, y }]);
  for (const share of [0.5, 0.75, 1]) {
    await touch("touchMove", [{ x: x + share * dx, y: y + share * dy }]);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  }
  await touch("touchEnd", []);
}

export async function drawOnNewPlane(page, open) {
  await open("problem=sod");
  for (const name of ["Edit", "New problem", "New plane", "Close Edit", "Draw"]) await button(page, name).click();
}

/** axe finds nothing, and nothing scrolls sideways. */
export async function expectAccessible(page) {
  await settled(page);
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
  expect(await page.locator("html").evaluate((node) => node.scrollWidth - node.clientWidth)).toBe(0);
}
