// Decodes raw LZMA with lp = pb = 0, as toolchain/pack.mjs writes it. It reads nothing else, so it checks nothing. A
// library's decoder, with the containers and checks, would add 8 KB to every page.
#include <algorithm>
#include <array>
#include <cstdint>

namespace {

using Byte = std::uint8_t;
/// That the next bit is 0, less a half, in units of 2^-11. So it starts as 0.
using Probability = std::int16_t;
template <std::size_t Bits>
using Tree = std::array<Probability, 1U << Bits>;

struct RangeDecoder {
  const Byte* input;
  std::uint32_t range, code;

  [[gnu::always_inline]] void normalise() {
    if (range >= 1U << 24) return;
    range <<= 8;
    code = (code << 8) | *input++;
  }

  [[gnu::always_inline]] unsigned bit(Probability& offset) {
    normalise();
    const auto zero = static_cast<unsigned>(offset + 1024);
    const std::uint32_t bound = (range >> 11) * zero;
    const bool is_one = code >= bound;
    range = is_one ? range - bound : bound;
    code = is_one ? code - bound : code;
    offset = static_cast<Probability>(is_one ? offset - (zero >> 5) : offset + ((2048 - zero) >> 5));
    return is_one ? 1 : 0;
  }

  /// A bit that is as likely to be 0 as 1.
  [[gnu::always_inline]] unsigned even_bit() {
    normalise();
    range >>= 1;
    const bool is_one = code >= range;
    code = is_one ? code - range : code;
    return is_one ? 1 : 0;
  }

  /// The highest bit first.
  [[gnu::always_inline]] unsigned number(Probability* tree, unsigned bits) {
    unsigned node = 1;
    while (node < 1U << bits) node = 2 * node + bit(tree[node]);
    return node - (1U << bits);
  }

  [[gnu::always_inline]] unsigned reversed_number(Probability* tree, unsigned bits) {
    unsigned value = 0;
    for (unsigned k = 0, node = 1; k < bits; ++k) {
      node = 2 * node + bit(tree[node]);
      value |= (node & 1) << k;
    }
    return value;
  }
};

struct Lengths {
  Probability is_not_short, is_long;
  Tree<3> short_ones, middle_ones;
  Tree<8> long_ones;

  /// Less the least, which is 2.
  [[gnu::always_inline]] unsigned read(RangeDecoder& from) {
    if (from.bit(is_not_short) == 0) return from.number(short_ones.data(), 3);
    return from.bit(is_long) == 0 ? 8 + from.number(middle_ones.data(), 3) : 16 + from.number(long_ones.data(), 8);
  }
};

/// The names are those of the LZMA specification.
struct Model {
  struct Choices {
    Probability is_match, is_rep, is_rep_g0, is_rep0_long, is_rep_g1, is_rep_g2;
  };
  std::array<Choices, 12> by_state;
  std::array<std::array<Probability, 0x300>, 16> literals;
  Lengths lengths, rep_lengths;
  std::array<Tree<6>, 4> slots;
  Tree<7> near_distances;
  Tree<4> alignment;
  std::array<std::uint32_t, 4> reps;  ///< The last distances, less 1.
  unsigned state;                     ///< Below 7 after a literal.

  /// After a match, the byte that would have continued it is the context, as far as the two agree.
  [[gnu::always_inline]] Byte literal(RangeDecoder& from, unsigned context, unsigned matched) {
    unsigned node = 1;
    for (unsigned agrees = state < 7 ? 0 : 0x100; node < 0x100;) {
      matched <<= 1;
      const unsigned bit = from.bit(literals[context][agrees + (matched & agrees) + node]);
      node = 2 * node + bit;
      agrees &= matched ^ (bit - 1);
    }
    state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return static_cast<Byte>(node);
  }

  [[gnu::always_inline]] std::uint32_t distance(RangeDecoder& from, unsigned length) {
    const unsigned slot = from.number(slots[std::min(length, 3U)].data(), 6);
    if (slot < 4) return slot;
    const unsigned bits = slot / 2 - 1;
    std::uint32_t value = (2 | (slot & 1)) << bits;
    if (slot < 14) return value + from.reversed_number(near_distances.data() + value - slot, bits);
    for (unsigned k = bits; k > 4; --k) value += from.even_bit() << (k - 1);
    return value + from.reversed_number(alignment.data(), 4);
  }

  /// Returns its length, and leaves its distance first among the `reps`.
  [[gnu::always_inline]] unsigned match(RangeDecoder& from) {
    Choices& choices = by_state[state];
    const bool is_new = from.bit(choices.is_rep) == 0;
    unsigned rank = 3;
    if (!is_new) {
      rank = from.bit(choices.is_rep_g0) == 0   ? 0
             : from.bit(choices.is_rep_g1) == 0 ? 1
                                                : 2 + from.bit(choices.is_rep_g2);
      if (rank == 0 && from.bit(choices.is_rep0_long) == 0) {
        state = state < 7 ? 9 : 11;
        return 1;
      }
    }
    const unsigned length = (is_new ? lengths : rep_lengths).read(from);
    const std::uint32_t chosen = is_new ? distance(from, length) : reps[rank];
    for (; rank > 0; --rank) reps[rank] = reps[rank - 1];
    reps[0] = chosen;
    state = is_new ? (state < 7 ? 7 : 10) : (state < 7 ? 8 : 11);
    return length + 2;
  }
};

Model model;

/// Goes on to `end` or a little beyond. A browser swaps its optimised code in only between two calls.
[[gnu::noinline]] Byte* decode_part(RangeDecoder& decoder, unsigned lc, const Byte* begin, Byte* out, const Byte* end) {
  RangeDecoder from = decoder;
  while (out < end) {
    if (from.bit(model.by_state[model.state].is_match) == 0) {
      *out = model.literal(from, out == begin ? 0 : out[-1] >> (8 - lc), *(out - model.reps[0] - 1));
      ++out;
    } else {
      const Byte* const stop = out + model.match(from);
      for (const Byte* source = out - model.reps[0] - 1; out < stop;) *out++ = *source++;
    }
  }
  decoder = from;
  return out;
}

}  // namespace

/// `lc`, at most 4, is the number of the last byte's high bits that are a literal's context.
extern "C" [[clang::export_name("decompress")]] void decompress(const Byte* input, unsigned lc, Byte* begin,
                                                                const Byte* end) {
  model = {};
  RangeDecoder decoder{.input = input + 5, .range = ~0U, .code = 0};
  for (int k = 1; k < 5; ++k) decoder.code = (decoder.code << 8) | input[k];
  for (Byte* out = begin; out < end;)
    out = decode_part(decoder, lc, begin, out, std::min<const Byte*>(end, out + 4096));
}
