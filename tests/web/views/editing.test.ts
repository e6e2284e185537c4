import { describe, expect, test } from "vitest";
import { load } from "../../../web/src/engine/index.ts";
import { Draft } from "../../../web/src/session/draft.ts";
import { History } from "../../../web/src/session/history.ts";
import { addRegion, convertInitial, removeRegion } from "../../../web/src/views/editor/initial.ts";
import { getAt, locate, pathText, setAt, within } from "../../../web/src/session/json.ts";
import { nudge } from "../../../web/src/views/editor/nudge.ts";
import { readList, readNumber, writeNumber } from "../../../web/src/kit/typed-number.ts";

describe("numbers as people type them", () => {
  test.each([
    ["1e5", 1e5],
    [" +1.5E-3 ", 0.0015],
    ["1,4", 1.4],
    ["0,125", 0.125],
    [",5", 0.5],
    ["5.", 5],
    ["1234,567", 1234.567],
    ["100.000", 100],
    ["\u221219.59741", -19.59741],
    ["\u2013 2", -2],
    ["1e\u22129", 1e-9],
    ["1,013e5", 101300],
    ["1.0D+05", 1e5],
    ["1,000,000", 1e6],
    ["1.000.000", 1e6],
    ["101,325.5", 101325.5],
    ["101.325,5", 101325.5],
    ["101\u202f325", 101325],
    ["1 000,25", 1000.25],
    ["100\u2019000", 1e5],
    ["6\u00d710\u2078", 6e8],
    ["2,5 x 10^-3", 0.0025],
    ["10\u207b\u2076", 1e-6],
    ["-10^{5}", -1e5],
    ["5/3", 5 / 3],
    ["\u00bd", 0.5],
    ["\uff11\uff0e\uff14\u200b", 1.4],
  ])("%s is %d", (text, value) => expect(readNumber(text)).toEqual({ kind: "number", value }));

  test("a comma before three digits is asked about", () => {
    expect(readNumber("100,000")).toEqual({ kind: "ambiguous", choices: [100000, 100] });
    expect(readNumber("-1,667")).toEqual({ kind: "ambiguous", choices: [-1667, -1.667] });
  });

  test.each(["1 4", "1,2,3", "1.2.3", "1e", "e5", "-", "--1", "0x10", "NaN", "Infinity", "1e5 Pa", "2\u00b2", "1/2/3"])(
    "%s is refused",
    (text) => expect(readNumber(text).kind).toBe("invalid"),
  );

  test.each(["1e999", "1e-999", "1/0"])("%s is out of range", (text) =>
    expect(readNumber(text).message).toMatch(/Too large or too small/),
  );

  test("what is shown reads back exactly", () => {
    for (const value of [0, 0.1 + 0.2, -1e5, 101325, 6e8, 1e-9, 5e-324, 1.7976931348623157e308, 1 / 3])
      expect(readNumber(writeNumber(value))).toEqual({ kind: "number", value });
    expect([1e5, 101325, 0.007, 2.5e-4].map(writeNumber)).toEqual(["1e5", "101325", "0.007", "2.5e-4"]);
  });
});

test("a dragged value takes round steps and stays inside its bounds", () => {
  expect(nudge(1.4, 3)).toBe(1.7);
  expect(nudge(1e5, -2)).toBe(8e4);
  expect(nudge(-19.59741, 0)).toBe(-19.59741);
  expect(nudge(0, -1, {}, 300)).toBe(-10);
  expect(nudge(1, -500, { min: 0 })).toBe(0.1);
  expect(nudge(0.5, 500, { min: 0, max: 1 })).toBe(0.99);
  expect(nudge(1e-9, -1, { min: 0, max: 1 })).toBe(1e-9);
  expect(nudge(5, -9, { min: 1, integer: true })).toBe(1);
});

test("a gesture undoes as one step, and a new edit forgets what was undone", () => {
  const history = new History(0, 3);
  [1, 2, 3].forEach((value) => history.push(value, "drag"));
  history.endGesture();
  history.push(4, "drag");
  expect([history.undo(), history.undo(), history.undo(), history.redo()]).toEqual([3, 0, 0, 3]);
  [5, 6, 7, 8].forEach((value) => history.push(value));
  expect(history.canRedo).toBe(false);
  expect([1, 2, 3, 4].map(() => history.undo())).toEqual([7, 6, 5, 5]);
});

