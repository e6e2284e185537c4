// Copies the compiled module to where TypeScript imports it: node pack-module.mjs BUILD_FOLDER TARGET_FOLDER
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { runnerImport } from "vite";
import { fromRoot } from "../../web/scripts/paths.mjs";

const [from, to] = process.argv.slice(2);
mkdirSync(to, { recursive: true });
for (const name of ["bnlab.mjs", "bnlab.d.mts", "bnlab.wasm"]) copyFileSync(join(from, name), join(to, name));

/** Where a module's code begins and ends. After 8 bytes, each section is its number, its size in LEB128 and its bytes. */
function codeSection(module, at = 8) {
  const isCode = module[at++] === 10;
  let [size, shift] = [0, -7];
  do size |= (module[at] & 0x7f) << (shift += 7);
  while (module[at++] >= 0x80);
  return isCode ? [at, at + size] : codeSection(module, at + size);
}

const wasm = readFileSync(join(from, "bnlab.wasm"));
const { module: streams } = await runnerImport(fromRoot("web/src/engine/code-streams.ts"));
const { bytes, bounds } = streams.splitCode(wasm, ...codeSection(wasm));

// Base64 of the packed bytes is plain ASCII, needs no MIME type, and compresses again to nearly the same size.
// xz is a sixth smaller than the best gzip, which pays for its decoder five times. Node has no encoder, and Python has.
// The rest of the script has no checksum either, and checking one would hold up every page.
const xz = `import lzma, sys
filters = [dict(id=lzma.FILTER_LZMA2, preset=9, dict_size=1 << 20, lc=2, pb=0, nice_len=273)]
sys.stdout.buffer.write(lzma.compress(sys.stdin.buffer.read(), check=lzma.CHECK_NONE, filters=filters))`;
const packed = execFileSync("python3", ["-c", xz], { input: bytes });
writeFileSync(
  join(to, "wasm-bytes.ts"),
  `export const packed = "${packed.toString("base64")}" as string;\nexport const streamBounds = [${bounds}];\n`,
);

// The lists that C++ and TypeScript must agree on are asked of the module.
const { default: createCore } = await import(pathToFileURL(resolve(to, "bnlab.mjs")));
const core = await createCore({
  instantiateWasm: (imports, receive) => {
    WebAssembly.instantiate(wasm, imports).then(({ instance }) => receive(instance));
    return {};
  },
});
// A page needs the presets' titles as it starts, and the module would have to read every preset for them.
const titles = Object.fromEntries(core.presets().map(({ name, title }) => [name, title]));
const constants = Object.entries({ ...core.constants(), PRESET_TITLES: titles });
const declare = ([name, value]) => `export const ${name} = ${JSON.stringify(value)} as const;\n`;
writeFileSync(join(to, "constants.ts"), constants.map(declare).join(""));

const kilobytes = (bytes) => `${Math.round(bytes.length / 1000)} KB`;
console.log(`bnlab.wasm: ${kilobytes(wasm)}, ${kilobytes(packed)} packed`);
