// Solid bodies, streams and sides, drawn on the map.
import { pathToFileURL } from "node:url";
import { button, expect, expectState, test } from "../workbench/page.ts";
import { download, enter, field } from "./helpers.ts";
import {
  drag,
  drawOnNewPlane,
  expectAccessible,
  fieldsOf,
  frameOf,
  lab,
  labelled,
  map,
  problemOf,
  swipe,
  type,
} from "./map.ts";

const bodyOf = async (page) => (await problemOf(page)).bodies[0];
const near = (...values) => values.map((value) => expect.closeTo(value, 3));

/** Where the pressure first passes `level`, along the row of cells at each of the heights. */
const frontsAt = (page, level, heights) =>
  lab(page).evaluate(
    async (element, [level, heights]) => {
      const { x, y, fields } = await element.snapshot();
      return heights.map((height) => {
        const row = [...x.keys()].filter((j) => Math.abs(y[j] - height) < 1e-5).sort((a, b) => x[a] - x[b]);
        const after = row.findIndex((j) => fields.p1[j] > level);
        const [a, b] = [row[after - 1], row[after]];
        return x[a] + ((x[b] - x[a]) * (level - fields.p1[a])) / (fields.p1[b] - fields.p1[a]);
      });
    },
    [level, heights],
  );

const rowHeight = (row) => ((row + 0.5) * 0.1) / 120;

test.beforeEach(({ page, open }) => drawOnNewPlane(page, open));

test("a wedge drawn in a stream has the shock of theory, also in a saved page, until it is too steep", async ({
  page,
  browser,
}, info) => {
  await button(page, "Add a stream").click();
  await expect(labelled(page, "Mach number of the stream")).toHaveValue("2");
  await button(page, "Add a solid wedge").click();
  await drag(page, [0.06, 0.008], [0.06, 0.0053]);
  expect((await problemOf(page)).parameters.angle).toBeCloseTo(10, 0);
  await type(page, "Angle in degrees", "10");
  await button(page, "Play").click();
  await expectState(page, "done");
  // The oblique shock relations at Mach 2 and 10° give 39.31°, and 1.707 times the pressure.
  const angleIn = async (page) => {
    const heights = [10, 35].map(rowHeight);
    const [low, high] = await frontsAt(page, 1.35e5, heights);
    return (Math.atan2(heights[1] - heights[0], high - low) * 180) / Math.PI;
  };
  const angle = await angleIn(page);
  expect(Math.abs(angle - 39.31)).toBeLessThan(1);

  await button(page, "Share").click();
  const saved = info.outputPath("wedge.html");
  await (await download(page, "Save as a page")).file.saveAs(saved);
  const fresh = await browser.newPage();
  await fresh.goto(pathToFileURL(saved).href);
  await expectState(fresh, "done");
  expect([await problemOf(fresh), await angleIn(fresh)]).toEqual([await problemOf(page), angle]);
  await fresh.close();

  // No shock can stay on the tip above 23°.
  await labelled(page, "Angle").fill("32");
  await expect.poll(async () => (await frontsAt(page, 2e5, [rowHeight(0)]))[0]).toBeLessThan(0.028);
  await expectState(page, "done");
});

test("a box is moved, turned and reshaped by the pointer, and each step is undone", async ({ page }) => {
  await button(page, "Add a solid box").click();
  const start = await bodyOf(page);
  await drag(page, [0.05, 0.025], [0.03, 0.025]);
  expect((await bodyOf(page)).box.x).toEqual(near(0.0217, 0.0383));
  await drag(page, [0.03, 0.0416], [0.015, 0.04]);
  const r = 0.0083 * Math.SQRT2;
  expect((await bodyOf(page)).polygon.slice(0, 2)).toEqual([near(0.03, 0.025 - r), near(0.03 + r, 0.025)]);
  await drag(page, [0.03 + r, 0.025], [0.08, 0.025]);
  expect((await bodyOf(page)).polygon[1]).toEqual(near(0.08, 0.025));
  await drag(page, [0.08, 0.025], [0.01, 0.04]);
  await expect(page.getByRole("alert")).toHaveText("The edges of a polygon may not cross.");
  for (let step = 0; step < 3; step++) await button(page, "Undo the change").click();
  expect(await bodyOf(page)).toEqual(start);
});

