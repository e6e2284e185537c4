#!/usr/bin/env node
// Runs each preset in a plane, or those named, on its fine mesh, and draws docs/plane/NAME.png. Needs build/bnlab, and
// a few minutes of processor time.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { runnerImport } from "vite";

const load = async (name) => (await runnerImport(join(import.meta.dirname, name))).module;
const { bnlab, presetFile, table } = await load("../cli/bnlab.ts");
const { series } = await load("plane.ts");
const { colourAt } = await load("../../web/src/kit/plot/colours.ts");

const SHADES = 128;
/** A shock in air is this many decades fainter than a surface of water. One gas needs fewer. */
const SCHLIEREN_DECADES = 4;

/** The colour of bodies, which follows the shades. */
const SOLID = [150, 140, 125];

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([words(data.length), body, words(crc32(body))]);
}

/** With a palette. `rows` hold shades, from the top down. */
function png(rows, map) {
  const palette = Array.from({ length: SHADES }, (_, shade) => colourAt(map, shade / (SHADES - 1)));
  palette.push(SOLID);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([words(rows[0].length, rows.length), Buffer.from([8, 3, 0, 0, 0])])),
    chunk("PLTE", Buffer.from(palette.flat())),
    chunk("IDAT", deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])), { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Each cell of fluid in the grid's cell that holds its centroid. The others have NaN. */
function onGrid(name, domain, width, field) {
  const found = table(["run", name, "--cells", width, "--fields", field]);
  const spacing = (domain.x[1] - domain.x[0]) / width;
  const height = Math.round((domain.y[1] - domain.y[0]) / spacing);
  const place = (axis, k) => Math.floor((found[axis][k] - domain[axis][0]) / spacing);
  const values = Array(width * height).fill(NaN);
  found[field].forEach((value, k) => (values[place("y", k) * width + place("x", k)] = value));
  return [{ x: Array(width).fill(0), y: Array(height).fill(0), fields: { [field]: values } }];
}

function picture(name, { domain, phase2, bodies, view: { field, mirror, fineCells } }) {
  const [{ x, y, fields }] = bodies
    ? onGrid(name, domain, fineCells, field)
    : series(name, ["--cells", fineCells, "--fields", field]);
  const isSchlieren = field === "schlieren";
  const values = isSchlieren ? fields[field].map(Math.log10) : fields[field];
  const fluid = values.filter((value) => !Number.isNaN(value));
  const high = fluid.reduce((a, b) => Math.max(a, b));
  const low = isSchlieren ? high - SCHLIEREN_DECADES / (phase2 ? 1 : 1.8) : fluid.reduce((a, b) => Math.min(a, b));
  const shades = values.map((value) =>
    Number.isNaN(value) ? SHADES : Math.round((SHADES - 1) * Math.max(0, (value - low) / (high - low))),
  );
  const rows = y.map((_, j) => shades.slice(j * x.length, (j + 1) * x.length));
  console.error(`${name}: ${x.length} by ${y.length} cells, ${field} from ${low} to ${high}`);
  return png([...rows.toReversed(), ...(mirror ? rows : [])], isSchlieren ? "grey" : "sequential");
}

const folder = join(import.meta.dirname, "../../docs/plane");
const named = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
for (const name of named.length > 0 ? named : bnlab(["presets"]).stdout.match(/(?<=^ *)[a-z][a-z\d-]+(?= )/gm)) {
  const problem = presetFile(name);
  if (problem.view?.fineCells && !problem.domain.z) writeFileSync(join(folder, `${name}.png`), picture(name, problem));
}
