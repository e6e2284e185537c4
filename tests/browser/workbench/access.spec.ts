import { AxeBuilder } from "@axe-core/playwright";
import { button, expect, expectState, openTab, shownTime, test } from "./page.ts";

/** Opens every tab and every side panel in turn, unfolded and with results in them. */
async function visitEveryView(page, check) {
  await expectState(page, "paused");
  await button(page, "Chart options").click();
  await page.getByRole("button", { name: "Table of values" }).first().click();
  const tabs = [];
  for (const task of await page.getByRole("group", { name: "Groups of views" }).getByRole("button").all()) {
    await task.click();
    tabs.push(...(await page.getByRole("tab").allInnerTexts()));
  }
  const panels = await page.locator("[data-opens]").all();
  expect(tabs.length).toBeGreaterThanOrEqual(6);
  expect(panels).toHaveLength(4);
  for (const [index, tab] of tabs.entries()) {
    await openTab(page, tab);
    await panels[index]?.click();
    await page.locator(".side details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    for (const fill of await page.getByRole("button", { name: /^(Run the study|Try an example)$/ }).all()) {
      await fill.click();
      await expect(page.getByRole("tabpanel").getByRole("table").first()).toBeVisible();
    }
    await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
    await check(tab);
    if (index === panels.length - 1) await panels[index].click();
  }
}

const busyPage = "problem=chs-1&schemes=relaxation,rusanov&time=0.1&sliders=left.p1%200.1..1";

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in any view, ${colorScheme}`, async ({ page, open }) => {
    await page.emulateMedia({ colorScheme });
    await open(busyPage);
    await expect(page.locator(".lab")).toHaveCSS("color-scheme", colorScheme);
    await visitEveryView(page, async (name) => {
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ["violations"] })
        .analyze();
      expect
        .soft(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`)),
          name,
        )
        .toEqual([]);
    });
  });
}

test("no view scrolls sideways at 360 px", async ({ page, open }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open(busyPage);
  await visitEveryView(page, async (name) => {
    const overflows = await page
      .locator("html, .side")
      .evaluateAll((all) => all.map((box) => box.scrollWidth - box.clientWidth));
    expect.soft(Math.max(...overflows), name).toBe(0);
  });
});

test("the keyboard alone picks a problem, plays, scrubs and changes the view", async ({ page, open }) => {
  const tabTo = async (target) => {
    for (let presses = 0; !(await target.evaluate((node) => node.matches(":focus"))); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
    await expect(target).toHaveCSS("outline-style", "solid");
  };
  await open("speed=max");
  await tabTo(button(page, "Problems"));
  await page.keyboard.press("Enter");
  await tabTo(page.locator('[data-preset="chs-2"]'));
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect(button(page, "Problems")).toBeFocused();
  await tabTo(button(page, "Play"));
  await page.keyboard.press("Space");
  await expectState(page, "done");
  await expect(page.getByRole("status").last()).toHaveText("Finished at t = 0.007.");
  await tabTo(page.getByRole("slider", { name: "Time" }));
  await page.keyboard.press("PageDown");
  await expect.poll(() => shownTime(page)).toBeCloseTo(0.9 * 0.007, 12);
  await tabTo(page.getByRole("tab", { name: "Profiles" }));
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("x–t diagram");
});

test("curves differ by more than colour, and charts have a text alternative", async ({ page, open }) => {
  await open("problem=chs-1&schemes=relaxation,rusanov,hllc,godunov&fields=p1,p2&time=end");
  await expectState(page, "done");
  const plot = page.locator(".plot");
  await expect(plot.locator(".plot-box")).toHaveAttribute("aria-label", /Pressure.*p₂, Godunov/);
  const { series } = await plot.evaluate(({ figure }) => ({
    series: figure.series.map(({ x, y, ...style }) => style),
  }));
  expect(new Set(series.filter(({ name }) => name === "p1").map(({ dash, width }) => `${dash} ${width}`)).size).toBe(5);
  expect(series.flatMap(({ tag }) => tag ?? [])).toEqual(["p₁", "p₂"]);
  await page.getByRole("button", { name: "Table of values" }).click();
  await expect(plot.getByRole("row", { name: "p₁, Relaxation" }).first().getByRole("cell")).toHaveText([
    "−0.495",
    "0.3",
  ]);
});

test("with reduced motion nothing plays by itself", async ({ page, host }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await host(
    `<bn-lab controls="playback" views="tube" autoplay></bn-lab><bn-lab controls="none" views="tube" speed="1e-6" autoplay></bn-lab>`,
  );
  await expect(page.locator("bn-lab").last()).toHaveAttribute("data-state", "done");
  await expectState(page, "ready");
});
