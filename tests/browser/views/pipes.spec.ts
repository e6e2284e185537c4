import { BufferSource, EncodedPacketSink, Input, MP4, WEBM } from "mediabunny";
import { button, expect, expectState, table, test } from "../workbench/page.ts";
import { download, enter, field, figure, printed, readCsv, remarks } from "./helpers.ts";

test("a probe shows Joukowsky's rise with units, and its file has every step", async ({ page, open }) => {
  await open("problem=valve&tab=probes&time=end");
  await expectState(page, "done");
  const highest = async () => Math.max(...(await figure(page, "Probe 1")).series[0].y);
  await expect.poll(highest).toBeGreaterThan(2e6 + 0.99 * 14.79e5);
  expect(await highest()).toBeLessThan(2e6 + 1.01 * 14.79e5);
  expect((await figure(page, "Probe 1")).y.unit).toBe("Pa");

  const { header, column } = readCsv((await download(page, "Readings as CSV")).text);
  expect(header).toEqual(["t", "x", "rho", "u", "p"]);
  const { steps } = JSON.parse(printed(["run", "valve", "-o", "/dev/null", "--report", "-"]));
  expect(column("t").length).toBe(steps + 1);
  expect(column("p").at(-1)! / table(["run", "valve"]).p[99]).toBeCloseTo(1, 8);
});

test("totals that are first asked for at the end have every step, and the editor's feed and heat move them", async ({
  page,
  open,
}) => {
  await open("problem=heated-duct&time=end");
  await expectState(page, "done");
  await page.getByRole("tab", { name: "Totals" }).click();
  const last = async (title: string, curve: number) => Array.from((await figure(page, title)).series[curve].y).at(-1);
  await expect(page.locator('.view-totals [aria-busy="false"]')).toBeVisible();
  expect(await last("Flow through the ends", 1)).toBeCloseTo(120, 1);

  const { header, column } = readCsv((await download(page, "Totals as CSV")).text);
  const native = table(["run", "heated-duct", "-o", "/dev/null", "--totals", "-"]);
  expect(header).toEqual(Object.keys(native));
  expect(column("mass1")).toEqual(native.mass1);

  await button(page, "Edit").click();
  for (const section of ["and time", "Sources"]) await page.locator("summary", { hasText: section }).click();
  await enter(page, "boundaries.left.fixed.massFlux", "60");
  await enter(page, "sources.heat", "2e6 * x");
  await page.locator("bn-lab").evaluate((lab) => (lab.time = 0.01));
  await expect.poll(() => last("Flow through the ends", 0)).toBeCloseTo(60, 9);
  await expect.poll(() => last("Heat", 0)).toBeCloseTo(1e6, 3);
});

test("a click on the tube places a probe, which a link keeps", async ({ page, open }) => {
  await open("problem=chs-1&tab=probes");
  const tube = page.locator(".view-tube canvas").first();
  const { width, height } = await tube.boundingBox();
  await tube.click({ position: { x: 0.75 * width, y: height / 2 } });
  const place = page.getByLabel("Probe 1 at");
  expect(Number(await place.inputValue())).toBeCloseTo(0.25, 1);
  await expect(page).toHaveURL(/saved=/);
  await open(page.url().split("#")[1]);
  expect(Number(await place.inputValue())).toBeCloseTo(0.25, 1);
});

test("measured points are drawn with their credit", async ({ page, open }) => {
  await open("problem=simpson&tab=probes");
  await expect(page.locator(".view-probes")).toContainText("second-hand");
});

test("the editor takes units and formulas, and names the place of a fault", async ({ page, open }) => {
  await open("problem=valve");
  await button(page, "Edit").click();
  const stated = () => page.locator("bn-lab").evaluate((lab) => lab.problem.initial.state);
  await enter(page, "initial.state.p", "25 bar");
  await enter(page, "initial.state.T", "25 °C");
  await enter(page, "initial.state.u", "speed * x / 100");
  await expect.poll(stated).toEqual({ u: "speed * x / 100", p: 2.5e6, T: 298.15 });
  await enter(page, "initial.state.u", "2 * sped");
  await expect(remarks(page, "initial.state.u")).toContainText('character 5: "sped" is not known');
  await expect(field(page, "initial.state.u")).toHaveValue("2 * sped");
});

for (const problem of ["sod", "valve"]) {
  test(`no view of ${problem} speaks of two phases`, async ({ page, open }) => {
    for (const tab of ["profiles", "probes", "totals", "xt", "guarantees", "inspector"]) {
      await open(`problem=${problem}&tab=${tab}&time=0.1`);
      await expect(page.locator('.main [aria-busy="true"]')).toHaveCount(0);
      expect(await page.locator(".main").innerText(), tab).not.toMatch(/[₁₂α]|phase [12]/i);
    }
  });
}

