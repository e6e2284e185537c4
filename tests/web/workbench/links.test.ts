import { describe, expect, onTestFinished, test } from "vitest";
import { fromFragment, linkLimit, pack, toFragment, unpack } from "../../../web/src/session/link.ts";
import { isHeavy, openSession } from "../../../web/src/session/open.ts";
import { pageOptions } from "../../../web/src/session/page-options.ts";
import { settingsOf } from "../../../web/src/session/settings.ts";
import { parseSliders, sliderSteps, stepOfValue, valueAtStep, withValue } from "../../../web/src/session/sliders.ts";
import { profileOptions } from "../../../web/src/views/profiles/options.ts";
import { engine, lab, seek, sessionOf } from "./lab.ts";

async function open(fragment) {
  const opened = await openSession(engine, fromFragment(fragment));
  onTestFinished(() => opened.session.dispose());
  return opened;
}

const linkOf = async (session) => toFragment(await settingsOf(session));

describe("a link", () => {
  test("is plain text for a preset", async () => {
    const session = sessionOf("chs-2", { cells: 400 });
    session.setComparisons([{ scheme: "rusanov" }]);
    session.options.of(pageOptions).set({ fields: ["p1", "p2"] });
    expect(await linkOf(session)).toBe("v=2&problem=chs-2&cells=400&schemes=relaxation,rusanov&fields=p1,p2");
  });

  test("of version 1 keeps the numerics that its preset had, and one of today keeps today's", async () => {
    const { session: kept } = await open("v=1&problem=water-air&cells=50");
    expect(kept.problem).toMatchObject({
      sources: { traces: "free" },
      numerics: { scheme: "relaxation", order: 1, cells: 50 },
    });
    expect(kept.title).toBe(lab.preset("water-air").title);
    expect((await open(await linkOf(kept))).session.problem).toEqual(kept.problem);

    expect(await linkOf(sessionOf("water-air"))).toBe("v=2&problem=water-air");
    for (const link of ["v=2&problem=water-air", "problem=water-air"]) {
      expect((await open(link)).session.problem).toEqual(lab.preset("water-air"));
    }
  });

  test("of version 1 keeps its CFL number at second order", async () => {
    const saved = await pack({ runs: [{ scheme: "hllc", order: 2 }] });
    const cflsOf = async (link) => (await open(link)).session.runs.map(({ problem }) => problem.numerics.cfl);
    expect(await cflsOf("v=1&problem=chs-1&order=2")).toEqual([0.45]);
    expect(await cflsOf(`v=1&problem=chs-1&saved=${saved}`)).toEqual([0.45, 0.45]);
    expect(await cflsOf(`v=2&problem=chs-1&saved=${saved}`)).toEqual([0.45, 0.9]);
  });

  test("restores the problem, the runs, the time and the options", async () => {
    const session = sessionOf("chs-1", { cfl: 0.3 });
    session.pin();
    session.setProblem({ ...session.problem, title: "<b>é & #</b>", endTime: 0.1 });
    session.setComparisons([...session.comparisons, { scheme: "rusanov", cells: 77 }]);
    session.options.of(profileOptions).set({ markers: true, log: true });
    session.options.of(pageOptions).set({ exact: "difference", tab: "xt" });
    Object.assign(session.playback, { speed: Infinity, loop: true });
    await seek(session, 0.1 / 3);

    const { session: copy, faults } = await open(await linkOf(session));
    expect(faults).toEqual([]);
    expect(copy.runs.map(({ problem }) => problem)).toEqual(session.runs.map(({ problem }) => problem));
    expect(copy.options.save()).toEqual(session.options.save());
    expect([copy.time, copy.playback.speed, copy.playback.loop]).toEqual([0.1 / 3, Infinity, true]);
  });

  test("is refused when cut short or changed anywhere", async () => {
    const value = { problem: lab.preset("chs-1") };
    const text = await pack(value);
    expect(await unpack(text)).toEqual(value);
    for (let at = 1; at < text.length - 8; at += 17) {
      await expect(unpack(text.slice(0, at))).rejects.toThrow(/damaged/);
      await expect(unpack(text.slice(0, at) + (text[at] === "A" ? "B" : "A") + text.slice(at + 1))).rejects.toThrow(
        /damaged/,
      );
    }
  });

  test("is refused past its limits, and when it is of a later version", async () => {
    await expect(unpack(await pack("0".repeat(linkLimit.unpackedBytes)))).rejects.toThrow(/more than 2 MB/);
    expect(() => fromFragment("a".repeat(linkLimit.characters + 1))).toThrow(/longer than/);
    await expect(open("v=3&problem=chs-1")).rejects.toThrow(/later release/);
  });

  test("keeps what is right and names what is wrong", async () => {
    const { session, faults } = await open("problem=chs-2&cells=many&schemes=roe&fields=p1&speed=0&time=9&order=3");
    expect(faults.map(({ key }) => key).sort()).toEqual(["cells", "order", "schemes", "speed", "time"]);
    expect(session.problem).toEqual(lab.preset("chs-2"));
    expect(session.options.save()).toEqual({ page: { fields: ["p1"] } });
  });

  test.each([{ runs: 3 }, { runs: [null] }, { runs: [{ pinned: {} }] }, { runs: [{ cells: "x" }] }, { numerics: [] }])(
    "with the malformed part %j still opens",
    async (saved) => {
      const { session, faults } = await open(`saved=${await pack(saved)}`);
      expect([faults[0].key, session.runs.length]).toEqual(["saved", 1]);
    },
  );

  test.each([
    ["cells=20000&autoplay", false],
    ["cells=100000", false],
    ["cells=100000&autoplay", true],
    ["cells=100000&time=end", true],
    ["cells=100000&tab=xt", true],
    ["cells=1000000", true],
  ])("%s waits for a click: %s", async (fragment, heavy) => {
    expect(isHeavy((await open(fragment)).session, fromFragment(fragment))).toBe(heavy);
  });
});

describe("sliders", () => {
  test("move every path they name, and nothing else", () => {
    const [both, cells] = parseSliders("left.alpha1+right.alpha1 0.1..0.9 Volume fraction; cells 50..3200 log;");
    expect([both.label, cells.label, cells.log]).toEqual(["Volume fraction", "cells", true]);
    const problem = lab.preset("chs-1");
    const expected = structuredClone(problem);
    expected.initial.left.alpha1 = expected.initial.right.alpha1 = 0.5;
    expected.numerics.cells = 400;
    expect(withValue(cells, withValue(both, problem, valueAtStep(both, 50)), valueAtStep(cells, 50))).toEqual(expected);
  });

  test.each(["left.u1 -3..7", "left.p1 1e5..1e9 log", "x0 0.001..0.002"])(
    "%s finds each step again from its value",
    (text) => {
      const [slider] = parseSliders(text);
      for (let step = 0; step <= sliderSteps; step++) expect(stepOfValue(slider, valueAtStep(slider, step))).toBe(step);
    },
  );

  test.each(["left.p1", "left.p1 2..1", "left.p1 0..1 log", "left.p1 ..1"])("refuse %s", (text) => {
    expect(() => parseSliders(text)).toThrow(/min\.\.max/);
  });

  test("reach only into the problem", () => {
    const [slider] = parseSliders("constructor.prototype.x 0..1");
    expect(() => withValue(slider, lab.preset("chs-1"), 1)).toThrow(/has no/);
  });
});
