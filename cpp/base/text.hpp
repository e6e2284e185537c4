// Text as people save and mistype it.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace bnlab {

using Names = std::span<const std::string_view>;

/// UTF-8 without a byte order mark, from UTF-16, from UTF-8, or else from Windows-1252. The view is of `bytes` if they
/// need no conversion, and otherwise of `storage`. Throws `InputError` for broken UTF-16.
std::string_view to_utf8(std::string_view bytes, std::string& storage);
std::string to_utf8(std::string_view bytes);

/// In quotes, escaped, and cut short if long: fit to repeat in a message.
std::string in_quotes(std::string_view text);

/// As in `"a", "b" or "c"`.
std::string alternatives(Names names);

/// Goes on from a message about an unknown word: names the nearest known one or, if none is near, all of them.
std::string suggestion(std::string_view word, Names known);

/// Where `word` is among `known`. Throws an `InputError` about `path`, with a suggestion, if it is not.
std::size_t index_of(const std::string& path, std::string_view word, Names known);

}  // namespace bnlab
