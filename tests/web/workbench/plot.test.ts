import { describe, expect, test } from "vitest";
import { DERIVED, FIELDS } from "../../../web/src/engine/types.ts";
import { resolveAxis } from "../../../web/src/kit/plot/axes.ts";
import { thin, trace } from "../../../web/src/kit/plot/trace.ts";
import { alongCut } from "../../../web/src/views/profiles/cut.ts";
import { pageOptions } from "../../../web/src/session/page-options.ts";
import { profileFigures } from "../../../web/src/views/profiles/figures.ts";
import { lab, seek, sessionOf } from "./lab.ts";

const axisOf = (y, log = false) => resolveAxis({ y: { label: "", log }, series: [{ x: y, y }] }, "y", 220);

describe("thinning", () => {
  test("keeps the lowest and the highest point of every pixel column, in order", () => {
    let seed = 7;
    const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    const x = Float64Array.from({ length: 100_000 }, (_, i) => i / 100_000);
    const y = x.map(() => random() ** -2 * (random() - 0.5));
    const px = (value) => 500 * value;
    const kept = thin({ x, y, sorted: true }, px, 0, 500);
    const extremes = (indices) => {
      const columns = Array.from({ length: 500 }, () => [Infinity, -Infinity]);
      for (const i of indices) {
        const [low, high] = columns[Math.floor(px(x[i]))];
        columns[Math.floor(px(x[i]))] = [Math.min(low, y[i]), Math.max(high, y[i])];
      }
      return columns;
    };
    expect(extremes(kept)).toEqual(extremes(x.keys()));
    expect(kept.length).toBeLessThanOrEqual(4 * 500);
    expect(kept.every((index, i) => i === 0 || index > kept[i - 1])).toBe(true);
  });

  test("leaves a gap where a value is missing, even within a pixel", () => {
    const series = { x: [0, 0.1, 0.2, 0.3, 0.4], y: [1, 2, NaN, 3, 4], sorted: true };
    const strokes = trace(
      series,
      (x) => x,
      (y) => y,
      0,
      1,
    );
    expect(strokes.map(({ points }) => points)).toEqual([
      [0, 1, 0.1, 2],
      [0.3, 3, 0.4, 4],
    ]);
  });
});

describe("axes", () => {
  test.each([
    [
      [0, 1],
      ["0", "0.2", "0.4", "0.6", "0.8", "1"],
    ],
    [
      [1e5, 1e5 + 1e-11],
      ["90000", "95000", "100000", "105000", "110000"],
    ],
    [
      [-1e9, 1e9],
      ["−1e9", "−5e8", "0", "5e8", "1e9"],
    ],
  ])("label %j plainly", (values, labels) => {
    expect(axisOf(values).ticks.map(({ label }) => label)).toEqual(labels);
  });

  test("have distinct ticks over every span", () => {
    for (let exponent = -6; exponent <= 12; exponent += 0.37) {
      for (const log of [false, true]) {
        const labels = axisOf([3, 3 + 10 ** exponent], log).ticks.map(({ label }) => label);
        expect(labels.length, `${exponent} ${log}`).toBeGreaterThanOrEqual(2);
        expect(new Set(labels).size).toBe(labels.length);
      }
    }
  });
});

