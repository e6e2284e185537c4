import AxeBuilder from "@axe-core/playwright";
import { button, expect, openTab, test } from "../workbench/page.ts";
import { enter, field } from "./helpers.ts";

/** The states that take some work to reach. The workbench's own test examines each view as it opens. */
const scenes = {
  async xt(page) {
    await expect(page.getByRole("img", { name: /^Colour scale/ })).toBeVisible();
    await page.locator(".map .plot-box").press("Enter");
    await expect(page.locator(".plot-title", { hasText: "History" })).toBeVisible();
  },
  async convergence(page) {
    await openTab(page, "Convergence");
    await page.getByLabel("up to").selectOption("200");
    await button(page, "Run the study").click();
    await expect(page.getByText("Finished.")).toBeVisible();
  },
  async editor(page) {
    await button(page, "Edit").click();
    await enter(page, "initial.left.rho1", "-1");
    await enter(page, "initial.left.p1", "100,000");
    await page.locator(".view-editor details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
  },
  async export(page) {
    await button(page, "Share").click();
    await button(page, "SVG").click();
    await button(page, "Copy by hand").click();
    await page.locator(".view-export details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
  },
};

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing in a view at work, and nothing scrolls sideways: ${colorScheme}, ${width} px`, async ({
    page,
    open,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await open("problem=chs-1&tab=xt&time=0.1");
    for (const [id, stage] of Object.entries(scenes)) {
      await stage(page);
      const { violations } = await new AxeBuilder({ page })
        .include({ fromShadowDom: ["bn-lab", `.view-${id}`] })
        .setLegacyMode()
        .options({ resultTypes: ["violations"] })
        .analyze();
      expect(
        violations.map(({ id, nodes }) => [id, nodes[0].html]),
        id,
      ).toEqual([]);
      const overflow = (node) => node.scrollWidth - node.clientWidth;
      expect(
        [await page.locator("html").evaluate(overflow), await page.locator(`.view-${id}`).evaluate(overflow)],
        id,
      ).toEqual([0, 0]);
    }
  });
}

test("a state is edited, a study run and a file saved with the keyboard alone", async ({ page, open }) => {
  const reach = async (target, key = "Tab") => {
    await expect(target).toBeVisible();
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((node) => node.matches(":focus"))) return;
      await page.keyboard.press(key);
    }
    throw new Error(`${target} cannot be reached`);
  };
  const press = async (target, key) => {
    await reach(target, key);
    await page.keyboard.press("Enter");
  };
  await open("problem=chs-1&tab=convergence");
  await press(button(page, "Edit"));
  await reach(field(page, "initial.left.p1"));
  await page.keyboard.type("0.5 \n");
  await page.keyboard.press("Escape");
  await reach(page.getByLabel("up to"));
  await page.keyboard.press("Home");
  await press(button(page, "Run the study"));
  await expect(page.getByText("Finished. 4 of 4")).toBeVisible();
  await press(button(page, "Share"), "Shift+Tab");
  await press(button(page, "Problem file"));
  await press(button(page, "Copy by hand"));
  expect(JSON.parse(await page.locator(".receipt textarea").inputValue()).initial.left.p1).toBe(0.5);
});
