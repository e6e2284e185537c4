import AxeBuilder from "@axe-core/playwright";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../cli/bnlab.ts";
import { onWedgeMesh } from "../../cli/problems.ts";
import { button, expect, expectState, table, test } from "../workbench/page.ts";
import { download, field, figure, readCsv, shown } from "./helpers.ts";
import { fieldsOf, frameOf, problemOf, settled } from "./map.ts";

test.use({ viewport: { width: 1280, height: 1000 } });

const cwd = join(root, "tests/validation");
const mesh = readFileSync(join(cwd, "wedge.msh"), "utf8");

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.locator(".view-map").dispatchEvent("drop", { dataTransfer });
}

const largestGap = (a, b) => (a.length === b.length ? Math.max(...a.map((value, j) => Math.abs(value - b[j]))) : NaN);

test("a dropped mesh is given its boundaries, plays to the command line's numbers, and opens again in a fresh profile", async ({
  page,
  open,
  browser,
}, info) => {
  await open("problem=wedge&speed=max");
  await drop(page, "wedge.msh", mesh);
  await expect(field(page, "boundaries.floor")).toHaveValue("wall");
  await field(page, "boundaries.far").selectOption("open");
  await button(page, "Play").click();
  await expectState(page, "done");
  const native = table(["run", "-"], { input: onWedgeMesh, cwd });
  const [problem, fields] = [await problemOf(page), await fieldsOf(page)];
  for (const name of ["rho", "u", "v", "p"]) expect(largestGap(fields[name], native[name])).toBeLessThan(1e-6);
  await expect(page.locator(".theory")).toContainText("39.3°");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  const { at } = await frameOf(page);
  const cell = native.p.findIndex((p, j) => p > 1.2 && p < 1.5 && native.x[j] > 0.6);
  await page.mouse.move(...at(native.x[cell], native.y[cell]));
  await expect
    .poll(async () => shown((await page.locator(".reading").innerText()).split("ρ = ")[1] ?? ""))
    .toBeCloseTo(native.rho[cell], 3);
  await page.mouse.move(...at(1.1, 0.05));
  await expect(page.locator(".reading")).toContainText("no fluid");

  await button(page, "Share").click();
  expect(readCsv((await download(page, "CSV")).text).column("y")).toEqual(native.y);
  expect((await download(page, "VTK")).name).toMatch(/\.vtu$/);
  expect((await download(page, "SVG")).text).toContain('fill-rule="evenodd"');
  const link = page.getByLabel("Link to this view", { exact: true });
  await expect(link).toHaveValue(/time=end/);
  await (await download(page, "Save as a page")).file.saveAs(info.outputPath("saved.html"));
  for (const address of [pathToFileURL(info.outputPath("saved.html")).href, await link.inputValue()]) {
    const fresh = await browser.newPage({ serviceWorkers: "block" });
    await fresh.goto(address);
    await expectState(fresh, "done");
    expect([await problemOf(fresh), await fieldsOf(fresh)]).toEqual([problem, fields]);
    await fresh.close();
  }
});

test("a mesh that is too large for a link says so, and travels in the page and the problem file", async ({
  page,
  open,
}, info) => {
  await open("problem=wedge");
  await drop(page, "long.msh", `${mesh}$Comments\n${"long ".repeat(60_000)}\n$EndComments\n`);
  await expect(field(page, "boundaries.far")).toBeVisible();
  await button(page, "Share").click();
  await expect(page.getByText("The mesh is too large for a link")).toBeVisible();
  const { text } = await download(page, "Problem file");
  await (await download(page, "Save as a page instead")).file.saveAs(info.outputPath("saved.html"));
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("too large for a link");

  await page.goto(pathToFileURL(info.outputPath("saved.html")).href);
  await page.getByLabel("Map of", { exact: true }).selectOption("schlieren");
  await expect(page).toHaveURL(/saved=/);
  await page.reload();
  await expect(page.getByLabel("Map of", { exact: true })).toHaveValue("schlieren");
  expect((await fieldsOf(page)).p).toHaveLength(2756);

  await open("problem=explosion");
  await drop(page, "saved.json", text);
  await expect(field(page, "boundaries.far")).toBeVisible();
  expect((await fieldsOf(page)).p).toHaveLength(2756);
});

test("an element fetches the mesh that lies beside its problem", async ({ page, host, site }) => {
  Object.assign(site.files, { "case/wedge.json": JSON.stringify(onWedgeMesh), "case/wedge.msh": mesh });
  await host('<bn-lab src="case/wedge.json" controls="playback" views="map"></bn-lab>');
  expect((await fieldsOf(page)).p).toHaveLength(2756);
});

test("a slider opens a wedge until its shock detaches, and the force on it is that of the exact pressure", async ({
  page,
  host,
}) => {
  await host(`<bn-lab problem="wedge" cells="36" time="end" controls="playback" views="map,totals"
    sliders="parameters.angle 5..30 Angle"></bn-lab>`);
  await expectState(page, "done");
  await page.locator(".view-totals").scrollIntoViewIfNeeded();
  const drag = async () => (await figure(page, "Force on the bodies")).series[0].y.at(-1);
  await expect.poll(drag).toBeCloseTo(1.70658 * Math.tan(Math.PI / 18), 2);
  await page.getByRole("slider", { name: "Angle" }).press("End");
  await settled(page);
  await expect(page.locator(".theory")).toHaveText(/detached: .* at most 23\.0°/);
});
