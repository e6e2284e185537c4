import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { tracerPaths } from "../../../web/src/engine/jobs/preview.ts";
import { load } from "../../../web/src/engine/index.ts";
import { inertJson, writeCsv } from "../../../web/src/kit/files/csv.ts";
import { annotatePng } from "../../../web/src/kit/files/png.ts";
import { writeSvg } from "../../../web/src/kit/files/svg.ts";
import { textWidth, wrapped } from "../../../web/src/kit/files/xml.ts";
import { colourAt, colourScale, paint } from "../../../web/src/kit/plot/colours.ts";
import { logGradient, paths } from "../../../web/src/views/xt/grid.ts";

const { rate } = await load();

test("the fitted slope is the exponent of a power law", () => {
  const h = [0.1, 0.05, 0.02, 0.001];
  const errors = h.map((x) => 3 * Math.sqrt(x));
  expect(rate(h, errors)).toBeCloseTo(0.5, 12);
  expect(rate(h, errors.with(1, 0))).toBeCloseTo(0.5, 12);
  expect(rate([1, 10, 100], [1, 100, 100])).toBeCloseTo(1, 12);
  expect(rate([0.1, 0.1], [1, 2])).toBeNaN();
  expect(rate(h, [0, 0, 0, 1])).toBeNaN();
});

test("CSV numbers read back exactly", async () => {
  const values = new Float64Array([0.1 + 0.2, 1e-300, -1 / 3]);
  const lines = (await writeCsv([["x", values]], ["note"])).split("\n");
  expect(lines.slice(0, 2)).toEqual(["# note", "x"]);
  expect(lines.slice(2, -1).map(Number)).toEqual([...values]);
});

test("a title cannot become a formula in a spreadsheet", () => {
  const problem = { title: '",=1+1;@SUM(A1)\t=2\n=3\\', domain: [0, 1] };
  const line = inertJson(problem);
  expect(JSON.parse(line)).toEqual(problem);
  expect(line).not.toMatch(/[=@+;\t\n]/);
  expect(line.split(",")).toHaveLength(3);
});

test("the chunks added to a PNG have right lengths and checksums", async () => {
  const bytes = Buffer.from(await annotatePng(new Uint8Array(33), 254, "\u03b1").arrayBuffer());
  const chunks = {};
  for (let at = 33; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
    const end = at + 8 + bytes.readUInt32BE(at);
    expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)));
    chunks[bytes.toString("latin1", at + 4, at + 8)] = bytes.subarray(at + 8, end);
  }
  expect(chunks.pHYs.readUInt32BE(0)).toBe(10000);
  expect(chunks.iTXt.toString()).toBe("Comment\0\0\0\0\0\u03b1");
});

test("colour scales centre signed fields and hide round-off", () => {
  expect(colourScale([-1, 3, NaN])).toEqual({ map: "signed", min: -3, max: 3 });
  expect(colourScale([-1e-12, 3]).map).toBe("sequential");
  const flat = colourScale([1e5, 1e5 + 1e-10]);
  expect(flat.max - flat.min).toBeGreaterThan(1000);
  const lightness = Array.from({ length: 20 }, (_, i) => colourAt("sequential", i / 19)).map(
    ([r, g, b]) => 0.21 * r + 0.72 * g + 0.07 * b,
  );
  expect(lightness).toEqual(lightness.toSorted((a, b) => b - a));
  expect(colourAt("sequential", 2)).toEqual(colourAt("sequential", 1));
});

test("time runs upwards, and a missing value is not painted", () => {
  const pixels = [...paint(Float64Array.of(0, 1, NaN, 1), 2, { map: "grey", min: 0, max: 1 })];
  expect(pixels).toEqual([0, 0, 0, 0, 17, 17, 17, 255, 255, 255, 255, 255, 17, 17, 17, 255]);
});

const grid = {
  x: Float64Array.from({ length: 100 }, (_, i) => (i + 0.5) / 100),
  t: Float64Array.from({ length: 51 }, (_, row) => row / 50),
};
const onGrid = (f) => Float64Array.from({ length: 5100 }, (_, i) => f(grid.x[i % 100], grid.t[Math.floor(i / 100)]));

