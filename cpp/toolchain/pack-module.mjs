// Copies the compiled module to where TypeScript imports it: node pack-module.mjs BUILD_FOLDER TARGET_FOLDER
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { pack } from "./pack.mjs";

const [from, to] = process.argv.slice(2);
mkdirSync(to, { recursive: true });
for (const name of ["bnlab.mjs", "bnlab.d.mts", "bnlab.wasm"]) copyFileSync(join(from, name), join(to, name));

const [wasm, packer] = ["bnlab.wasm", "packer.wasm"].map((name) => readFileSync(join(from, name)));
const { packed, layout } = await pack(packer, wasm);

// Base64 is plain ASCII, needs no MIME type, and compresses again to nearly the same size.
const asText = ([name, bytes]) => `export const ${name} = "${bytes.toString("base64")}" as string;\n`;
const texts = Object.entries({ packer, packed }).map(asText);
writeFileSync(join(to, "wasm-bytes.ts"), `${texts.join("")}export const layout = ${JSON.stringify(layout)};\n`);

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
