// Makes the manual's pictures from the built page. Run it after ./build-wasm.sh: node web/scripts/screenshot.mjs
import { withPage } from "./browser.mjs";
import { fromRoot } from "./paths.mjs";

const screen = { viewport: { width: 1360, height: 900 }, deviceScaleFactor: 1.5, colorScheme: "light" };

async function shoot(page, name, top) {
  const path = fromRoot(`docs/images/${name}.png`);
  await page.waitForSelector("bn-lab[data-state=paused]");
  await page.waitForSelector("bn-lab [aria-busy=true]", { state: "detached" });
  const { y, height } = await page.locator("bn-lab").boundingBox();
  const from = top ?? y;
  await page.screenshot({
    path,
    fullPage: true,
    clip: { x: 0, y: from, width: screen.viewport.width, height: y + height - from },
  });
  console.log(path);
}

await withPage(screen, async (page, open) => {
  await open("problem=chs-1&cells=400&time=0.135");
  await shoot(page, "workbench", 0);
});

// A minute or two of computing.
await withPage({ ...screen, deviceScaleFactor: 1 }, async (page, open) => {
  await open("problem=shock-bubble&controls=playback&fields=schlieren,rho");
  await page.locator("bn-lab").evaluate(async (lab) => {
    lab.cells = 400;
    await lab.seek(2.2e-4);
  });
  await shoot(page, "plane");
});
