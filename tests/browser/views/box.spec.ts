import { join } from "node:path";
import { root } from "../../cli/bnlab.ts";
import { button, expect, expectState, table, test } from "../workbench/page.ts";
import { download, enter, figure, readCsv, shown } from "./helpers.ts";
import { expectAccessible, fieldsOf, frameOf, lab, map, problemOf } from "./map.ts";

test.use({ viewport: { width: 1280, height: 1000 } });

const slider = (page) => page.getByRole("slider", { name: "Place of the slice" });

test("a box plays to the command line's numbers, which each slice shows", async ({ page, open }) => {
  await open("problem=explosion-3d&cells=20x16x10&speed=max&slice=y=0.3");
  await expect(slider(page)).toHaveAttribute("aria-valuetext", "y = 0.2813");
  await button(page, "Play").click();
  await expectState(page, "done");
  const { x, y, z, ...native } = table(["run", "explosion-3d", "--cells", "20x16x10"]);
  expect(await fieldsOf(page)).toMatchObject(native);

  async function expectReading(cell, across, up, name) {
    const { at } = await frameOf(page);
    await page.mouse.move(...at(across[cell], up[cell]));
    await expect
      .poll(async () => shown((await page.locator(".view-map .reading").innerText()).split(" = ").at(-1)))
      .toBeCloseTo(native[name][cell], 4);
  }
  const cellAt = (i, j, k) => i + 20 * (j + 16 * k);
  await expectReading(cellAt(9, 4, 3), x, z, "rho");
  await slider(page).press("ArrowRight");
  await expect(map(page)).toHaveAttribute("aria-label", /at y = 0.3438, t = 0.25/);
  await expectReading(cellAt(9, 5, 3), x, z, "rho");

  await page.getByLabel("Slice at").selectOption("x");
  await slider(page).fill("7");
  await page.getByLabel("Map of", { exact: true }).selectOption("w1");
  await expectReading(cellAt(7, 6, 4), y, z, "w");
  await expect(page).toHaveURL(/slice=x=0.375/);

  // The cut runs along y through the first cells, so its velocity is v. The radial run is near it.
  await page.getByLabel("Map of", { exact: true }).selectOption("p1");
  await expect(map(page)).toHaveAttribute("aria-label", /^Map of Pressure/);
  const [radial, computed] = (await figure(page, "Velocity")).series.toSorted((a, b) => b.x.length - a.x.length);
  computed.y.forEach((v, j) => expect(v).toBeCloseTo(native.v[cellAt(7, j, 0)], 10));
  const gaps = computed.y.map((v, j) => Math.abs(v - radial.y[25 * j + 12]));
  expect(gaps.reduce((sum, gap) => sum + gap) / 16).toBeLessThan(0.25 * Math.max(...computed.y));
  await expectAccessible(page);

  await button(page, "Share").click();
  const csv = readCsv((await download(page, "CSV")).text);
  expect([csv.header, csv.column("z"), csv.column("w")]).toEqual([
    ["x", "y", "z", ...Object.keys(native)],
    z,
    native.w,
  ]);
});

test("a new box is edited in the form, and a probe is placed in its slice", async ({ page, open }) => {
  await open("problem=sod");
  for (const name of ["Edit", "New problem", "New box", "Add a ball"]) await button(page, name).click();
  await enter(page, "initial.shapes[1].ball.centre[2]", "1 cm");
  await enter(page, "initial.shapes[1].state.w", "30");
  await page.getByText("Sides, domain and time").click();
  await page.getByLabel("Front side").selectOption("periodic");
  await button(page, "Close Edit").click();
  await expect(button(page, "Draw")).toHaveCount(0);

  await lab(page).evaluate((element) => element.setAttribute("slice", "x=0.051"));
  await button(page, "Probe").click();
  await page.mouse.click(...(await frameOf(page)).at(0.02, 0.01));
  expect(await problemOf(page)).toMatchObject({
    initial: { shapes: [{}, { ball: { centre: [0.05, 0.025, 0.01] }, state: { w: 30 } }] },
    boundaries: { back: "periodic", front: "periodic" },
    probes: [{ x: expect.closeTo(0.051, 3), y: expect.closeTo(0.02, 3), z: expect.closeTo(0.01, 3) }],
  });
});

test("a slice of a mesh of solids shows the cell at each of its points", async ({ page, open }) => {
  await open("problem=sod");
  await button(page, "Edit").click();
  await page.locator(".view-editor .tools [type=file]").setInputFiles(join(root, "tests/fuzz/corpus/mesh/solids.msh"));
  await enter(page, "initial.state.p", "1e5 * (1 + x + 2 * y + 4 * z)");
  await button(page, "Close Edit").click();
  await page.getByLabel("Map of", { exact: true }).selectOption("p");
  await lab(page).evaluate((element) => element.setAttribute("slice", "y=0.7"));
  await expect(map(page)).toHaveAttribute("aria-label", /at y = 0.7/);
  // The hexahedron is the unit cube, and has the pressure at its centre.
  await page.mouse.move(...(await frameOf(page)).at(0.2, 0.9));
  await expect(page.locator(".view-map .reading")).toHaveText(/z = 0.5\sm:\s+p = 450\skPa/);
});