test("a polygon is shaped by the keyboard, and stands in the editor's form", async ({ page }) => {
  await button(page, "Add a solid polygon").press("Enter");
  const { polygon } = await bodyOf(page);
  for (const key of ["ArrowUp", "c", "Shift+ArrowLeft"]) await map(page).press(key);
  const after = polygon.map(([x, y], k) => [x - (k === 1 ? 0.001 : 0), y + 0.001].map((one) => expect.closeTo(one, 9)));
  expect((await bodyOf(page)).polygon).toEqual(after);
  await expect(page.getByRole("status").last()).toContainText("Corner 2 of 5");
  await map(page).press("r");
  expect((await bodyOf(page)).polygon[0][1]).toBeLessThan(0.0259);
  await map(page).press("Shift+R");
  expect((await bodyOf(page)).polygon).toEqual(after);
  await button(page, "Add a corner after it").press("Enter");
  await type(page, "y of the corner", "5 mm");
  expect((await bodyOf(page)).polygon.toSpliced(2, 1)).toEqual(after);

  await button(page, "Edit").click();
  await expect(field(page, "bodies[0].polygon[2][1]")).toHaveValue("0.005");
  await enter(page, "bodies[0].polygon[2][1]", "1 cm");
  await expect(labelled(page, "y of the corner")).toHaveValue("0.01");
  await button(page, "Remove Body 1").click();
  await expect.poll(async () => (await fieldsOf(page)).p1.length).toBe(120 * 60);
});

test("a side is pressed and given its end, and a stream keeps its Mach number in hotter air", async ({ page }) => {
  await button(page, "Add a stream").click();
  await type(page, "Mach number of the stream", "0.5");
  await type(page, "Temperature", "1200");
  await expect.poll(async () => (await fieldsOf(page)).u1[0]).toBeCloseTo(0.5 * Math.sqrt(1.4 * 287 * 1200), 2);
  const { at } = await frameOf(page);
  await page.mouse.click(...at(0.05, 0.0497));
  await labelled(page, "End").selectOption("Wall");
  await page.mouse.click(...at(0.0997, 0.02));
  await labelled(page, "End").selectOption("Outlet at a pressure");
  await type(page, "p at the side", "0.9 bar");
  const { boundaries } = await problemOf(page);
  expect(boundaries).toEqual({ left: "open", right: { fixed: { p: 9e4 } }, bottom: "open", top: "wall" });
});

test("a corner that lies in the mirror image is dragged where it is", async ({ page, open }) => {
  await open("problem=prism&cells=40");
  await button(page, "Draw").click();
  await labelled(page, "Shape").selectOption("2: solid wedge");
  await drag(page, [0.0673, -0.01], [0.0673, -0.03]);
  expect((await bodyOf(page)).polygon.map(([, y]) => y)).toEqual([0, expect.closeTo(-0.03, 2), 0.01]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" });

  test("a finger moves, steepens and turns a wedge and chooses a side, and axe finds nothing", async ({ page }) => {
    for (const name of ["Add a stream", "Add a solid wedge"]) await button(page, name).tap();
    const { at, width } = await frameOf(page);
    const pixels = (...lengths) => lengths.map((length) => (length * width) / 0.1);
    await swipe(page, at(0.047, 0.002), pixels(-0.01, 0));
    await expect.poll(async () => (await bodyOf(page)).polygon[0]).toEqual(near(0.02, 0));
    await swipe(page, at(0.05, 0.008), pixels(0, -0.0093));
    await expect.poll(async () => (await problemOf(page)).parameters.angle).toBeCloseTo(30, 0);
    await swipe(page, at(0.04, 0.0256), pixels(0.02, 0.02));
    // A quarter of a turn clockwise about (0.04, 0.0058) brings the tip to the top.
    await expect.poll(async () => (await bodyOf(page)).polygon[0]).toEqual(near(0.0342, 0.0258));
    await expectAccessible(page);

    await page.touchscreen.tap(...(await frameOf(page)).at(0.002, 0.03));
    await labelled(page, "End").selectOption("Inlet");
    await expect(labelled(page, "T at the side")).toHaveValue("293.15");
    await button(page, "Edit").tap();
    await expectAccessible(page);
  });
});
