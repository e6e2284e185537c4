import { presetFile } from "../../cli/bnlab.ts";
import { button, expect, test } from "../workbench/page.ts";
import { agree, download, enter, field, numbers, remarks, shown, printed } from "./helpers.ts";

/** Waits until the table's p1 column is that of the command line's exact solution. */
async function expectStarPressures(page, problem) {
  const { states } = JSON.parse(printed(["exact", "-", "--waves"], JSON.stringify(problem)));
  const expected = states.map(({ p1 }) => p1);
  await expect
    .poll(async () => agree(await numbers(page.locator(".waves .state > :nth-child(5)")), expected, 5))
    .toBe(true);
}

function withLeft(change) {
  const problem = presetFile("chs-1");
  Object.assign(problem.initial.left, change);
  return problem;
}

test.beforeEach(async ({ page, open }) => {
  await open("problem=chs-1&tab=xt");
  await button(page, "Edit").click();
});

test("a changed state gives the command line's star pressures, by typing, dragging and keys", async ({ page }) => {
  await enter(page, "initial.left.p1", "0,5");
  await expect(field(page, "initial.left.p1")).toHaveValue("0.5");
  await expectStarPressures(page, withLeft({ p1: 0.5 }));

  const grip = await page.locator('[name="initial.left.p1"] + .grip').boundingBox();
  await page.mouse.move(grip.x + 5, grip.y + 5);
  await page.mouse.down();
  await page.mouse.move(grip.x + 55, grip.y + 5, { steps: 4 });
  await expectStarPressures(page, withLeft({ p1: 0.6 }));
  await page.mouse.up();

  await field(page, "initial.left.p1").press("ArrowDown");
  await expectStarPressures(page, withLeft({ p1: 0.59 }));
  for (const p1 of ["0.6", "0.5"]) {
    await page.keyboard.press("Control+z");
    await expect(field(page, "initial.left.p1")).toHaveValue(p1);
  }
  await button(page, "Undo").click();
  await expectStarPressures(page, presetFile("chs-1"));
  await button(page, "Redo").click();
  await expectStarPressures(page, withLeft({ p1: 0.5 }));
});

test("faults stand beside their field and erase nothing", async ({ page }) => {
  await enter(page, "initial.left.u1", "fast");
  await enter(page, "initial.left.rho1", "\u22122");
  await expect(remarks(page, "initial.left.u1")).toContainText("Not a number");
  await expect(remarks(page, "initial.left.rho1")).toContainText("greater than 0");
  await expect(field(page, "initial.left.u1")).toHaveValue("fast");
  await expect(field(page, "initial.left.rho1")).toHaveValue("-2");
  await expect(field(page, "initial.left.rho1")).toHaveAttribute("aria-invalid", "true");
  await expectStarPressures(page, presetFile("chs-1"));

  await enter(page, "initial.left.u1", "0");
  await enter(page, "initial.left.rho1", "1,250");
  await expect(remarks(page, "initial.left.rho1").getByRole("button")).toHaveText(["1250", "1.25"]);
  await button(page, "1.25").click();
  await expectStarPressures(page, withLeft({ u1: 0, rho1: 1.25 }));
  await expect(page.getByText("Not applied yet")).toHaveCount(0);
});

test("the form reaches materials, regions, boundaries, sources and numerics, and saves a file that runs", async ({
  page,
}) => {
  for (const section of ["Materials", "Tube and time", "Sources", "Numerics"])
    await page.locator("summary", { hasText: section }).click();
  await field(page, "phase1").selectOption("helium");
  await expect(page.locator(".view-editor")).toContainText("Good for");
  await field(page, "phase1").selectOption("Your own");
  await expect(field(page, "phase1.eos.gamma")).toHaveValue("1.4");
  await field(page, "phase1").selectOption("helium");
  await button(page, "Edit a copy of its law Phase 1").click();
  expect(shown(await field(page, "phase1.eos.gamma").inputValue())).toBeCloseTo(5 / 3, 2);
  await field(page, "phase2.eos.type").selectOption("stiffened");
  await enter(page, "phase2.eos.pInf", "2");
  await field(page, "initial").selectOption("regions");
  await button(page, "Add a region").click();
  await enter(page, "initial.regions[2].p2", "3");
  await field(page, "boundaries.left").selectOption("periodic");
  await page.getByRole("checkbox", { name: "Instant velocity relaxation" }).check();
  await enter(page, "numerics.cells", "40");
  await expect(page.getByText("No exact solution")).toBeVisible();

  const { text } = await download(page, "Save the problem file");
  expect(JSON.parse(text)).toMatchObject({
    phase2: { eos: { type: "stiffened", pInf: 2 } },
    initial: { regions: [{}, {}, { p2: 3 }] },
    boundaries: { left: "periodic", right: "periodic" },
    sources: { velocity: "instant" },
    savedBy: expect.stringMatching(/^bnlab \d/),
  });
  expect(printed(["run", "-"], text).trim().split("\n")).toHaveLength(41);
});