/** The mean distance, from 0 to 255, of a file's last frame from a picture, over the pixels that either has drawn. */
function distanceOfLastFrame(page, film: Buffer, svg: string, isGif: boolean) {
  return page.evaluate(
    async ([bytes, svg, isGif]) => {
      const data = Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0));
      let frame, size, count;
      if (isGif) {
        const decoder = new ImageDecoder({ data, type: "image/gif" });
        await Promise.all([decoder.tracks.ready, decoder.completed]);
        count = decoder.tracks.selectedTrack.frameCount;
        frame = (await decoder.decode({ frameIndex: count - 1 })).image;
        size = [frame.displayWidth, frame.displayHeight];
      } else {
        frame = Object.assign(document.createElement("video"), { src: URL.createObjectURL(new Blob([data])) });
        await new Promise((resolve) => (frame.onloadeddata = resolve));
        frame.currentTime = frame.duration;
        await new Promise((resolve) => (frame.onseeked = resolve));
        size = [frame.videoWidth, frame.videoHeight];
      }
      const picture = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      await picture.decode();
      const [mine, wanted] = [frame, picture].map((source) => {
        const context = new OffscreenCanvas(size[0], size[1]).getContext("2d");
        context.fillStyle = "white";
        context.fillRect(0, 0, size[0], size[1]);
        context.drawImage(
          source,
          0,
          0,
          size[0],
          source === frame ? size[1] : (size[0] * picture.height) / picture.width,
        );
        return context.getImageData(0, 0, size[0], size[1]).data;
      });
      const gaps = Array.from(mine, (value, i) =>
        Math.min(value, wanted[i]) < 200 ? Math.abs(value - wanted[i]) : -1,
      );
      const drawn = gaps.filter((gap) => gap >= 0);
      return { count, distance: drawn.reduce((a, b) => a + b) / drawn.length };
    },
    [film.toString("base64"), svg, isGif],
  );
}

for (const kind of ["Video", "GIF"]) {
  test(`a ${kind} has the frames asked for, and ends on what the screen shows`, async ({ page, open }) => {
    test.slow();
    await open("problem=sod&time=0.19");
    await button(page, "Share").click();
    const earlier = (await download(page, "SVG")).text;
    await page.getByLabel("Frames").selectOption("25");
    const { name, bytes } = await download(page, kind);
    expect(name).toMatch(kind === "GIF" ? /\.gif$/ : /\.(mp4|webm)$/);
    await expectState(page, "done");

    const last = await distanceOfLastFrame(page, bytes, (await download(page, "SVG")).text, kind === "GIF");
    const other = await distanceOfLastFrame(page, bytes, earlier, kind === "GIF");
    expect(last.distance).toBeLessThan(kind === "GIF" ? 3 : 20);
    expect(other.distance).toBeGreaterThan(last.distance + 3);
    if (kind === "Video") {
      const track = await new Input({ source: new BufferSource(bytes), formats: [MP4, WEBM] }).getPrimaryVideoTrack();
      last.count = 0;
      for await (const packet of new EncodedPacketSink(track).packets()) last.count += Math.sign(packet.byteLength);
    }
    expect(last.count).toBe(25);
  });
}

test("Cancel stops a film, gives no file, and returns to the time shown", async ({ page, open }) => {
  await open("problem=sod&time=0.1");
  const files = [];
  page.on("download", (file) => files.push(file));
  await button(page, "Share").click();
  await page.getByLabel("Frames").selectOption("250");
  await button(page, "Video").click();
  await expect.poll(() => page.getByLabel("Making the film").evaluate(({ value }) => value)).toBeGreaterThan(0);
  await button(page, "Cancel").click();
  await expect(button(page, "Video")).toBeVisible();
  await expect.poll(() => page.locator("bn-lab").evaluate(async (lab) => (await lab.snapshot()).time)).toBe(0.1);
  expect(files).toEqual([]);
});

test("the editor puts an end into parts, and takes it back", async ({ page, open }) => {
  await open("problem=sod");
  await button(page, "Edit").click();
  const right = () => page.locator("bn-lab").evaluate((lab) => lab.problem.boundaries.right);
  await page.getByText("Tube and time").click();
  await page.getByLabel("Right end", { exact: true }).selectOption({ label: "In parts" });
  await enter(page, "boundaries.right[0].where", "t > 0.1");
  await expect.poll(right).toEqual([{ where: "t > 0.1", type: "open" }, "wall"]);
  await enter(page, "boundaries.right[0].where", "t >");
  await expect(remarks(page, "boundaries.right[0].where")).not.toBeEmpty();
  await page.locator(".parts").getByRole("button", { name: "Remove" }).click();
  await expect.poll(right).toBe("wall");
});
