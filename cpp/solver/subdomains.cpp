#include "solver/subdomains.hpp"

namespace bnlab {
namespace {

template <class Plain>
void carry(const Subdomains::Carrier& carrier, std::span<Plain> values) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  carrier(std::as_writable_bytes(values));
}

}  // namespace

Subdomains::Subdomains(Solver& solver) : solver_(solver), stepper_(solver.stepper()) {
  solver.problem().require_plane();
}

Range Subdomains::layers_between(double from, double to) const {
  const auto layer_at = [layers = static_cast<double>(stepper_.domain().grid.layers())](double share) {
    return static_cast<Index>(std::lround(std::clamp(share, 0.0, 1.0) * layers));
  };
  return {layer_at(from), layer_at(to)};
}

/// What follows the heading. One function gives a message's layout for both its writer and its reader.
void Subdomains::carry_request(const Carrier& carrier) {
  const Domain& own = stepper_.domain();
  const Range read = heading_.layers.widened(halo);
  for (Index k = read.first; k < read.last; ++k) {
    const Index layer = own.grid.axes.back().image_of(k);
    if ((layer == k || !read.contains(layer)) && !heading_.kept.contains(layer))
      carry(carrier, own.cells.span_of(own.grid.rows_of({layer, layer + 1})));
  }
  for (const Domain& outside : stepper_.domains()) {
    if (&outside != &own) carry(carrier, outside.cells.span_of({0, outside.grid.height()}));
  }
}

void Subdomains::carry_reply(const Carrier& carrier, Range layers) {
  Domain& own = stepper_.domains().front();
  carry(carrier, std::span(&layers, 1));
  const Range rows = own.grid.rows_of(layers);
  carry(carrier, own.next.span_of(rows));
  carry(carrier, std::span(own.reports.begin() + rows.first * own.blocks_in_row,
                           own.reports.begin() + rows.last * own.blocks_in_row));
}

bool Subdomains::begin(double time) {
  const Progress& from = solver_.progress();
  const bool goes_on = std::exchange(finished_step_, -1) == from.steps && stepper_.has_adopted_cells();
  held_ = std::exchange(asked_, {});
  if (!goes_on) held_.clear();
  if (from.speed == 0 || solver_.done() || solver_.problem().polygons) return false;
  heading_.sweep = stepper_.first_sweep(from, solver_.problem().end_time - from.time);
  return from.time + heading_.sweep.dt <= time;
}

void Subdomains::request(std::size_t worker, double from, double to, const Carrier& write) {
  asked_.resize(std::max(asked_.size(), worker + 1));
  heading_.layers = asked_[worker] = layers_between(from, to);
  heading_.kept = worker < held_.size() ? held_[worker] : Range{};
  carry(write, std::span(&heading_, 1));
  carry_request(write);
}

void Subdomains::work(double from, double to) { stepper_.sweep(heading_.sweep, layers_between(from, to)); }

void Subdomains::receive(const Carrier& read) { carry_reply(read, {}); }

void Subdomains::finish() {
  stepper_.adopt(heading_.sweep);
  finished_step_ = solver_.steps() + 1;
}

void Subdomains::serve(const Carrier& read, const Carrier& write) {
  carry(read, std::span(&heading_, 1));
  if (heading_.kept.size() > 0) stepper_.accept(0);
  carry_request(read);
  stepper_.sweep(heading_.sweep, heading_.layers);
  carry_reply(write, heading_.layers);
}

}  // namespace bnlab
