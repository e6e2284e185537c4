import AxeBuilder from "@axe-core/playwright";
import { bnlab, table } from "../../cli/bnlab.ts";
import { button, expect, test } from "../workbench/page.ts";

const result = (...options) => bnlab(["run", "chs-1", ...options]).stdout;
const fileRows = (page) => page.locator(".errors .file");
const figures = (page) => page.locator(".view-check .plot").evaluateAll((plots) => plots.map(({ figure }) => figure));

function choose(page, files) {
  const entries = Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
  return page.locator(".view-check input[type=file]").setInputFiles(entries);
}

/** Drops a file made of `text`, `times` over. */
function drop(target, name, text, times = 1) {
  return target.evaluate(
    (element, [name, text, times]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(Array(times).fill(new Blob([text])), name));
      element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true, composed: true }));
    },
    [name, text, times],
  );
}

/** The L1 errors that the command line finds, as the page writes them. */
function expectedErrors(text, ...options) {
  const { errors } = JSON.parse(bnlab(["check", "chs-1", "-", "--json", ...options], { input: text }).stdout).files[0];
  return Object.values(errors).map(({ l1 }) => l1.toExponential(2).replace("-", "−"));
}

test("dropped and chosen files get the command line's errors, rates and an overlay", async ({ page, open }) => {
  await open("problem=chs-1");
  const [coarse, fine] = [result("--cells", "100"), result("--cells", "400")];
  await drop(page.locator(".view-profiles"), "fine.csv", fine);
  await expect(fileRows(page).locator("td")).toHaveText(["400", ...expectedErrors(fine)]);
  await expect(page.locator(".file-card .verdict")).toContainText("The file looks sound");

  await choose(page, { "<b>coarse</b>.csv": coarse });
  await expect(fileRows(page).locator("th")).toHaveText(["<b>coarse</b>.csv", "fine.csv"]);
  await expect(page.locator(".errors .rate td").nth(2)).toHaveText(/^0\.[4-7]\d$/);
  await expect(page.locator(".errors .ours tr").first().locator("td")).toHaveText(["400", ...expectedErrors(fine)]);
  const drawn = await figures(page);
  expect(drawn.map(({ title }) => title)).toHaveLength(8);
  const density = drawn[1].series.find(({ label }) => label === "fine.csv");
  expect(Object.values(density.y)).toEqual(table(["run", "chs-1", "--cells", "400"]).rho1);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await button(page, "Remove fine.csv").click();
  await expect(fileRows(page)).toHaveCount(1);
  await expect(page.locator(".errors .rate")).toHaveCount(0);
});

test("a pasted table with no header is asked about, and a wrong answer is pointed out", async ({ page, open }) => {
  await open("problem=chs-1&tab=check");
  const { x, alpha1 } = table(["run", "chs-1"]);
  const text = x.map((at, j) => `${at}\t${1 - alpha1[j]}\r\n`.replaceAll(".", ",")).join("");
  await page.getByLabel("Paste a table here").evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await expect(page.locator(".file-card")).toContainText("The file has no header.");
  await page.getByLabel("What Column 1 holds").selectOption("x");
  await page.getByLabel("What Column 2 holds").selectOption("alpha1");
  await button(page, "Swap them").click();
  await expect(page.getByLabel("What Column 2 holds")).toHaveValue("alpha2");
  await expect(fileRows(page).locator("td")).toHaveText(["100", ...expectedErrors(text, "--columns", "x,alpha2")]);
});

test("a better end time is offered, and bad files do not stop the good ones", async ({ page, open }) => {
  await open("problem=chs-1&tab=check");
  const early = result("--end-time", "0.1", "--cells", "200");
  await choose(page, { "early.csv": early, "nan.dat": "x p\n0 1\n0.1 NaN\n" });
  await expect(page.locator(".file-card .error")).toHaveText(/Line 3: .*not a finite number/);
  await button(page, "Change the problem").click();
  await expect(fileRows(page).locator("td")).toHaveText(["200", ...expectedErrors(early, "--end-time", "0.1")]);

  await drop(page.locator(".view-check .drop"), "huge.dat", "0".repeat(2 ** 20), 257);
  await expect(page.getByText("huge.dat is larger than the limit of 256 MiB.")).toBeVisible();
  await expect(page.locator(".file-card")).toHaveCount(2);
});

test("the example is checked, and a long file is thinned for drawing", async ({ page, open }) => {
  await open("problem=chs-1&tab=check");
  await button(page, "Try an example").click();
  await expect(fileRows(page)).toHaveCount(2);
  await choose(page, { "long.csv": bnlab(["exact", "chs-1", "--cells", "5000"]).stdout });
  await expect(fileRows(page).last().locator("td")).toHaveText(["5,000", ...Array(7).fill(/^0$|e−(1[3-9]|[2-9]\d)$/)]);
  const long = (await figures(page))[0].series.find(({ label }) => label === "long.csv");
  expect(Object.values(long.x).length).toBeLessThanOrEqual(4000);
});
