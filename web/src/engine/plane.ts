import { asNumber, inputError, unwrapAs } from "./core.ts";
import { asPoints } from "./exact.ts";
import type { Handles } from "./handles.ts";
import { asTwoPhases } from "./one-fluid.ts";
import type { PlaneApi, Snapshot } from "./types.ts";

export function planeApi(handles: Handles): PlaneApi {
  return {
    setMesh(file, bytes) {
      if (bytes !== undefined && !ArrayBuffer.isView(bytes))
        throw inputError("bytes", "wrong-type", "must be a Uint8Array");
      // A copy, since a problem may have to be read again.
      handles.setMesh(String(file), bytes && new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice());
    },
    polygons: (problem) => unwrapAs(handles.of(problem).polygons()),
    outlines: (problem) => unwrapAs(handles.of(problem).shapes()),
    behindShock(problem, at, mach) {
      const point = ["x", "y", "z"].slice(0, at?.length > 2 ? 3 : 2).map((name, k) => asNumber(name, at?.[k]));
      return unwrapAs(handles.of(problem).behindShock(point, asNumber("mach", mach)));
    },
    statedSolution(problem, x, y, time, z = []) {
      const points = [asPoints("x", x), asPoints("y", y), asPoints("z", z)] as const;
      return unwrapAs<Snapshot>(handles.of(problem).statedSolution(...points, asNumber("time", time))).fields;
    },
    vtk(problem, snapshot) {
      if (!snapshot?.fields) throw inputError("snapshot", "wrong-type", "must be a snapshot: { time, fields }");
      return unwrapAs(handles.of(problem).vtk(asTwoPhases(snapshot.fields), asNumber("snapshot.time", snapshot.time)));
    },
  };
}
