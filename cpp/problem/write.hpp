// Problems and their parts as JSON, in the form that the reader takes back unchanged.
#pragma once

#include "base/error.hpp"
#include "base/json.hpp"
#include "problem/problem.hpp"

namespace bnlab {

/// With its defaults filled in.
Json to_json(const Problem& problem);

/// Notes the parts of `document`, from which the problem was read, that `to_json` must give back as they are.
void keep_as_stated(const Json& document, Problem& problem);

/// A number in a tube, [nx, ny] in a plane, and [nx, ny, nz] in a box.
Json cells_json(const Numerics& numerics);
Json to_json(const Numerics& numerics);
Json to_json(const Primitive& state);
/// The end that opens into a vessel with this state, whose velocities are left out.
Json reservoir_json(const Primitive& vessel, bool one_fluid = false);
Json to_json(const Issue& issue);
Json to_json(const std::vector<Issue>& issues);

}  // namespace bnlab
