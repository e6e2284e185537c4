// The one place that knows of format 1.
#pragma once

#include "base/json.hpp"

namespace bnlab {

/// What files are written in, and what one with no `format` is read as.
inline constexpr int current_format = 2;

/// A file of format 1 in the current format, with its own defaults filled in. Any other document stays as it is, and
/// so does a part that is faulty.
Json upgraded(Json document);

}  // namespace bnlab
