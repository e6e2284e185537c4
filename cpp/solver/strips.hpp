// Shares a plane's step among solvers that have no memory in common, as the workers of a page have none.
//
// One solver leads, and holds the run. Each of the others takes a strip of rows through the whole step. It keeps its
// strip from step to step, so the leader posts only the few rows beyond its edges, and gets the new strip back. A row
// comes out the same whoever sweeps it, so the bits do not depend on the strips. The result waits in the stepper, where
// the leader's next ordinary step finds it. Whatever is unusual, such as a failure or a step that must be redone, that
// ordinary step does alone.
#pragma once

#include <functional>

#include "solver/solver.hpp"
#include "solver/sweeps.hpp"

namespace bnlab {

class Strips {
 public:
  /// Copies the next piece of a message, out of these bytes or into them. The pieces are the solver's own rows, so
  /// that a strip is copied only once on each side.
  using Carrier = std::function<void(std::span<std::byte>)>;

  /// The solver must outlive this. Throws `InputError` for a tube.
  explicit Strips(Solver& solver);

  /// Prepares the next step. False if its length is not known, or it would pass `time`.
  bool begin(double time);
  /// A strip is given by two shares of all the rows, from 0 to 1. Each helper has its own number, from 0 on.
  void request(std::size_t helper, double from, double to, const Carrier& write);
  /// The leader's own strip.
  void work(double from, double to);
  /// After `work`: takes a helper's reply.
  void receive(const Carrier& read);
  /// Once all the strips are in. False if the step must be left to the leader alone.
  bool finish();

  /// In a solver that does not lead: answers a request. It has read all before it writes.
  void serve(const Carrier& read, const Carrier& write);

 private:
  /// What a request starts with.
  struct Heading {
    Index steps;
    double time, dt;
    bool expects_repairs;
    Range strip;
    Range kept;  ///< The rows that the helper has from its last step.
  };
  /// What a reply starts with.
  struct Verdict {
    Range strip;
    bool is_done;
    bool needs_repairs;
  };

  [[nodiscard]] Range rows_between(double from, double to) const;
  Verdict sweep(Range strip);
  void carry_request(const Carrier& carrier);
  void carry_reply(const Carrier& carrier, Verdict& verdict);
  void count(const Verdict& verdict);

  const Solver& solver_;
  Sweeps& sweeps_;
  Heading heading_{};
  Step step_;
  bool is_whole_ = false;     ///< All the strips so far have come through the step.
  bool is_finished_ = false;  ///< And none is missing.
  Index wary_steps_ = 0;      ///< For which repairs are still expected.
  std::vector<Range> held_;   ///< By helper: its rows of the present state,
  std::vector<Range> asked_;  ///< and of the next.
};

}  // namespace bnlab
