import { asNumber, inputError, unwrapAs } from "./core.ts";
import { asPoints } from "./exact.ts";
import type { Handles } from "./handles.ts";
import { asTwoPhases } from "./one-fluid.ts";
import type { PlaneApi, Snapshot } from "./types.ts";

export function planeApi(handles: Handles): PlaneApi {
  return {
    outlines: (problem) => unwrapAs(handles.of(problem).shapes()),
    behindShock: (problem, at, mach) =>
      unwrapAs(handles.of(problem).behindShock(asNumber("x", at?.[0]), asNumber("y", at?.[1]), asNumber("mach", mach))),
    statedSolution(problem, x, y, time) {
      const points = [asPoints("x", x), asPoints("y", y)] as const;
      return unwrapAs<Snapshot>(handles.of(problem).statedSolution(...points, asNumber("time", time))).fields;
    },
    vtk(problem, snapshot) {
      if (!snapshot?.fields) throw inputError("snapshot", "wrong-type", "must be a snapshot: { time, fields }");
      return unwrapAs(handles.of(problem).vti(asTwoPhases(snapshot.fields), asNumber("snapshot.time", snapshot.time)));
    },
  };
}
