// The element plays Test 1 to its end wherever a course platform may put it.
import { copyFileSync, writeFileSync } from "node:fs";
import { expect, expectState, FAST, FIGURE, fileUrl, fromRoot, hostPage, playToEnd } from "./support.ts";
import { read, SCRIPT, test, visit } from "./support.ts";
import { download } from "../views/helpers.ts";

const policy = (text) => ({ headers: { "Content-Security-Policy": text } });
const VIOLATION = /Content Security Policy/;

test("from file://, in a worker", async ({ page }, info) => {
  copyFileSync(fromRoot("dist/bn-lab.js"), info.outputPath("bn-lab.js"));
  writeFileSync(info.outputPath("host.html"), hostPage(SCRIPT + FIGURE));
  await page.goto(fileUrl(info.outputPath("host.html")));
  await playToEnd(page.locator("bn-lab"));
  expect(page.workers()).toHaveLength(1);
});

test("with the script from a second origin, which is asked for nothing else", async ({ page, host }) => {
  const other = await host();
  const own = await visit(page, host, `<script src="${other.url}bn-lab.js"></script>${FIGURE}`);
  await playToEnd(page.locator("bn-lab"));
  expect([own.requests, other.requests]).toEqual([["/host.html"], ["/bn-lab.js"]]);
});

test('in an iframe with sandbox="allow-scripts", configured by its link', async ({ page, host }) => {
  const link = `${(await host()).url}embed.html#problem=chs-1&cells=240&speed=${FAST}`;
  await visit(page, host, `<iframe sandbox="allow-scripts" width="900" height="650" src="${link}"></iframe>`);
  const lab = page.frameLocator("iframe").locator("bn-lab");
  await playToEnd(lab);
  expect(await lab.evaluate(async (element) => (await element.snapshot()).x.length)).toBe(240);
});

test("under a policy that forbids workers and eval", async ({ page, host, tolerated }) => {
  tolerated.push(/worker-src 'none'/);
  await visit(page, host, SCRIPT + FIGURE, policy("script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'"));
  await playToEnd(page.locator("bn-lab"));
  expect(page.workers()).toHaveLength(0);
});

test("under the guide's policy it plays, and saves a picture", async ({ page, host }) => {
  const [strictest] = /^default-src .*/m.exec(read("docs/embedding.md"));
  await visit(page, host, SCRIPT + FIGURE.replace("playback", "full"), policy(strictest));
  await playToEnd(page.locator("bn-lab"));
  await page.getByRole("button", { name: "Share" }).click();
  expect((await download(page, "PNG")).bytes.toString("latin1", 1, 4)).toBe("PNG");
});

test("where WebAssembly is forbidden, it says so in its place", async ({ page, host, tolerated }) => {
  tolerated.push(VIOLATION);
  await visit(page, host, SCRIPT + FIGURE, policy("script-src 'self'"));
  await expectState(page.locator("bn-lab"), "error");
  await expect(page.locator("bn-lab").getByRole("alert")).toContainText("WebAssembly");
});

test("with the script included twice", async ({ page, host }) => {
  await visit(page, host, SCRIPT + FIGURE + SCRIPT + FIGURE);
  for (const lab of await page.locator("bn-lab").all()) await playToEnd(lab);
});

test("imported as an ES module", async ({ page, host }) => {
  await visit(page, host, `<script type="module">import "./bn-lab.js";</script>${FIGURE}`);
  await playToEnd(page.locator("bn-lab"));
});

test("from a server with wrong types for .wasm and wrong character sets", async ({ page, host }) => {
  const types = { ".wasm": "text/html", ".js": "text/javascript; charset=koi8-r", ".html": "text/html; charset=gbk" };
  const server = await visit(page, host, SCRIPT + FIGURE, { types });
  await playToEnd(page.locator("bn-lab"));
  await expect(page.getByRole("option", { name: "1×", exact: true })).toBeAttached();
  expect(server.requests).toEqual(["/host.html", "/bn-lab.js"]);
});