test("paths change a copy", () => {
  const original = { initial: { regions: [{ p1: 1 }, { p1: 2 }] } };
  const path = ["initial", "regions", 1, "p1"];
  expect(getAt(setAt(original, path, 3), path)).toBe(3);
  expect(getAt(original, path)).toBe(2);
  expect(setAt(original, path, undefined).initial.regions).toEqual([{ p1: 1 }, {}]);
  expect(setAt({ domain: [0, 1] }, ["domain", 0], undefined)).toEqual({ domain: [null, 1] });
  expect(setAt({ left: "wall" }, ["left", "fixed", "p1"], 1)).toEqual({ left: { fixed: { p1: 1 } } });
  expect(pathText(path)).toBe("initial.regions[1].p1");
  expect([within("domain[0]", "domain"), within("phase1.eos.qPrime", "phase1.eos.q")]).toEqual([true, false]);
});

test("lists are read with any separator, and a bad entry is named", () => {
  for (const text of ["0, 0.5, 1e3", "0,0.5,1e3", "[0, 0.5, 1e3]", "0;0,5;1000", "0\r\n0,5\r\n1e3\r\n", "0\t.5 1000,"])
    expect(readList(text)).toEqual({ values: [0, 0.5, 1000] });
  expect(readList("1 two 3").fault).toMatch(/Entry 2.*two.*not a number/);
  expect(readList("1; 100,000").fault).toMatch(/Entry 2.*100000 or 100/);
});

test("a fault is found in the text by its line or by its path", () => {
  const text = '{\n  "regions": [{ "p1": 1 }, { "p1": -2 }],\n  "x": ?\n}';
  expect(text.slice(locate(text, { path: "regions[1].p1" }))).toMatch(/^"p1": -2/);
  expect(text[locate(text, { path: "", line: 3, column: 8 })]).toBe("?");
});

describe("a draft, against the module's validation", async () => {
  const lab = await load();
  test("laid-out JSON is the same document", () => {
    const value = {
      title: 'a "b"\n'.repeat(9),
      domain: [0, 1],
      sources: {},
      initial: { regions: [{ p1: 1, u1: -2 }] },
    };
    expect(JSON.parse(lab.format(value))).toEqual(value);
    expect(lab.format(value)).toContain('\n  "initial": { "regions": [{ "p1": 1, "u1": -2 }] }\n');
  });

  const open = () => {
    const target = {
      lab,
      problem: lab.preset("chs-1"),
      show(input) {
        const validation = lab.validate(input);
        target.problem = validation.problem ?? target.problem;
        return validation;
      },
    };
    return { target, draft: new Draft(target) };
  };
  const rho = ["initial", "left", "rho1"];

  test("keeps a faulty value, and the last valid problem on show", () => {
    const { target, draft } = open();
    const before = target.problem.initial;
    draft.set(rho, -1);
    draft.set(["endTime"], 0.01);
    expect(draft.issues.map(({ path }) => path)).toEqual(["initial.left.rho1"]);
    expect([draft.get(rho), target.problem.initial]).toEqual([-1, before]);
    draft.set(rho, 2);
    expect([target.problem.initial.left.rho1, target.problem.endTime]).toEqual([2, 0.01]);
  });

  test("undo brings back broken JSON, and work that a preset replaced", () => {
    const { target, draft } = open();
    draft.setText("{ broken");
    target.problem = lab.preset("chs-2");
    draft.follow([]);
    expect(draft.issues).toEqual([]);
    draft.undo();
    expect([draft.text, draft.textIsFaulty]).toEqual(["{ broken", true]);
    draft.undo();
    expect(target.problem).toEqual(lab.preset("chs-1"));
  });

  test("every tube stays valid whichever way its initial state is given", () => {
    for (const { name } of lab.presets().filter(({ dimensions }) => dimensions === 1)) {
      const problem = lab.preset(name);
      const faults = (initial) => lab.validate({ ...problem, initial }).issues;
      for (const kind of ["jump", "regions", "profile"])
        expect(faults(convertInitial(problem.initial, kind, problem.domain)), `${name} as ${kind}`).toEqual([]);
      const { regions } = convertInitial(problem.initial, "regions", problem.domain);
      const three = addRegion(regions, problem.domain);
      expect(faults({ regions: three }), name).toEqual([]);
      expect(removeRegion(three, 2)).toEqual(regions);
    }
  });
});
