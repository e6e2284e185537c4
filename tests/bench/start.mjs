// How soon a page with one tube has drawn its curves, for builds of bn-lab.js in turn. To compare with another release:
//   node tests/bench/start.mjs path/to/its/bn-lab.js
import { readFileSync } from "node:fs";
import { withPage } from "../../web/scripts/browser.mjs";
import { fromRoot } from "../../web/scripts/paths.mjs";
import { serve } from "../../web/scripts/server.mjs";

const rounds = 21;
const scripts = [fromRoot("dist/bn-lab.js"), ...process.argv.slice(2)];
const host = `<!doctype html><link rel="icon" href="data:,"><script src="bn-lab.js"></script><bn-lab></bn-lab>
<script>window.drawn = document.querySelector("bn-lab").snapshot().then(() => new Promise(requestAnimationFrame)).then(() => performance.now());</script>`;

const times = scripts.map(() => []);
await withPage({}, async (first) => {
  const servers = await Promise.all(
    scripts.map((path) =>
      serve({ root: fromRoot("dist/site"), files: { "host.html": host, "bn-lab.js": readFileSync(path) } }),
    ),
  );
  for (let round = 0; round < rounds; round++) {
    for (const [k, { url }] of servers.entries()) {
      // A new profile has nothing cached.
      const page = await first.context().browser().newPage();
      await page.goto(`${url}host.html`);
      times[k].push(await page.evaluate(() => window.drawn));
      await page.close();
    }
  }
  await Promise.all(servers.map((server) => server.close()));
});
for (const [k, path] of scripts.entries()) {
  const sorted = times[k].toSorted((a, b) => a - b);
  console.log(`${path}: median ${sorted[rounds >> 1].toFixed(0)} ms, least ${sorted[0].toFixed(0)} ms`);
}