test("a path follows dx/dt = -x/2 to x0 exp(-t/2), and ends where the speed does", () => {
  const { x, y } = paths(
    grid,
    onGrid((x) => -x / 2),
    [0, 1],
    1,
  );
  expect(y.at(-2)).toBe(1);
  expect(x.at(-2)).toBeCloseTo(0.5 * Math.exp(-0.5), 5);
  const cut = paths(
    grid,
    onGrid((x) => (x < 0.7 ? 1 : NaN)),
    [0, 1],
    1,
  );
  expect(cut.x.at(-2)).toBeCloseTo(0.68, 9);
});

test("the gradient map shows slopes in x, and not round-off", () => {
  const { values } = logGradient(
    grid,
    onGrid((x, t) => 100 * x + 1e4 * t),
  );
  for (const value of values) expect(value).toBeCloseTo(2, 8);
  const flat = logGradient(
    grid,
    onGrid((x) => 1e5 + 1e-10 * Math.sin(1e3 * x)),
  );
  expect(new Set(flat.values)).toEqual(new Set([flat.min]));
});

test("an SVG figure puts points where its axes say, and keeps markup as text", () => {
  const markup = '</text><b x="1">&\u0000';
  const series = [{ label: markup, x: [0, 1, 2], y: [1, 100, 10], color: "phase1" }];
  const figure = {
    title: markup,
    x: { label: markup, min: 0, max: 2 },
    y: { label: "y", min: 1, max: 100, log: true },
    series,
  };
  const svg = writeSvg({ title: markup, credit: "", metadata: markup, figures: [figure] });
  expect(svg).not.toMatch(/<b|&(?!#)/);
  expect(svg).not.toContain("\u0000");
  const [left, top, width, height] = /<clipPath.*?x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/
    .exec(svg)
    .slice(1)
    .map(Number);
  const points = [left, top + height, left + width / 2, top, left + width, top + height / 2];
  expect(svg).toContain(`d="M${points.join(" ")}"`);
});

test("charts share a legend only where a look means one thing", () => {
  const chart = (label) => ({
    title: "",
    x: { label: "x" },
    y: { label: "y" },
    series: [{ label, x: [0, 1], y: [0, 1], color: "text" }],
  });
  const sheet = (...labels) => writeSvg({ title: "", credit: "", metadata: "", figures: labels.map(chart) });
  expect(sheet("p, exact", "u, exact")).toContain(">p u, exact<");
  expect(sheet("HLLC, rate 0.5", "HLLC, slope -0.25")).toMatch(/>HLLC, rate 0.5<[^]*>HLLC, slope -0.25</);
});

test("a long title is broken between words, and none is lost", () => {
  const title = "Water at a thousand bars against air, with drag and heat exchange between the two";
  const lines = wrapped(title, 10, 200);
  expect(lines.join(" ")).toBe(title);
  expect(Math.max(...lines.map((line) => textWidth(line, 10)))).toBeLessThanOrEqual(200);
});

test("the tube's dots stand closer where their phase is denser", () => {
  const paths = tracerPaths([new Float64Array(2)], 0, false, Float64Array.of(3, 1));
  const count = (half) => paths[0].filter((place) => Math.floor(2 * place) === half).length;
  expect(count(0) / count(1)).toBeCloseTo(3, 0);
});

test("the curves' names stand in the order of the curves, whichever is drawn first", () => {
  const axis = { label: "x", min: 0, max: 1 };
  for (const levels of [
    [0.9, 0.91, 0.92],
    [0.12, 0.11, 0.1],
    [0.5, 0.52, 0.48],
    [1, 0.99, 0.995],
  ]) {
    const series = levels.map((y) => ({ label: "", tag: `at ${y}`, x: [0, 1], y: [y, y], color: "text" }));
    const svg = writeSvg({ title: "", credit: "", metadata: "", figures: [{ title: "", x: axis, y: axis, series }] });
    const tags = [...svg.matchAll(/ y="([\d.]+)"[^>]*>at ([\d.]+)</g)].sort((a, b) => a[1] - b[1]);
    expect(tags.map((tag) => Number(tag[2]))).toEqual(levels.toSorted((a, b) => b - a));
    expect(Math.min(tags[1][1] - tags[0][1], tags[2][1] - tags[1][1])).toBeGreaterThan(10);
  }
});
