/** The cases in three dimensions, each beside a run that makes use of its symmetry. */
import { columns, bnlab, presetFile } from "../cli/bnlab.ts";
import { type Image } from "../cli/vtk.ts";
import { crossings, largest, type Result, type Row } from "./cases.ts";
import { series, slope, sum, valueAt } from "./plane.ts";

/** The cells of a cube that lie on the ray from its corner along these steps. */
function ray({ x, fields }: Image, steps: number[], name: string) {
  const stride = sum(steps.map((step, axis) => step * x.length ** axis));
  const r = x.map((_, i) => Math.hypot(...steps.map((step) => x[step * i]))).filter((at) => at < 1);
  return { x: r, y: r.map((_, i) => fields[name][stride * i]) };
}

function explosionInBox(): Result {
  const { phase1, endTime, initial } = presetFile("explosion-3d");
  const tube = { x0: 0.4, left: initial.shapes[0].state, right: initial.state };
  const input = { domain: [0, 1.8], geometry: "spherical", phase1, endTime, initial: tube, numerics: { cells: 3600 } };
  const radial = columns(bnlab(["run", "-"], { input }).stdout);
  const [coarse, fine] = [20, 60].map((cells) => series("explosion-3d", ["--cells", cells])[0]);
  const error = ({ x, y, z, fields }: Image, name: string) => {
    const radii = z.flatMap((c) => y.flatMap((b) => x.map((a) => Math.hypot(a, b, c))));
    const known = radii.map((r) => valueAt(radial.x, radial[name], r));
    return sum(known.map((value, j) => Math.abs(fields[name][j] - value))) / sum(known);
  };
  const directions = [1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
  const radii = (name: string, level: number) =>
    directions.map((steps) => ray(fine, steps, name)).map(({ x, y }) => crossings(x, y, level).at(-1)!);
  const spread = (values: number[]) => 60 * (largest(values) - Math.min(...values));
  const [shock, contact] = [radii("p", 0.15), radii("rho", 0.24)];
  const rates = ["rho", "p"].map((name) => Math.log(error(coarse, name) / error(fine, name)) / Math.log(3));
  const rows: Row[] = [
    {
      quantity: "Radius of the shock",
      known: crossings(radial.x, radial.p, 0.15).at(-1)!,
      found: shock[0],
      within: 0.01,
    },
    { quantity: "Its spread over directions, cells", found: spread(shock), below: 1 },
    { quantity: "The contact's spread, cells", found: spread(contact), below: 1 },
    { quantity: "L1 error of ρ, %", found: 100 * error(fine, "rho"), below: 1.5 },
    { quantity: "Lesser rate of ρ and p", found: Math.min(...rates), above: 0.7 },
  ];
  const sparse = (values: number[]) => values.filter((_, j) => j % 40 === 20 && j < 2000);
  const curves = [
    { label: "Along x", ...ray(fine, [1, 0, 0], "rho") },
    { label: "Along the diagonal", ...ray(fine, [1, 1, 1], "rho") },
    { label: "Radial run", x: sparse(radial.x), y: sparse(radial.rho), points: true },
  ];
  return { rows, figure: { title: "A spherical explosion in a box", x: "r", y: "ρ", curves } };
}

function heliumSphere(): Result {
  const box = presetFile("helium-sphere");
  const [{ ball, state }, shock] = box.initial.shapes;
  const round = {
    ...box,
    view: {},
    geometry: "axisymmetric",
    domain: { x: box.domain.x, y: [0, 0.04995] },
    initial: { ...box.initial, shapes: [{ disc: { ...ball, centre: ball.centre.slice(0, 2) }, state }, shock] },
    boundaries: { bottom: "wall", top: "wall" },
  };
  const t = Array.from({ length: 21 }, (_, i) => 10 * i);
  const instants = t.map((time) => 0.006 / 415.2 + 1e-6 * time);
  const args = ["--cells", 80, "--end-time", instants[20], "--times", instants.join(), "--fields", "alpha1"];
  const [found, known] = [box, round].map((problem) => {
    const frames = series(problem, args);
    const edge = (which: number) =>
      frames.map(({ x, fields }) => 250 - 1e3 * crossings(x, fields.alpha1.slice(0, x.length), 0.5).at(which)!);
    return { upstream: edge(-1), downstream: edge(0) };
  });
  const spans = [
    ["Upstream edge", "upstream", 0, 100],
    ["Jet", "upstream", 100, 200],
    ["Downstream edge", "downstream", 70, 200],
  ] as const;
  const rows = spans.map(([name, edge, from, to]): Row => {
    const speed = (run: typeof found) => 1e3 * slope(t, run[edge], from, to);
    return { quantity: `${name}, m/s`, known: speed(known), found: speed(found), within: 0.03 };
  });
  const curves = [
    { label: "Upstream edge", x: t, y: found.upstream },
    { label: "Downstream edge", x: t, y: found.downstream },
    { label: "About an axis", x: [...t, ...t], y: [...known.upstream, ...known.downstream], points: true },
  ];
  return { rows, figure: { title: "A sphere of helium", x: "t (µs)", y: "Place on the axis (mm)", curves } };
}

export const SPACE_CASES = { explosionInBox, heliumSphere };
