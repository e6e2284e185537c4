// The main path in WebKit, through Debian's webkit2gtk-driver under Xvfb. Skipped where those are missing.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { colouredPixels, expect, expectTestOne, plainSnapshot, test } from "./support.ts";

test.skip(spawnSync("which", ["WebKitWebDriver", "xvfb-run"]).status !== 0, "WebKit's driver is not installed");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

let driver;
test.afterAll(() => driver && process.kill(-driver.pid));

/** Starts the browser, and gives a function that sends it one WebDriver command. */
async function webKit() {
  const port = await freePort();
  driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], { detached: true, stdio: "ignore" });
  const post = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    expect(response.ok, value?.message).toBe(true);
    return value;
  };
  await expect(() => fetch(`http://127.0.0.1:${port}/status`)).toPass();
  const { sessionId } = await post("session", { capabilities: {} });
  return (command, body) => post(`session/${sessionId}/${command}`, body);
}

test("WebKit: a run plays to its end, and a drag zooms and selects no text", async ({ host }) => {
  const send = await webKit();
  const run = (script) =>
    send("execute/sync", { script: `const lab = document.querySelector("bn-lab"); return ${script}`, args: [] });
  await send("url", {
    url: `${(await host()).url}embed.html#problem=chs-1&cells=200&speed=max&autoplay&views=profiles`,
  });
  await expect.poll(() => run("lab.dataset.state")).toBe("done");
  expectTestOne(await run(`(${plainSnapshot})(lab)`));
  const chart = 'lab.shadowRoot.querySelector("figure.plot")';
  await expect.poll(() => run(`(${colouredPixels})(${chart}.querySelector("canvas"))`)).toBeGreaterThan(50);

  const { x, y } = await run(`${chart}.querySelector(".plot-box").getBoundingClientRect().toJSON()`);
  const to = (dx) => ({ type: "pointerMove", x: Math.round(x + dx), y: Math.round(y + 60), duration: 50 });
  const actions = [to(100), { type: "pointerDown", button: 0 }, to(150), to(200), { type: "pointerUp", button: 0 }];
  await send("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  await expect.poll(() => run(`${chart}.figure.x.min`)).toBeGreaterThan(-0.5);
  expect(await run("getSelection().toString()")).toBe("");
});
