// Firefox and WebKit, which Playwright drives only in builds of its own. Each driver gives:
//   open(url)                 loads a page afresh
//   run(script, ...values)    calls a function in the page, with its <bn-lab> first, and gives the result
//   drag(pointer, points)     presses with "mouse" or "touch" at the first [x, y], and lets go at the last
//   close()
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { launch } from "puppeteer-core";
import { firefoxPath, webKitPath } from "../find-browser.ts";
import { expect } from "./support.ts";

const call = (script, values) => `(${script})(document.querySelector("bn-lab"), ...${JSON.stringify(values)})`;

export async function firefox() {
  const browser = await launch({ browser: "firefox", executablePath: firefoxPath });
  const page = await browser.newPage();
  await page.setViewport({ width: 1100, height: 800 });
  const { mouse, touchscreen } = page;
  return {
    async open(url) {
      await page.goto("about:blank");
      await page.goto(url);
    },
    run: (script, ...values) => page.evaluate(call(script, values)),
    async drag(pointer, [first, ...others]) {
      const touch = pointer === "touch";
      await (touch ? touchscreen.touchStart(...first) : mouse.move(...first).then(() => mouse.down()));
      for (const point of others) await (touch ? touchscreen.touchMove(...point) : mouse.move(...point));
      await (touch ? touchscreen.touchEnd() : mouse.up());
    },
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** WebKitGTK under Xvfb, by plain WebDriver. */
export async function webKit() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", webKitPath, `--port=${port}`], { detached: true, stdio: "ignore" });
  const post = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    expect(response.ok, value?.message).toBe(true);
    return value;
  };
  await expect(() => fetch(`http://127.0.0.1:${port}/status`)).toPass();
  const { sessionId } = await post("session", { capabilities: { alwaysMatch: { timeouts: { script: 100_000 } } } });
  const send = (command, body) => post(`session/${sessionId}/${command}`, body);
  const run = async (script, ...values) => {
    // The driver drops the reason of a rejected promise.
    const caught = `return (async () => ({ result: await ${call(script, values)} }))().catch((e) => ({ error: String(e) }))`;
    const { result, error } = await send("execute/sync", { script: caught, args: [] });
    if (error) throw new Error(error);
    return result;
  };
  await send("window/rect", { width: 1100, height: 900 });
  return {
    async open(url) {
      await send("url", { url: "about:blank" });
      await send("url", { url });
    },
    run,
    // This driver has only a mouse. For a finger, its events are given out as touches, and it leaves as it lifts.
    async drag(pointer, points) {
      await run((_, value) => void Object.defineProperty(PointerEvent.prototype, "pointerType", { value }), pointer);
      const move = ([x, y]) => ({ type: "pointerMove", x, y, duration: 50 });
      const [first, ...others] = points.map(move);
      const lift = [{ type: "pointerUp", button: 0 }, ...(pointer === "touch" ? [move([0, 0])] : [])];
      const actions = [first, { type: "pointerDown", button: 0 }, ...others, ...lift];
      await send("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
    close: () => process.kill(-driver.pid),
  };
}
