// The build checks that the module itself unpacks. Here the same is asked of bytes that are no instructions at all.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { pack } from "../../cpp/toolchain/pack.mjs";
import { packer } from "../../web/generated/wasm-bytes.ts";
import { unpack } from "../../web/src/engine/unpack.ts";

const noise = (length, seed) => createHash("shake128", { outputLength: length }).update(String(seed)).digest();
const leb = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb(value >> 7)]);
const sized = (bytes) => [...leb(bytes.length), ...bytes];

test("functions of noise, of every size, unpack to themselves", async () => {
  const bodies = [0, 1, 126, 127, 16_382, 16_383, ...noise(200, 0)].map((size, k) => noise(size + 1, k % 150));
  const code = sized([...leb(bodies.length), ...bodies.flatMap(sized)]);
  const module = Buffer.from([...noise(8, 1), 1, ...sized(noise(300, 2)), 10, ...code, ...Buffer.alloc(5000, "abc")]);
  const bytes = Buffer.from(packer, "base64");
  const { packed, layout } = await pack(bytes, module);
  expect(module.equals(await unpack(bytes, packed, layout))).toBe(true);
});
