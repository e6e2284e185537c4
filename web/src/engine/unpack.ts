/** Undoes cpp/toolchain/pack.mjs, with the small module of cpp/wasm/packer. */

/** Their arguments are addresses in `memory`. `streams` is that of a table of addresses. */
interface Packer {
  memory: WebAssembly.Memory;
  streamCount(): number;
  split(streams: number, begin: number, end: number): void;
  join(streams: number, begin: number, end: number): void;
  decompress(input: number, lc: number, begin: number, end: number): void;
}

export interface Layout {
  /** Those of the functions, and last the rest of the module. Each starts at `start` among the packed bytes. */
  streams: { start: number; length: number; lc: number }[];
  /** Where the functions begin and end in the module. */
  functions: number[];
}

const [pageBytes, mostStreams] = [65_536, 16];

/** With a table for the streams, and `room` bytes of its memory from the address `free` on. */
export async function startPacker(code: BufferSource, room: number) {
  const packer = (await WebAssembly.instantiate(code)).instance.exports as unknown as Packer;
  const start = pageBytes * packer.memory.grow(2 + Math.floor(room / pageBytes));
  const table = new Int32Array(packer.memory.buffer, start, mostStreams);
  return { packer, table, free: start + table.byteLength, memory: new Uint8Array(packer.memory.buffer) };
}

export async function unpack(code: BufferSource, packed: Uint8Array, layout: Layout): Promise<Uint8Array<ArrayBuffer>> {
  const [{ streams }, [begin, end]] = [layout, layout.functions];
  const [unpacked, rest] = [streams.reduce((sum, { length }) => sum + length, 0), streams[streams.length - 1].length];
  const { packer, table, free, memory } = await startPacker(code, packed.length + unpacked + end + rest);
  memory.set(packed, free);
  let at = free + packed.length;
  streams.forEach(({ start, length, lc }, k) => {
    table[k] = at;
    packer.decompress(free + start, lc, at, (at += length));
  });
  packer.join(table.byteOffset, at + begin, at + end);
  memory.copyWithin(at, at - rest, at - rest + begin);
  memory.copyWithin(at + end, at - rest + begin, at);
  return memory.slice(at, at + end + rest - begin);
}
