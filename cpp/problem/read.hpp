// Reading and validating a problem file. Every front end goes through here, and so shows the same issues.
#pragma once

#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/json.hpp"
#include "problem/parse.hpp"
#include "problem/read_polygons.hpp"

namespace bnlab {

/// Throws an `InputError` that lists every fault. `overrides` is part of a problem file, laid over the text before it
/// is checked, as in `{ "numerics": { "cells": 400 } }`.
Problem read_problem(std::string_view text, const Json& overrides = {}, const MeshSource& meshes = {});
Problem read_problem(Parsed parsed, const Json& overrides, const MeshSource& meshes = {});

/// The same problem with `overrides`, checked again.
Problem revised(const Problem& problem, const Json& overrides);

/// The same problem with numerics that are known to suit it. Its bodies are cut out of the new grid, and
/// the cells of its mesh are quartered until there are `numerics.polygons`.
Problem with_numerics(Problem problem, const Numerics& numerics);

/// What a user should know about a valid problem before a scheme runs it.
std::vector<Issue> notices(const Problem& problem);

/// The one of them which says that a stated state lies outside its material's range.
std::optional<Issue> range_notice(const Problem& problem, int phase);

}  // namespace bnlab
