/**
 * Sorts the bytes of a module's code by what they mean, since xz packs like with like a tenth smaller. Each byte is dealt
 * to a stream that the bytes before it choose. So joining undoes it exactly, even where an instruction is misread.
 */

// What the next byte is. The state `LITERAL + n` is a byte of a floating-point number or vector, with n more to follow.
const [OPCODE, VECTOR_OPCODE, INDEX, ALIGNMENT, LOCAL_READ, LOCAL_WRITTEN, INTEGER, LONG, OFFSET, LITERAL] =
  Array(10).keys();
const STATES = LITERAL + 16;

/** The states up to `ALIGNMENT` share the first stream, and the bytes of a literal the last. */
const streamOf = (state: number): number => Math.max(0, Math.min(state, LITERAL) - ALIGNMENT);

/** The opcodes are those of the WebAssembly specification's binary format. */
function afterOpcode(opcode: number): number {
  if (opcode === 0x20) return LOCAL_READ;
  if (opcode === 0x21 || opcode === 0x22) return LOCAL_WRITTEN;
  if (opcode >= 0x28 && opcode <= 0x3e) return ALIGNMENT; // loads and stores
  if (opcode === 0x41) return INTEGER;
  if (opcode === 0x42) return LONG;
  if (opcode === 0x44) return LITERAL + 7;
  if (opcode === 0xfd) return VECTOR_OPCODE;
  // Blocks, exceptions, branches, calls and globals
  return [2, 3, 4, 6, 7, 9, 0x0c, 0x0d, 0x10, 0x11, 0x18, 0x23, 0x24].includes(opcode) ? INDEX : OPCODE;
}

function afterVectorOpcode(opcode: number): number {
  if (opcode <= 0x0b || (opcode >= 0x54 && opcode <= 0x5d)) return ALIGNMENT; // loads and stores
  if (opcode <= 0x0d) return LITERAL + 15; // constants and shuffles
  return opcode >= 0x80 || (opcode >= 0x15 && opcode <= 0x22) ? INDEX : OPCODE; // a second byte, or a lane
}

function stateAfter(state: number, byte: number): number {
  if (state === OPCODE) return afterOpcode(byte);
  if (state === VECTOR_OPCODE) return afterVectorOpcode(byte);
  if (state === ALIGNMENT) return OFFSET;
  if (state >= LITERAL) return state > LITERAL ? state - 1 : OPCODE;
  return byte >= 0x80 ? state : OPCODE; // An integer goes on while the top bit is set.
}

/** Deals out the bytes from `begin` to `end`, and leaves the rest. `bounds` are where the streams begin and end. */
export function splitCode(module: Uint8Array, begin: number, end: number): { bytes: Uint8Array; bounds: number[] } {
  const streams = Array.from({ length: streamOf(LITERAL) + 1 }, (): number[] => []);
  let state = OPCODE;
  for (const byte of module.subarray(begin, end)) {
    streams[streamOf(state)].push(byte);
    state = stateAfter(state, byte);
  }
  const bytes = Uint8Array.from(module);
  bytes.set(streams.flat(), begin);
  let bound = begin;
  return { bytes, bounds: [begin, ...streams.map(({ length }) => (bound += length))] };
}

/** Undoes `splitCode`. A page waits for this, so one look-up gives both the next state and its stream. */
export function joinCode(bytes: Uint8Array, bounds: number[]): Uint8Array<ArrayBuffer> {
  const next = new Uint16Array(STATES << 8).map((_, i) => {
    const state = stateAfter(i >> 8, i & 0xff);
    return (state << 8) | streamOf(state);
  });
  const places = Int32Array.from(bounds);
  const module = new Uint8Array(bytes);
  for (let i = bounds[0], end = bounds[bounds.length - 1], entry = OPCODE; i < end; i++) {
    const byte = bytes[places[entry & 0xff]++];
    module[i] = byte;
    entry = next[(entry & 0xff00) | byte];
  }
  return module;
}
