// Shares the step of a plane or a box among solvers that have no memory in common, as the workers of a page have none.
//
// One solver leads, and holds the run. Each of the others sweeps a subdomain, which is a run of layers. It keeps that
// from step to step, so the leader posts only its halo, and gets the new layers back. They wait in the leader's
// stepper, where its next ordinary step finds them. Whatever is unusual, such as a repair or a step that must be
// redone, that step does alone.
#pragma once

#include <functional>

#include "solver/solver.hpp"
#include "solver/stepper.hpp"

namespace bnlab {

class Subdomains {
 public:
  /// Copies the next piece of a message, out of these bytes or into them. The pieces are the solver's own rows, so
  /// that each is copied only once on each side.
  using Carrier = std::function<void(std::span<std::byte>)>;

  /// The solver must outlive this. Throws `InputError` for a tube.
  explicit Subdomains(Solver& solver);

  /// Prepares the next step. False if its length is not known, if it would pass `time`, or on a mesh.
  bool begin(double time);
  /// A subdomain is given by two shares of all the layers, from 0 to 1. Each worker has its own number, from 0 on.
  void request(std::size_t worker, double from, double to, const Carrier& write);
  /// The leader's own subdomain.
  void work(double from, double to);
  /// After `work`: takes a helper's reply.
  void receive(const Carrier& read);
  /// Once all the layers are in.
  void finish();

  /// In a solver that does not lead: answers a request. It has read all before it writes.
  void serve(const Carrier& read, const Carrier& write);

 private:
  /// What a request starts with.
  struct Heading {
    Sweep sweep;
    Range layers;
    Range kept;  ///< Those that the worker has from its last step.
  };

  [[nodiscard]] Range layers_between(double from, double to) const;
  void carry_request(const Carrier& carrier);
  void carry_reply(const Carrier& carrier, Range layers);

  const Solver& solver_;
  Stepper& stepper_;
  Heading heading_{};
  std::int64_t finished_step_ = -1;  ///< The number of the last step whose layers all came in.
  std::vector<Range> held_;          ///< By worker: its layers of the present state,
  std::vector<Range> asked_;         ///< and of the next.
};

}  // namespace bnlab
