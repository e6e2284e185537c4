// The ways of hosting, in Firefox. Playwright cannot drive an ordinary Firefox, so Puppeteer does.
import { launch } from "puppeteer-core";
import { firefoxPath } from "../find-browser.ts";
import { colouredPixels, expect, expectTestOne, FIGURE, fileUrl, fromRoot, hostPage } from "./support.ts";
import { plainSnapshot, SCRIPT, skipOutsideCi, test } from "./support.ts";

const LINK = "#problem=chs-1&cells=200&speed=max";

let browser;
skipOutsideCi(!firefoxPath, "Firefox is not installed");
test.beforeAll(async () => (browser = await launch({ browser: "firefox", executablePath: firefoxPath })));
test.afterAll(() => browser?.close());

/** Opens a page, presses Play in it or in its iframe, and checks the end, the console and the requests. */
async function playAt(url, { origins = [], framed = false, refusals = [] } = {}) {
  const page = await browser.newPage();
  const [requests, errors] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.setViewport({ width: 1100, height: 800 });
  await page.goto(url);
  const frame = framed ? await page.waitForFrame((inner) => inner.url().includes("embed.html")) : page;
  const lab = await frame.waitForSelector('bn-lab[data-state="ready"]');
  await (await lab.waitForSelector(">>> button.primary")).click();
  await frame.waitForSelector('bn-lab[data-state="done"]');
  expectTestOne(await lab.evaluate(plainSnapshot));
  await expect.poll(async () => (await lab.$$(">>> canvas")).at(-1).evaluate(colouredPixels)).toBeGreaterThan(50);
  await page.close();

  const allowed = ["blob:", "data:", "file:", ...origins.map((origin) => `${origin}/`)];
  expect(requests.filter((address) => !allowed.some((start) => address.startsWith(start)))).toEqual([]);
  expect(errors).toEqual(refusals);
  return requests;
}

test("Firefox: the site, and the site again with its server gone", async ({ host }) => {
  const { url, origin, close } = await host({ base: "/lab/" });
  expect(await playAt(url + LINK, { origins: [origin] })).toContain(`${url}bn-lab.js`);
  const page = await browser.newPage();
  await page.goto(`${url}docs/index.html`);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  await page.close();
  await close();
  await playAt(url + LINK, { origins: [origin] });
});

test("Firefox: bnlab.html from file://", () => playAt(fileUrl(fromRoot("dist/bnlab.html")) + LINK));

test("Firefox: the element where workers are forbidden", async ({ host }) => {
  const headers = { "Content-Security-Policy": "script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'" };
  const { url, origin } = await host({ headers, files: { "index.html": hostPage(SCRIPT + FIGURE) } });
  await playAt(url, { origins: [origin], refusals: [expect.stringContaining("worker-src 'none'")] });
});

test("Firefox: a sandboxed iframe", async ({ host }) => {
  const iframe = `<iframe sandbox="allow-scripts" width="900" height="700" src="embed.html${LINK}"></iframe>`;
  const { url, origin } = await host({ files: { "index.html": hostPage(iframe) } });
  await playAt(url, { origins: [origin], framed: true });
});
