// The fields of one problem's results, by the names that its users know.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// Those of the state: seven in a tube, nine in a plane and eleven in a box, or for one fluid rho, the velocities and
/// p.
std::vector<Field> result_fields(const Problem& problem);

/// Those, and the derived ones, whether or not the laws define them.
std::vector<Field> all_fields(const Problem& problem);

/// One of those, or a derived one. Throws an `InputError` about `path` if the problem has no such field.
Field field_named(const Problem& problem, std::string_view name, const std::string& path);

/// Records a fault unless the node names one.
void check_field_name(const Node& node, const Problem& problem);

}  // namespace bnlab
