// Sorts the bytes of a module's functions by what they mean, since like packs with like a seventh smaller. Each byte is
// dealt to a stream that the bytes before it choose. So joining undoes it exactly, even where an instruction is
// misread.
#include <algorithm>
#include <array>
#include <cstdint>

namespace {

using Byte = std::uint8_t;

/// What the next byte is. `literal + n` is a byte of a floating-point number or a vector, with n more to follow.
/// The states up to `alignment` share the first stream, and the bytes of a literal the last.
enum State : Byte {
  opcode,
  opcode_after_frame,
  vector_opcode,
  index,
  alignment,
  branch,
  local_read,
  local_written,
  integer,
  frame_offset,
  long_integer,
  offset,
  literal,
  state_count = literal + 16,
};

constexpr unsigned stream_of(unsigned state) { return std::clamp<unsigned>(state, alignment, literal) - alignment; }

/// Those of the WebAssembly specification's binary format, and then five that it does not have.
enum Opcode : Byte {
  local_get = 0x20,
  local_set = 0x21,
  local_tee = 0x22,
  global_set = 0x24,
  i32_const = 0x41,
  // Half of all reads are of the stack frame's address or of the last two locals used. These read alike everywhere.
  get_frame = 0xc6,
  get_last,
  get_older,
  escape,        ///< The next byte is the module's own, though it looks like one of these.
  function_end,  ///< In place of the function's size. The next byte counts the padding that ended an instruction.
};

constexpr unsigned after_opcode(unsigned byte) {
  if (byte == local_get) return local_read;
  if (byte == local_set || byte == local_tee) return local_written;
  if (byte >= 0x28 && byte <= 0x3e) return alignment;  // loads and stores
  if (byte == i32_const) return integer;
  if (byte == 0x42) return long_integer;
  if (byte == 0x44) return literal + 7;
  if (byte == 0xfd) return vector_opcode;
  if (byte == 0x0c || byte == 0x0d) return branch;
  if (byte == get_frame) return opcode_after_frame;
  constexpr std::array<Byte, 11> indexed{2,    3,    4,    6,    7,         9,
                                         0x10, 0x11, 0x18, 0x23, global_set};  // blocks, calls, globals
  return std::ranges::count(indexed, byte) > 0 ? index : opcode;
}

constexpr unsigned after_vector_opcode(unsigned byte) {
  if (byte <= 0x0b || (byte >= 0x54 && byte <= 0x5d)) return alignment;    // loads and stores
  if (byte <= 0x0d) return literal + 15;                                   // constants and shuffles
  return byte >= 0x80 || (byte >= 0x15 && byte <= 0x22) ? index : opcode;  // a second byte, or a lane
}

constexpr bool is_opcode(unsigned state) { return state <= opcode_after_frame; }
constexpr bool is_ours(unsigned byte) { return byte >= get_frame && byte <= function_end; }

constexpr unsigned state_after(unsigned state, unsigned byte) {
  if (state == opcode_after_frame && byte == i32_const) return frame_offset;
  if (is_opcode(state)) return after_opcode(byte);
  if (state == vector_opcode) return after_vector_opcode(byte);
  if (state == alignment) return offset;
  if (state >= literal) return state > literal ? state - 1 : opcode;
  return byte >= 0x80 ? state : opcode;  // An integer goes on while the top bit is set.
}

/// What the three short reads stand for.
struct Locals {
  Byte frame = 0, last = 0, older = 0;
  bool follows_tee = false;

  [[nodiscard]] Byte read_by(unsigned byte) const {
    return byte == get_frame ? frame : byte == get_last ? last : older;
  }

  /// Takes note of the module's `byte`, which has been read in this state, or of the local of a short read.
  void note(unsigned state, Byte byte) {
    if (is_opcode(state)) {
      // A function begins by lowering the stack pointer, which is a global, and keeping it in a local.
      if (byte == global_set && follows_tee) frame = last;
      follows_tee = byte == local_tee;
    } else if ((state == local_read || state == local_written) && byte != last) {
      older = last;
      last = byte;
    }
  }
};

void split_function(Byte** streams, const Byte* at, const Byte* end) {
  Locals locals;
  unsigned state = opcode;
  const auto deal = [&](Byte byte) {
    *streams[stream_of(state)]++ = byte;
    state = state_after(state, byte);
  };
  for (; at < end; ++at) {
    Byte read = get_frame;
    const bool is_read = is_opcode(state) && *at == local_get && at + 1 < end && at[1] < 0x80;
    while (is_read && read < escape && locals.read_by(read) != at[1]) ++read;
    if (is_read && read < escape) {
      deal(read);
      ++at;
      if (read != get_frame) locals.note(local_read, *at);
    } else if (is_opcode(state) && is_ours(*at)) {
      deal(escape);
      *streams[0]++ = *at;
    } else {
      locals.note(state, *at);
      deal(*at);
    }
  }
  Byte padding = 0;
  for (; !is_opcode(state); ++padding) deal(0);
  deal(function_end);
  *streams[0]++ = padding;
}

/// By state and byte, since a page waits for this.
std::array<std::array<Byte, 256>, state_count> next_states;

/// Returns its end.
[[gnu::noinline]] Byte* join_function(const Byte** streams, Byte* at) {
  Locals locals;
  for (unsigned state = opcode;; ++at) {
    const Byte byte = *streams[stream_of(state)]++;
    *at = byte;
    if (!is_opcode(state) || !is_ours(byte)) {
      locals.note(state, *at);
    } else if (byte == function_end) {
      return at - *streams[0]++;
    } else if (byte == escape) {
      *at = *streams[0]++;
    } else {
      *at++ = local_get;
      *at = locals.read_by(byte);
      if (byte != get_frame) locals.note(local_read, *at);
    }
    state = next_states[state][byte];
  }
}

}  // namespace

extern "C" {

[[clang::export_name("streamCount")]] unsigned stream_count() { return stream_of(literal) + 1; }

/// Each function is its size in LEB128 and its bytes. It moves each of the `streams` on to its end.
[[clang::export_name("split")]] void split(Byte** streams, const Byte* at, const Byte* end) {
  while (at < end) {
    unsigned size = 0;
    for (unsigned shift = 0; shift == 0 || at[-1] >= 0x80; shift += 7) size |= (*at++ & 0x7fU) << shift;
    split_function(streams, at, at + size);
    at += size;
  }
}

/// Undoes `split`. It may write up to 32 bytes beyond `end`.
[[clang::export_name("join")]] void join(const Byte** streams, Byte* at, const Byte* end) {
  for (unsigned k = 0; k < 256U * state_count; ++k)
    next_states[k / 256][k % 256] = static_cast<Byte>(state_after(k / 256, k % 256));
  while (at < end) {
    Byte* const body = at + 5;
    const auto size = static_cast<unsigned>(join_function(streams, body) - body);
    for (unsigned rest = size; rest > 0; rest >>= 7) *at++ = static_cast<Byte>(rest < 0x80 ? rest : rest | 0x80);
    at = std::copy_n(body, size, at);
  }
}
}