test("JSON is kept as typed, and files open by the button or by a drop", async ({ page }) => {
  const json = page.getByLabel("The problem as JSON");
  await button(page, "JSON").click();
  await json.fill('{\n  "endTime": ?');
  await expect(page.locator("#edit-json-faults")).toContainText("line 2");
  await expect(button(page, "Form")).toBeDisabled();
  await button(page, "Close Edit").click();
  await button(page, "Edit").click();
  await expect(json).toHaveValue('{\n  "endTime": ?');

  const notepad = Buffer.from(
    `\ufeff${JSON.stringify(withLeft({ p1: 0.4 }), null, 2).replaceAll("\n", "\r\n")}`,
    "utf16le",
  );
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Open a problem file").click()]);
  await chooser.setFiles({ name: "mine.json", mimeType: "application/json", buffer: notepad });
  await expectStarPressures(page, withLeft({ p1: 0.4 }));

  await button(page, "Close Edit").click();
  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content ?? new Uint8Array(1e8)], "dropped.json"));
      return transfer;
    }, text);
    await page.locator(".view-xt").dispatchEvent("drop", { dataTransfer });
  };
  await drop(JSON.stringify(withLeft({ p1: 0.2 })));
  await expectStarPressures(page, withLeft({ p1: 0.2 }));
  await drop(null);
  await expect(page.getByRole("alert")).toContainText("dropped.json has 100000000 bytes");
  await expectStarPressures(page, withLeft({ p1: 0.2 }));
});

test("a profile is read from another program's table", async ({ page }) => {
  await field(page, "initial").selectOption("profile");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Read the profile from a table").click(),
  ]);
  await chooser.setFiles({
    name: "start.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("x,rho1\n-0.5,1\n0,2\n0.5,1.5\n"),
  });
  await expect(field(page, "initial.profile.rho1")).toHaveValue("1, 2, 1.5");
});

test("the end time takes a formula, and follows its parameter", async ({ page, open }) => {
  await open("problem=valve");
  await button(page, "Edit").click();
  await page.getByText("Tube and time").click();
  await enter(page, "endTime", "closing * 5");
  await enter(page, "parameters.closing", "0.25");
  await expect(field(page, "endTime")).toHaveValue("closing * 5");
  await expect.poll(() => page.locator("bn-lab").evaluate((lab) => lab.problem.endTime)).toBe(1.25);
});

test("the form shows the exchanges that two materials imply, and takes them away", async ({ page }) => {
  const state = (alpha1) => ({ alpha1, u: 0, p: 1e5, T: 293 });
  await page.locator("bn-lab").evaluate((lab, problem) => (lab.problem = problem), {
    ...{ domain: [0, 1], endTime: 1e-4, phase1: { material: "air" }, phase2: { material: "water" } },
    initial: { x0: 0.5, left: state(0.5), right: state(1) },
  });
  await expect.poll(() => page.locator("bn-lab").evaluate((lab) => lab.problem?.endTime)).toBe(1e-4);
  await button(page, "Edit").click();
  for (const name of ["Sources", "Numerics"]) await page.locator("summary", { hasText: name }).click();
  const [drag, sharpen] = ["Instant velocity relaxation", "Sharpen interfaces"].map((name) => page.getByLabel(name));
  await expect(drag).not.toBeChecked();
  await enter(page, "initial.left.alpha1", "0");
  await expect(drag).toBeChecked();
  await expect(sharpen).toBeChecked();
  await drag.uncheck();
  await expect(sharpen).not.toBeChecked();
  expect(await page.locator("bn-lab").evaluate((lab) => lab.problem.sources)).toEqual({
    velocity: 0,
    pressure: "instant",
  });
});
