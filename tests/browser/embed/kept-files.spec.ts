// What each release saved, byte for byte, in kept/: a problem file, and a page with its script taken out.
// `p2` is what that release computed in the cell at x = 0.4925.
import { table } from "../../cli/bnlab.ts";
import { expect, expectState, plainSnapshot, read, test } from "./support.ts";

for (const [release, p2] of [["0.1.0", 1361889.5137934685]]) {
  const kept = (name) => read("tests/browser/embed/kept", release, `${name}.txt`);

  test(`a file and a page of ${release} give the run that they gave then`, async ({ page, host }) => {
    expect(table(["run", "-"], { input: kept("problem.json") }).p2[98] / p2).toBeCloseTo(1, 9);

    await page.goto(`${(await host({ files: { "kept.html": kept("page.html") } })).url}kept.html`);
    const lab = page.locator("bn-lab");
    await expectState(lab, "done");
    // It comes back in the current format, with the one default of format 1 that it did not state.
    const { savedBy, sources, ...others } = JSON.parse(kept("problem.json"));
    const problem = { ...others, format: 2, sources: { ...sources, traces: "free" } };
    expect(await lab.evaluate((element) => element.problem)).toEqual(problem);
    expect((await lab.evaluate(plainSnapshot)).p2[98] / p2).toBeCloseTo(1, 9);
    await expect(lab.locator(".view-profiles .plot")).toHaveCount(1);
  });
}

test("a plane's file, link and page of format 2 open whole", async ({ page, host }) => {
  const kept = (name) => read("tests/browser/embed/kept/format-2", `${name}.txt`);
  const { p1 } = table(["run", "-"], { input: kept("problem.json") });
  // In the top row, right of the middle, lies the plateau of a Riemann problem. That release computed this there.
  expect(p1[23 * 24 + 12] / 1.3437).toBeCloseTo(1, 1);

  const { url } = await host({ files: { "kept.html": kept("page.html") } });
  for (const address of ["kept.html", kept("link").trim()]) {
    await page.goto(url + address);
    const lab = page.locator("bn-lab");
    await expectState(lab, "done");
    expect(await lab.evaluate((element) => element.problem)).toEqual({
      ...JSON.parse(kept("problem.json")),
      savedBy: undefined,
    });
    expect((await lab.evaluate(plainSnapshot)).p1).toEqual(p1);
  }
});
