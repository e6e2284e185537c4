import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { joinCode, splitCode } from "../../web/src/engine/code-streams.ts";

test("the operands of each kind are gathered behind the opcodes", () => {
  // local.get 1; f64.load align=3 offset=300; local.set 2; i32.const 5; local.get 4
  const code = [0x20, 1, 0x2b, 3, 0xac, 2, 0x21, 2, 0x41, 5, 0x20, 4];
  const { bytes } = splitCode(Uint8Array.of(99, ...code, 98), 1, 1 + code.length);
  expect([...bytes]).toEqual([99, 0x20, 0x2b, 3, 0x21, 0x41, 0x20, 1, 4, 2, 5, 0xac, 2, 98]);
});

test.each([
  ["the module", readFileSync(new URL("../../web/generated/bnlab.wasm", import.meta.url))],
  ["noise", createHash("shake128", { outputLength: 100_000 }).update("seed").digest()],
])("joining undoes the splitting of %s", (_, original) => {
  const { bytes, bounds } = splitCode(original, 8, original.length - 8);
  expect(original.equals(bytes)).toBe(false);
  expect(original.equals(joinCode(bytes, bounds))).toBe(true);
});
