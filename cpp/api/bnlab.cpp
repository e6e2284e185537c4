#include "bnlab/bnlab.hpp"

#include "api/catalogue.hpp"
#include "api/run.hpp"

namespace bnlab {
namespace {

std::vector<Error::Issue> published(const std::vector<Issue>& issues) {
  std::vector<Error::Issue> result;
  result.reserve(issues.size());
  for (const Issue& issue : issues) result.push_back({issue.path, issue.code, issue.message});
  return result;
}

/// Runs `action`, and turns the library's private errors into the public one.
template <class Action>
auto with_public_errors(Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw Error(error.what(), published(error.issues()));
  } catch (const ComputationError& error) {
    throw Error(error.what());
  }
}

Json overrides_of(const Options& options) {
  const auto copy = [](Json& object, std::string_view key, const auto& value) {
    if (value) object.set(key, *value);
  };
  Json numerics = Json::Object{};
  copy(numerics, "cells", options.cells);
  if (options.rows && !options.cells) throw InputError("rows", "missing", "needs cells, the number in each row");
  if (options.rows) numerics.set("cells", Json().push(numerics["cells"]).push(*options.rows));
  if (options.layers && !options.rows) throw InputError("layers", "missing", "needs rows, the number in each layer");
  if (options.layers) numerics.set("cells", Json(numerics["cells"]).push(*options.layers));
  copy(numerics, "sharpen", options.sharpen);
  copy(numerics, "scheme", options.scheme);
  copy(numerics, "order", options.order);
  copy(numerics, "cfl", options.cfl);
  copy(numerics, "limiter", options.limiter);
  copy(numerics, "whitham", options.whitham);
  copy(numerics, "allowCrawl", options.allow_crawl);
  Json overrides;
  for (const auto& [path, value] : options.set) add_setting(overrides, path, value);
  copy(overrides, "endTime", options.end_time);
  return overrides.set("numerics", numerics);
}

api::ProblemHandle opened(std::string_view problem, const Options& options) {
  return api::ProblemHandle::open(problem, overrides_of(options), [&](const std::string& /*name*/) {
    return options.mesh.empty() ? std::nullopt : std::optional(std::string(options.mesh));
  });
}

}  // namespace

inline namespace v1 {

struct Simulation::Implementation {
  api::ProblemHandle problem;
  api::RunHandle solver;

  Implementation(std::string_view text, const Options& options)
      : problem(opened(text, options)), solver(problem, {.kernel = "", .threads = options.threads}) {}
};

Simulation::Simulation(std::string_view problem, const Options& options)
    : implementation_(with_public_errors([&] { return std::make_unique<Implementation>(problem, options); })) {}
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

std::int64_t Simulation::step(std::int64_t count) {
  return with_public_errors([&] { return implementation_->solver.step(static_cast<double>(count)); });
}

void Simulation::advance_to(double time) {
  with_public_errors([&] { implementation_->solver.advance_to(time); });
}

void Simulation::run() { advance_to(implementation_->solver.problem().end_time); }

double Simulation::time() const { return implementation_->solver.time(); }
std::int64_t Simulation::steps() const { return implementation_->solver.steps(); }
bool Simulation::done() const { return implementation_->solver.done(); }
std::span<const double> Simulation::x() { return implementation_->solver.centres(0); }
std::span<const double> Simulation::y() { return implementation_->solver.centres(1); }
std::span<const double> Simulation::z() { return implementation_->solver.centres(2); }

Polygons Simulation::polygons() const {
  const PolygonMesh& mesh = *with_public_errors([&] { return &implementation_->problem.polygons(); });
  Rings rings = rings_of(mesh);
  return {coordinates(mesh.nodes, 0), coordinates(mesh.nodes, 1), std::move(rings.nodes), std::move(rings.starts),
          mesh.dimensions() == 3 ? coordinates(mesh.nodes, 2) : std::vector<double>{}};
}

std::span<const double> Simulation::field(std::string_view name) {
  return with_public_errors([&] { return implementation_->solver.field(name); });
}

std::vector<double> Simulation::values(std::string_view name) const {
  return with_public_errors([&] { return implementation_->solver.values(name); });
}

std::vector<double> Simulation::history(std::size_t probe, std::string_view name) const {
  return with_public_errors([&] { return implementation_->solver.values_at_probe(probe, name); });
}

void Simulation::keep_totals() { implementation_->solver.keep_totals(); }

std::vector<double> Simulation::totals(std::string_view name) const {
  return with_public_errors([&] { return implementation_->solver.totals(name); });
}

void Simulation::clear_history() { implementation_->solver.clear_history(); }

std::vector<double> Simulation::exact(std::string_view name) const {
  return with_public_errors([&] {
    api::RunHandle& run = implementation_->solver;
    const Field field = field_named(run.problem(), name, "field");
    const Snapshot states = implementation_->problem.exact_states(run.time());
    return values_of(field, run.problem(), states.fields[alpha_field].size(),
                     [&](std::size_t j) { return states.at(j); });
  });
}

std::vector<std::string> Simulation::notices() const {
  std::vector<std::string> lines;
  for (const auto& [notice, cure] : implementation_->solver.notices()) {
    lines.push_back(notice.path + ": " + notice.message);
  }
  return lines;
}

std::string Simulation::report() const { return implementation_->solver.report().pretty(); }

std::vector<Error::Issue> validate(std::string_view problem, const Options& options) {
  try {
    opened(problem, options);
  } catch (const InputError& error) {
    return published(error.issues());
  }
  return {};
}

std::string waves(std::string_view problem, const Options& options) {
  return with_public_errors([&] { return opened(problem, options).exact().waves().pretty(); });
}

std::string convergence(std::string_view problem, const std::vector<std::size_t>& meshes, const Options& options) {
  return with_public_errors([&] {
    const auto handle = opened(problem, options);
    return to_json(converge(handle.problem(), handle.study_request(Json().set("cells", Json::list(meshes))))).pretty();
  });
}

std::string_view version() { return BNLAB_VERSION; }
std::vector<std::string_view> presets() { return preset_names(); }

}  // namespace v1
}  // namespace bnlab
