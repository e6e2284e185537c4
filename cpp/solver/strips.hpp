// Shares a plane's step among solvers that have no memory in common, as the workers of a page have none.
//
// One solver leads, and holds the run. For each pass of a step it posts a strip of lines to each of the others, which
// sends them back swept. A line comes out the same whoever sweeps it, so the bits do not depend on the strips. The
// result waits in the stepper, where the leader's next ordinary step finds it. Whatever is unusual, such as a failure
// or a step that must be redone, that ordinary step does alone.
#pragma once

#include "solver/solver.hpp"
#include "solver/sweeps.hpp"

namespace bnlab {

class Strips {
 public:
  /// The solver must outlive this. Throws `InputError` for a tube.
  explicit Strips(Solver& solver);

  /// Prepares the next step, and returns its number of passes: 0 if its length is not known, or it would pass `time`.
  std::size_t begin(double time);
  /// Whether the present pass takes its lines along x (0) or y (1), or applies the sources (2).
  [[nodiscard]] int kind() const;
  /// A strip is given by two shares of all the lines, from 0 to 1.
  std::span<const double> request(double from, double to);
  void work(double from, double to);
  /// Takes the reply that has been written to `mailbox`.
  void receive();
  /// Once all the strips of a pass are in. False if the step must be left to the leader alone.
  bool finish_pass();

  /// In a solver that does not lead: answers the request that has been written to `mailbox`.
  std::span<const double> serve();

  /// Room for a message. It is the same as that of `request` and `serve`.
  std::span<double> mailbox(std::size_t size);

 private:
  /// What a message starts with, and all that it takes to find the pass.
  struct Heading {
    Index steps;
    double time, dt;
    Index pass;
    Range lines;
  };
  class Parcel;

  [[nodiscard]] Sweeps::Pass pass_of(const Heading& heading) const;
  [[nodiscard]] Range lines_between(double from, double to) const;
  static void carry_cells(Parcel& parcel, Axis axis, Range lines, std::vector<Row>& rows, Index width);
  void carry_request(Parcel& parcel, Heading& heading);
  void carry_reply(Parcel& parcel, Heading& heading);

  const Solver& solver_;
  Sweeps& sweeps_;
  Heading heading_{};
  Step step_;
  std::vector<double> mail_;
};

}  // namespace bnlab
