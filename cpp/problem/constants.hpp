// Formulas of the parameters where a problem takes a constant: in the domain, the end time, a law, a source, a probe.
//
// They are worked out before the file is read, so the readers see numbers. A problem is written back with those
// numbers, for the programs that draw it, and with the formulas under the key `formulas`.
#pragma once

#include "problem/node.hpp"

namespace bnlab {

struct WorkedOut {
  Json document;              ///< With numbers in place of the formulas.
  Json formulas;              ///< `{ "formula", "value" }` by the path of each; null if there is none.
  std::vector<Issue> faults;  ///< Of the texts that give no number. Those are left in the document.

  /// Adds to each of the readers' issues what the formula at its place has to do with it.
  void explain(std::vector<Issue>& issues) const;
};

WorkedOut worked_out(const Json& document);

/// Puts each of the document's `formulas` back in its place, unless the number there has been changed since.
Json with_formulas(Json document);

}  // namespace bnlab
