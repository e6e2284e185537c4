// Packs a WebAssembly module for web/src/engine/unpack.ts: its functions are dealt to streams, and LZMA packs each.
import { execFileSync } from "node:child_process";
import { runnerImport } from "vite";
import { fromRoot } from "../../web/scripts/paths.mjs";

const { startPacker, unpack } = (await runnerImport(fromRoot("web/src/engine/unpack.ts"))).module;

/** A number in LEB128, and where it ends. */
function numberAt(bytes, at) {
  let [value, shift] = [0, -7];
  do value |= (bytes[at] & 0x7f) << (shift += 7);
  while (bytes[at++] >= 0x80);
  return [value, at];
}

/** Where they begin and end. After 8 bytes, each section is its number, its size and its bytes. That of the code counts its functions first. */
function functionsOf(module, at = 8) {
  const [size, start] = numberAt(module, at + 1);
  return module[at] === 10 ? [numberAt(module, start)[1], start + size] : functionsOf(module, start + size);
}

async function split(code, functions) {
  const room = 2 * functions.length + 64;
  const { packer, table, free, memory } = await startPacker(code, 17 * room);
  memory.set(functions, free);
  const starts = Array.from({ length: packer.streamCount() }, (_, k) => free + (k + 1) * room);
  table.set(starts);
  packer.split(table.byteOffset, free, free + functions.length);
  return starts.map((start, k) => memory.subarray(start, table[k]));
}

// Node has no encoder, and Python has. It writes the best lc, and then the packed bytes.
const lzma = `import lzma, sys
data = sys.stdin.buffer.read()
options = lambda lc: [dict(id=lzma.FILTER_LZMA1, preset=9, dict_size=1 << 20, lc=lc, lp=0, pb=0, nice_len=273)]
packed = (bytes([lc]) + lzma.compress(data, lzma.FORMAT_RAW, filters=options(lc)) for lc in range(5))
sys.stdout.buffer.write(min(packed, key=len))`;

/** `code` is packer.wasm. Unpacking checks nothing, so the round trip is checked here. */
export async function pack(code, module) {
  const [begin, end] = functionsOf(module);
  const rest = Buffer.concat([module.subarray(0, begin), module.subarray(end)]);
  const layout = { streams: [], functions: [begin, end] };
  let packed = Buffer.alloc(0);
  for (const input of [...(await split(code, module.subarray(begin, end))), rest]) {
    const output = execFileSync("python3", ["-c", lzma], { input });
    layout.streams.push({ start: packed.length, length: input.length, lc: output[0] });
    packed = Buffer.concat([packed, output.subarray(1)]);
  }
  if (!module.equals(await unpack(code, packed, layout)))
    throw new Error("The packed module does not unpack to itself");
  return { packed, layout };
}
