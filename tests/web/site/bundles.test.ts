// What build-wasm.sh left in dist/, checked as files.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { portable } from "../../../web/scripts/bundle.mjs";
import { renderMarkdown } from "../../../web/scripts/markdown.mjs";
import { fromRoot } from "../../../web/scripts/paths.mjs";
import { checkBudget } from "../../../web/scripts/sizes.mjs";
import { withoutUnused } from "../../../web/scripts/unused.mjs";

const read = (name) => readFileSync(fromRoot("dist", name), "utf8");
const pages = readdirSync(fromRoot("dist/site"), { recursive: true }).filter((name) =>
  /^(?!bnlab\.html).*\.html$/.test(name),
);

test("bn-lab.js is at most 700 KB gzipped, and the build refuses more", () => {
  expect(gzipSync(read("bn-lab.js")).length).toBeLessThanOrEqual(700_000);
  expect(() => checkBudget(randomBytes(701_000))).toThrow("over its budget");
});

test.each(["bn-lab.js", "bnlab.html"])("%s is ASCII, and holds the module once and every notice", (name) => {
  const text = read(name);
  expect(/[^\t\n -~]/.exec(text)).toBeNull();
  expect(text.match(/["'`][A-Za-z0-9+/]{10000}/g)).toHaveLength(1);
  for (const part of ["chart.js", "lit-html", "Emscripten", "xsimd", "musl", "Permission is hereby granted"]) {
    expect(text).toContain(part);
    expect(read("THIRD-PARTY-NOTICES.txt")).toContain(part);
  }
});

test("the notices say where Mediabunny's source is, and the search carries its libraries' licences", () => {
  for (const name of ["bn-lab.js", "THIRD-PARTY-NOTICES.txt"])
    expect(read(name)).toContain("source is at https://github.com/Vanilagy/mediabunny\n");
  expect(read("bn-lab.js")).toContain("https://mozilla.org/MPL/2.0/");
  expect(read("THIRD-PARTY-NOTICES.txt")).toContain("3.2. Distribution of Executable Form");
  expect(read("site/search.js")).toMatch(/^\/\*![^]*minisearch \d[^]*Permission is hereby granted[^]*stemmer \d/);
});

test("only the listed functions of a library are emptied, and a stale list stops the build", () => {
  const plugin = withoutUnused();
  const code = "class Chart { _eventHandler() { return 1; } _deactivateHidden() { return 2; } draw() { return 3; } }";
  const chart = runInNewContext(`new (${plugin.transform(code, "/node_modules/chart.js/chart.js")})()`);
  expect(() => chart._eventHandler()).toThrow("Chart._eventHandler is left out");
  expect([chart._deactivateHidden(), chart.draw()]).toEqual([undefined, 3]);
  expect(plugin.transform(code, "/web/src/chart.js")).toBeNull();
  expect(() => plugin.buildEnd()).toThrow("do not define: LogarithmicScale");
});

test("escaping keeps what a program means", () => {
  const code = '["α₁ 𝜌 </SCRIPT>", `<!--é-->`, /<!--[α-ω]/.test("<!--β")].join()';
  expect(portable(code)).not.toMatch(/[^ -~]|<!--|<\/script/i);
  expect(runInNewContext(portable(code))).toBe("α₁ 𝜌 </SCRIPT>,<!--é-->,true");
});

test("the site has its workbench, iframe route, course and manual", () => {
  expect(pages).toEqual(expect.arrayContaining(["index.html", "embed.html", "course/index.html", "docs/index.html"]));
});

test.each(pages)("%s loads only relative files, and its links lead somewhere", (page) => {
  const html = read(`site/${page}`);
  for (const [, tag, address] of html.matchAll(/<(a|img|link|script|iframe)\b[^>]*? (?:href|src)="([^"]*)"/g)) {
    if (tag === "a" && address.startsWith("https://")) continue;
    expect(address).not.toMatch(/^([a-z]+:|\/)/);
    const [path, anchor] = address.split("#");
    const target = join("site", path ? join(dirname(page), path) : page);
    expect(existsSync(fromRoot("dist", target)), address).toBe(true);
    if (anchor && !anchor.includes("=")) expect(read(target).includes(`id="${anchor}"`), address).toBe(true);
  }
});

// On the site a link to a missing file turns into plain text, so the pages above cannot show that it is broken.
test.each(readdirSync(fromRoot("docs")).filter((name) => name.endsWith(".md")))(
  "docs/%s links to real files",
  (name) => {
    const text = readFileSync(fromRoot("docs", name), "utf8");
    const missing = [];
    renderMarkdown(text, (address) => {
      if (!/^(https:|#)/.test(address) && !existsSync(fromRoot("docs", address.split("#")[0]))) missing.push(address);
      return address;
    });
    expect(missing).toEqual([]);
  },
);
