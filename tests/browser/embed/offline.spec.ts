import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { serviceWorker } from "../../../web/scripts/site.mjs";
import { expect, expectState, FAST, playToEnd, SITE, test } from "./support.ts";

const LINK = `#problem=chs-1&cells=200&speed=${FAST}`;

const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");

/** The files that differ in a later release, whose home page says "Release two". */
function laterRelease(extra = {}) {
  const names = readdirSync(SITE, { recursive: true }).filter((name) => /^(?!service-worker).+\.\w+$/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(SITE, name))]));
  const home = String(files["index.html"]).replace(/<title>.*<\/title>/, "<title>Release two</title>");
  return { "index.html": home, "service-worker.js": serviceWorker({ ...files, ...extra, "index.html": home }) };
}

/** Looks for a new release as the browser does after a visit, and returns how its worker ends up. */
const update = (page) =>
  page.evaluate(async () => {
    const registration = await (await navigator.serviceWorker.ready).update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (!["activated", "redundant"].includes(worker.state)) {
      await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
    }
    return worker.state;
  });

test("after one visit under a sub-path, the whole site works with its server gone", async ({ page, host }) => {
  const server = await host({ base: "/~lecturer/two%20phases/" });
  await page.goto(server.url);
  await controlled(page);
  await server.close();

  await page.goto("about:blank");
  await page.goto(`${server.url}?from=mail${LINK}`);
  await playToEnd(page.locator("bn-lab"));
  for (const name of ["bn-lab.js", "bnlab.html"]) {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.locator(`a[download][href$="${name}"]`).click(),
    ]);
    expect(readFileSync(await file.path()).equals(readFileSync(join(SITE, name)))).toBe(true);
  }
  await page.getByRole("link", { name: "Course", exact: true }).click();
  await page.getByRole("main").getByRole("link", { name: "The alpha contact" }).click();
  await page.locator("bn-lab").first().scrollIntoViewIfNeeded();
  await expectState(page.locator("bn-lab").first(), "ready");
  expect(await page.evaluate(async () => (await document.fonts.load("1em STIX2")).length)).toBe(1);
});

test("a new release replaces the kept one, and spares a neighbour's", async ({ page, host }) => {
  const files = {};
  const server = await host({ files });
  await page.goto(server.url);
  await controlled(page);
  const neighbour = `bnlab ${server.url}other/ 1`;
  const [first] = await page.evaluate(() => caches.keys());
  await page.evaluate((name) => caches.open(name), neighbour);

  Object.assign(files, laterRelease());
  await page.reload();
  await expect(page).toHaveTitle("Release two");
  expect(await update(page)).toBe("activated");
  await server.close();
  await page.reload();
  await expect(page).toHaveTitle("Release two");
  expect(await page.evaluate(() => caches.keys())).toEqual([neighbour, expect.not.stringContaining(first)]);
});

test("a release that was only half uploaded leaves the kept one working", async ({ page, host }) => {
  const files = {};
  const server = await host({ files });
  await page.goto(server.url + LINK);
  await controlled(page);

  Object.assign(files, laterRelease({ "not-uploaded.js": "" }));
  expect(await update(page)).toBe("redundant");
  await server.close();
  await page.reload();
  await expect(page).toHaveTitle(/^bnlab/);
  await expectState(page.locator("bn-lab"), "ready");
});
