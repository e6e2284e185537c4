import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { fromFragment, pack, unpack } from "../../../web/src/session/link.ts";
import { presetFile, program, table } from "../../cli/bnlab.ts";
import { button, expect, expectCurves, expectState, openTab, test } from "../workbench/page.ts";
import { agree, download, enter, figure, readCsv, printed } from "./helpers.ts";

const box = (page, name) => page.getByRole("textbox", { name, exact: true });
const unfold = (page, name) => page.locator("summary", { hasText: name }).click();

function expectSameNumbers(text, expected) {
  const { header, column } = readCsv(text);
  expect(header).toEqual(Object.keys(expected));
  for (const name of header) expect(agree(column(name), expected[name], 10), name).toBe(true);
}

async function openProblem(page, problem) {
  await button(page, "Edit").click();
  await button(page, "JSON").click();
  await page.getByLabel("The problem as JSON").fill(JSON.stringify(problem));
  await button(page, "Share").click();
}

test("the CSV holds the command line's numbers, and the problem that makes them", async ({ page, open }) => {
  await open("problem=chs-1&cells=60&time=0.1");
  const expected = table(["run", "chs-1", "--cells", "60", "--end-time", "0.1"]);
  await expectCurves(page, expected);
  await button(page, "Share").click();
  const { text } = await download(page, "CSV");
  expectSameNumbers(text, expected);
  const [version, problem] = text.split("\n");
  expect(version).toMatch(/^# bnlab \d.*t = 0.1$/);
  expectSameNumbers(printed(["run", "-", "--end-time", "0.1"], problem.slice(2)), expected);

  await page.getByLabel("From", { exact: true }).selectOption({ label: "Exact solution" });
  expectSameNumbers(
    (await download(page, "CSV")).text,
    table(["exact", "chs-1", "--cells", "60", "--end-time", "0.1"]),
  );
  await unfold(page, "Command line");
  await expect(box(page, "Command line")).toHaveValue("bnlab run chs-1 --cells 60 --end-time 0.1 -o result.csv");
});

test("the link, the saved page, both snippets and the command line repeat an edited problem", async ({
  page,
  open,
  host,
  browser,
}, info) => {
  const problem = presetFile("chs-1");
  problem.initial.left.p1 = 0.5;
  const expected = table(["run", "-"], { input: problem });
  await open("problem=chs-1&time=end");
  await button(page, "Edit").click();
  await enter(page, "initial.left.p1", "0.5");
  await button(page, "Share").click();
  await expect(box(page, "Link to this view")).toHaveValue(/saved=/);
  const link = await box(page, "Link to this view").inputValue();
  await (await download(page, "Save as a page")).file.saveAs(info.outputPath("saved.html"));
  const fresh = await browser.newPage({ serviceWorkers: "block" });
  for (const address of [link, pathToFileURL(info.outputPath("saved.html")).href]) {
    await fresh.goto(address);
    await expectCurves(fresh, expected);
  }
  await fresh.close();

  await unfold(page, "Command line");
  const command = await box(page, "Command line").inputValue();
  execFileSync("sh", ["-c", `bnlab() { "$0" "$@"; }\n${command}`, program], { cwd: info.outputPath(), stdio: "pipe" });
  expectSameNumbers(readFileSync(info.outputPath("result.csv"), "utf8"), expected);

  await unfold(page, "Embed in a page");
  const element = await box(page, "Embed snippet").inputValue();
  await page.getByLabel("As", { exact: true }).selectOption({ label: "Iframe" });
  await expect(box(page, "Embed snippet")).toHaveValue(/^<iframe/);
  await host(await box(page, "Embed snippet").inputValue());
  await expectCurves(page.frameLocator("iframe"), expected);
  await host(element);
  await expectCurves(page, expected);
});

test("figures carry legend, time, version and problem, and markup stays text", async ({ page, open }) => {
  const markup = '<img src="x"><b>&amp;</b>';
  const problem = { ...presetFile("chs-1"), title: markup, source: markup };
  problem.phase1.name = markup;
  await open("problem=chs-1&time=0.1");
  await openProblem(page, problem);
  await expectCurves(page, table(["run", "chs-1", "--end-time", "0.1"]));
  await unfold(page, "How to cite");
  await expect(page.getByText(`Source named in the problem: ${markup}`)).toBeVisible();

  const svg = await page.evaluate(
    (text) => {
      const file = new DOMParser().parseFromString(text, "image/svg+xml");
      const texts = [...file.querySelectorAll("text")].map((node) => node.textContent);
      return {
        foreign: file.querySelectorAll("parsererror, img, b").length,
        texts,
        metadata: file.querySelector("metadata").textContent,
      };
    },
    (await download(page, "SVG")).text,
  );
  expect(svg.foreign).toBe(0);
  expect(svg.texts).toEqual(
    expect.arrayContaining([
      markup,
      "x",
      "Pressure, t = 0.1",
      expect.stringMatching(/exact/i),
      expect.stringMatching(/^bnlab \d/),
    ]),
  );
  expect(JSON.parse(svg.metadata.split("\n")[1])).toMatchObject({ ...problem, format: 2 });

  for (const tab of ["Guarantees", "Face inspector", "x–t diagram"]) {
    await openTab(page, tab);
    await expect(page.getByRole("tabpanel").getByText(markup).first()).toBeVisible();
  }
  await expect(page.locator("bn-lab img")).toHaveCount(0);
  await expect(page.getByRole("img", { name: /^Colour scale/ })).toBeVisible();
  const { bytes } = await download(page, "PNG");
  // 180 mm at 300 dots per inch.
  expect(bytes.readUInt32BE(16)).toBe(2125);
  expect(bytes.toString()).toContain('"endTime":');
});

test("a long link comes with a warning and the offer of a file", async ({ page, open }) => {
  await open("problem=chs-1");
  await openProblem(page, {
    ...presetFile("chs-1"),
    description: Array.from({ length: 300 }, (_, i) => Math.sin(i)).join(" "),
  });
  await expect(page.getByText("mail or chat programs may cut it")).toBeVisible();
  expect((await download(page, "Save as a page instead")).name).toMatch(/\.html$/);
});

test("in a sandbox, which blocks downloads and the clipboard, everything can be copied by hand", async ({
  page,
  host,
}) => {
  await host(
    '<iframe sandbox="allow-scripts" width="1200" height="700" src="embed.html#problem=chs-1&time=end&controls=full"></iframe>',
  );
  // The browser reports each refusal on the console.
  page.removeAllListeners("console");
  const frame = page.frameLocator("iframe");
  const expected = table(["run", "chs-1"]);
  await expectCurves(frame, expected);
  await button(frame, "Share").click();
  await button(frame, "Copy: Link to this view").click();
  await expect(frame.getByText("The clipboard is blocked here")).toBeVisible();
  expect(
    await box(frame, "Link to this view").evaluate(
      (area) => area.selectionEnd - area.selectionStart === area.value.length,
    ),
  ).toBe(true);

  await button(frame, "CSV").click();
  await button(frame, "Copy by hand").click();
  expectSameNumbers(await box(frame, "chs-1-relaxation-100.csv").inputValue(), expected);
  await button(frame, "PNG").click();
  await expect(frame.getByText("chs-1-figures.png")).toBeVisible();
  await button(frame, "Copy by hand").click();
  await expect.poll(() => frame.locator("img.preview").evaluate((image) => image.naturalWidth)).toBe(2125);
});

test("a film is the same if Share is closed, the tab changed and the page scrolled meanwhile", async ({
  page,
  host,
}) => {
  const film = async (meanwhile) => {
    await host('<bn-lab problem="sod" fields="rho,T" cells="50"></bn-lab><div style="height: 3000px"></div>');
    await button(page, "Share").click();
    await page.getByLabel("Frames").selectOption("25");
    const [{ bytes }] = await Promise.all([download(page, "GIF"), meanwhile()]);
    return bytes;
  };
  const undisturbed = await film(() => undefined);
  const disturbed = await film(async () => {
    await page.getByLabel("Making the film").evaluate((progress) => {
      const root = progress.getRootNode();
      for (const selector of ['[aria-label="Close Share"]', "#tab-xt"]) root.querySelector(selector).click();
      scrollTo(0, 3000);
    });
  });
  expect(disturbed.equals(undisturbed)).toBe(true);
});

test("a film whose charts are changed is given up, and Share comes back to say why", async ({ page, open }) => {
  await open("problem=sod");
  await button(page, "Share").click();
  await page.getByLabel("Frames").selectOption("250");
  await button(page, "GIF").click();
  await expect.poll(() => page.getByLabel("Making the film").evaluate(({ value }) => value)).toBeGreaterThan(0);
  await button(page, "Close Share").click();
  await page.locator("bn-lab").evaluate((lab) => (lab.fields = "p"));
  await expect(page.getByRole("alert")).toHaveText(/given up, as the charts were changed/);
});

test("the CSV has the temperatures and mixture fields that are on screen", async ({ page, open }) => {
  const state = "alpha1,rho1,u1,p1,rho2,u2,p2";
  await open("problem=edwards&cells=40&time=0&fields=p,T1,T2");
  await button(page, "Share").click();
  await expect(page.locator(".plot-title", { hasText: "Temperature" })).toBeVisible();
  await page.locator("bn-lab").evaluate((lab) => lab.seek(0.001));
  const expected = table(["run", "edwards", "--cells", "40", "--end-time", "0.001", "--fields", `${state},p,T1,T2`]);
  expectSameNumbers((await download(page, "CSV")).text, expected);

  await open("problem=chs-1&time=end&fields=rho");
  await expectState(page, "done");
  await button(page, "Share").click();
  await page.getByLabel("From", { exact: true }).selectOption({ label: "Exact solution" });
  const { column } = readCsv((await download(page, "CSV")).text);
  const { alpha1, rho1, rho2 } = table(["exact", "chs-1"]);
  expect(
    agree(
      column("rho"),
      Array.from(alpha1, (a, i) => a * rho1[i] + (1 - a) * rho2[i]),
      10,
    ),
  ).toBe(true);
});

test("a map's CSV has its field, and its figure has none of Draw's handles", async ({ page, open }) => {
  await open("problem=explosion&cells=20&views=map,export&fields=speed");
  await expect(page.locator(".view-map > .card")).toHaveAttribute("aria-busy", "false");
  await button(page, "Share").click();
  expect(readCsv((await download(page, "CSV")).text).header.at(-1)).toBe("speed");
  const plain = (await download(page, "SVG")).text;
  await button(page, "Draw").click();
  await expect.poll(async () => (await figure(page, "peed")).series.map(({ label }) => label)).toContain("Handles");
  expect((await download(page, "SVG")).text).toBe(plain);
});

test("the probes' CSV has every run", async ({ page, open }) => {
  await open("problem=valve&cells=20&schemes=sided,rusanov&tab=probes&time=end");
  await expectState(page, "done");
  const { text } = await download(page, "Readings as CSV");
  const { header, column } = readCsv(text);
  expect(header).toEqual(["run", "t", "x", "rho", "u", "p"]);
  const runs = column("run");
  for (const [index, scheme] of ["sided", "rusanov"].entries()) {
    expect(JSON.parse(text.split("\n")[index + 1].slice(2)).numerics.scheme).toBe(scheme);
    const history = printed(["run", "valve", "--cells", "20", "--scheme", scheme, "-o", "/dev/null", "--history", "-"]);
    expect(
      agree(
        column("p").filter((_, row) => runs[row] === index + 1),
        readCsv(history).column("p"),
        8,
      ),
    ).toBe(true);
  }
});

test("a study outlives a new probe and a reload, and leaves the address with its problem", async ({ page, open }) => {
  await open("problem=chs-1&tab=convergence");
  await page.getByLabel("up to").selectOption("200");
  await button(page, "Run the study").click();
  const summary = page.getByText("Finished. 4 of 4 runs done");
  await expect(summary).toBeVisible();
  const results = async () => readCsv((await download(page, "Table as CSV")).text).rows;
  const computed = await results();

  await openTab(page, "Probes");
  await button(page, "Add a probe").click();
  await openTab(page, "Convergence");
  await expect(summary).toBeVisible();
  const saved = async () => unpack(fromFragment(new URL(page.url()).hash).saved);
  await expect
    .poll(async () => [(await saved()).problem?.probes.length, new URL(page.url()).hash.includes("tab=conv")])
    .toEqual([1, true]);
  await page.reload();
  await expect(summary).toBeVisible();
  expect(await results()).toEqual(computed);

  // Pages saved earlier have it beside the options, with the probes in its subject.
  const { problem, options } = await saved();
  const { numerics, ...physics } = problem;
  const subject = JSON.stringify([physics, numerics]);
  const study = { ...options.convergence.study, subject };
  await open(`tab=convergence&saved=${await pack({ problem, study, options: { convergence: { to: 200 } } })}`);
  await expect(summary).toBeVisible();

  await button(page, "Edit").click();
  await enter(page, "initial.left.p1", "0.5");
  await expect(summary).toHaveCount(0);
  await expect.poll(async () => (await saved()).options.convergence).toEqual({ to: 200 });
});