describe("profiles", () => {
  test.each(["chs-1", "chs-2", "chs-3", "chs-4", "chs-5"])("of %s stay inside axes that hold still", async (name) => {
    const session = sessionOf(name, { cells: 400 });
    await session.runs[0].fetchPreview();
    const axes = new Set();
    for (let k = 0; k <= 20; k++) {
      await seek(session, (k / 20) * session.problem.endTime);
      const figures = profileFigures(session);
      axes.add(JSON.stringify(figures.map(({ y }) => y)));
      for (const { series, y: axis } of figures) {
        const plain = series.flatMap(({ y, faded }) =>
          Array.from(y).filter((value, i) => !faded?.[i] && !Number.isNaN(value)),
        );
        expect(Math.min(...plain)).toBeGreaterThanOrEqual(axis.min);
        expect(Math.max(...plain)).toBeLessThanOrEqual(axis.max);
      }
    }
    expect(axes.size).toBe(1);
  });

  test.each(lab.presets().flatMap(({ name, dimensions }) => (dimensions === 1 ? name : [])))(
    "of %s have a gap only where a phase is absent",
    async (name) => {
      const session = sessionOf(name, { cells: 50 });
      session.options.of(pageOptions).set({ fields: [...FIELDS, ...DERIVED] });
      session.need({}, { derived: DERIVED });
      const { alpha1 } = (await seek(session, session.problem.endTime / 3)).fields;
      const absentAt = (name) => (/^alpha/.test(name) ? [] : ({ 1: [0], 2: [1], h: [0, 1] }[name.at(-1)] ?? []));
      const figures = profileFigures(session);
      expect(figures.length).toBeGreaterThanOrEqual(6);
      for (const { title, series, y: axis } of figures) {
        const computed = series.filter(({ run }) => run === 0);
        expect(computed.length, title).toBeGreaterThan(0);
        expect([axis.min, axis.max].every(Number.isFinite), title).toBe(true);
        for (const { name, y } of computed)
          expect(Array.from(y, Number.isFinite), name).toEqual(Array.from(alpha1, (a) => !absentAt(name).includes(a)));
      }
    },
  );

  test("fade a scarce phase, which does not set the axis", async () => {
    const left = { alpha1: 0.5, rho1: 1, u1: 0, p1: 1, rho2: 2, u2: 0, p2: 1 };
    const right = { ...left, alpha1: 1e-8, rho1: 500 };
    const session = sessionOf({ ...lab.preset("chs-1"), initial: { x0: 0, left, right } });
    await seek(session, 0);
    const { series, y } = profileFigures(session).find(({ title }) => title === "Density");
    expect(y.max).toBeLessThan(3);
    const rho1 = series.find(({ run }) => run === 0);
    expect(Array.from(rho1.faded)).toEqual(Array.from(rho1.x, (x) => Number(x > 0)));
  });

  test("along a cut take nothing from cells in which the phase is absent", () => {
    const plane = { domain: { x: [0, 2], y: [0, 2] }, phase2: {} };
    const halves = (below, above) => Float64Array.of(below, below, above, above);
    const fields = { ...Object.fromEntries(FIELDS.map((name) => [name, halves(1, 7)])), alpha1: halves(0, 1) };
    const centres = Float64Array.of(0.5, 1.5);
    const cut = { from: [0, 1], to: [2, 1], range: [0, 2] };
    const { alpha1, rho1, rho2 } = alongCut(lab, plane, { x: centres, y: centres, fields }, cut).fields;
    expect([alpha1[0], rho1[0], rho2[0]]).toEqual([0.5, 7, 1]);
  });

  test("of a probe begin when the phase arrives, and its file has every reading", async () => {
    const [left, right] = [
      { alpha1: 1, rho1: 3 },
      { alpha1: 0, rho2: 2 },
    ].map((own) => ({ ...own, u: 1, p: 1 }));
    const initial = { x0: 0, left, right };
    const session = sessionOf({ ...lab.preset("chs-1"), initial, probes: [{ x: 0.1 }], numerics: {} });
    await seek(session, 0.15);
    const [[drawn], [whole]] = await Promise.all(
      [[0, 1], undefined].map((times) => session.runs[0].history("rho1", times)),
    );
    expect([drawn.y[0], drawn.y.at(-1)]).toEqual([NaN, expect.closeTo(3, 6)]);
    expect(whole.y.every(Number.isFinite)).toBe(true);
  });

  test("subtract the exact solution cell by cell", async () => {
    const session = sessionOf("chs-1");
    session.options.of(pageOptions).set({ exact: "difference", fields: ["p2"] });
    session.need({}, { exact: true });
    const { x, fields } = await seek(session, 0.1);
    const exact = lab.exact("chs-1").sample(x, 0.1);
    expect(profileFigures(session)[0].series[0].y).toEqual(fields.p2.map((p, i) => p - exact.p2[i]));
  });
});
