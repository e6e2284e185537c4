#!/usr/bin/env node
// Runs every case, or those named, and rewrites their tables and figures in docs/validation.md. Needs build/bnlab.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { runnerImport } from "vite";
import { sheet } from "../verification/sheet.mjs";

const load = async (name) => (await runnerImport(join(import.meta.dirname, name))).module;
const CASES = {
  ...(await load("cases.ts")).CASES,
  ...(await load("boiling.ts")).BOILING_CASES,
  ...(await load("plane.ts")).PLANE_CASES,
  ...(await load("bodies.ts")).BODY_CASES,
  ...(await load("space.ts")).SPACE_CASES,
};
const named = process.argv.slice(2);
const docs = join(import.meta.dirname, "../../docs");

const figures = (value) => String(Number(value.toPrecision(4))).replace("-", "−");
const percent = (share) => `${share < 0 ? "−" : "+"}${Math.abs(100 * share).toFixed(1)} %`;

/** A larger difference is a miss, which the page sets in bold and must explain. */
const MISS = 0.1;

function line({ quantity, known, found, within, margin, above, below, basis }) {
  const whose = basis ? `, by ${basis}` : "";
  if (known === undefined) {
    const limit = above === undefined ? `below ${figures(below)}` : `above ${figures(above)}`;
    return `| ${quantity} | | ${Number(found.toPrecision(3))} | ${limit}${whose} |`;
  }
  const share = found / known - 1;
  const difference = Math.abs(share) > MISS ? `**${percent(share)}**` : percent(share);
  const bound = margin ? `± ${margin}` : `${Number((100 * within).toPrecision(2))} %${whose}`;
  return `| ${quantity} | ${figures(known)} | ${figures(found)} (${difference}) | ${bound} |`;
}

const table = (rows) => ["| | Known | Computed | Bound |", "|-|-:|-:|-:|", ...rows.map(line)].join("\n");

function chart({ title, x, y, curves, log }) {
  const series = curves.map(({ points, ...curve }, i) =>
    points
      ? { ...curve, color: "text", marker: "circle", width: 0 }
      : { ...curve, color: ["phase1", "phase2", "green"][i], sorted: true },
  );
  return { title, x: { label: x, log }, y: { label: y, log }, series };
}

const file = join(docs, "validation.md");
let page = readFileSync(file, "utf8");
for (const [name, run] of Object.entries(CASES)) {
  if (named.length > 0 && !named.includes(name)) continue;
  const { rows, figure } = run();
  console.error(`${name}\n${table(rows)}`);
  page = page.replace(
    new RegExp(`(<!-- ${name} -->).*?(<!-- end -->)`, "s"),
    `$1\n\n${table(rows)}\n\n![${figure.y} against ${figure.x}](validation/${name}.svg)\n\n$2`,
  );
  writeFileSync(join(docs, `validation/${name}.svg`), sheet({ title: "", figures: [chart(figure)] }));
}
writeFileSync(file, await format(page, { ...(await resolveConfig(file)), parser: "markdown" }));
