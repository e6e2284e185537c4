// When the views' options, and a pinned run, end.
import { describe, expect, test } from "vitest";
import { cutOptions } from "../../../web/src/kit/plane/cut.ts";
import { zoomOptions } from "../../../web/src/kit/zoom.ts";
import "../../../web/src/views/index.ts";
import { mapOptions } from "../../../web/src/views/map/options.ts";
import { sessionOf } from "./lab.ts";

describe("an option", () => {
  const kept = { profiles: { markers: true }, xt: { gradient: true } };
  const ofProblem = { waves: { solution: 1 }, regimes: { xRange: [0, 1] }, probes: { field: "u1" } };
  const all = { ...ofProblem, profiles: { markers: true, zoom: [0, 0.1] }, xt: { gradient: true, at: [0.2] } };

  test("from a link outlives an edit but not its problem, though its view was never opened", () => {
    const session = sessionOf("chs-1");
    session.options.restore({ ...all, inspector: { at: [0.2] } });
    session.setNumerics({ cells: 50 });
    session.setProblem({ ...session.problem, endTime: 0.1 });
    session.setProblem({ ...session.problem, title: "Mine" });
    expect(session.options.save()).toEqual({ ...all, inspector: { at: [0.2] } });
    session.setProblem({ ...session.problem, domain: [-5, 5] });
    expect(session.options.save()).toEqual({ ...kept, ...ofProblem });
    session.setProblem("chs-2");
    expect(session.options.save()).toEqual(kept);
  });

  test("ends with a problem that has no title, too", () => {
    const untitled = (name) => ({ ...sessionOf(name).problem, title: undefined });
    const session = sessionOf(untitled("chs-1"));
    session.options.restore(all);
    session.setProblem(untitled("chs-2"));
    expect(session.options.save()).toEqual(kept);
  });

  test("ends with the option that it depends on", () => {
    const session = sessionOf("explosion", { cells: 10 });
    const [map, profiles, cut] = [mapOptions, zoomOptions, cutOptions].map((set) => session.options.of(set));
    map.set({ field: "p", range: [1, 2] });
    map.set({ field: "p", arrows: [1] });
    expect(map.value.range).toEqual([1, 2]);
    map.set({ field: "rho" });
    expect(map.value.range).toEqual([]);

    map.set({ range: [1, 2] });
    profiles.set({ zoom: [0, 0.5] });
    session.setProblem({ ...session.problem, parameters: { radius: 0.3 } });
    expect([map.value.range, profiles.value.zoom]).toEqual([[], [0, 0.5]]);
    cut.set({ cut: [0, -1, 0, 1] });
    expect(profiles.value.zoom).toBeUndefined();
  });

  test("of the wrong type is left at its default", () => {
    const { options } = sessionOf("chs-1");
    options.restore({ profiles: { zoom: ["a", "b"], log: 1, markers: true }, inspector: { quantity: "q" }, xt: 3 });
    expect(options.save()).toEqual({ profiles: { markers: true } });
  });
});

test("a pinned run outlives any edit, and ends with a problem that has other axes", () => {
  const session = sessionOf("chs-1");
  session.pin();
  session.setProblem({ ...session.problem, domain: [-1, 1] });
  expect(session.runs).toHaveLength(2);
  session.setProblem("water-air");
  expect(session.runs).toHaveLength(1);
});
