// bnlab._core: the facade, for the Python files in bnlab/. Its types are in bnlab/_core.pyi.
//
// Documents cross as JSON text. States cross as arrays of (slot, cell) that NumPy owns, so none can outlive its memory.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <mutex>

#include "api/catalogue.hpp"
#include "api/run.hpp"
#include "api/tables.hpp"

namespace bnlab::python {
namespace {

namespace nb = nanobind;

using Numbers = nb::ndarray<nb::numpy, double, nb::ndim<1>>;
using States = nb::ndarray<double, nb::ndim<2>, nb::device::cpu>;
using GivenStates = nb::ndarray<const double, nb::ndim<2>, nb::device::cpu>;

/// Hands the vector's memory over to NumPy.
Numbers to_array(std::vector<double> values) {
  auto* const owned = new std::vector<double>(std::move(values));
  const nb::capsule owner(owned, [](void* data) noexcept { delete static_cast<std::vector<double>*>(data); });
  return Numbers(owned->data(), {owned->size()}, owner);
}

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
Parsed parsed(std::string_view text) { return parse_json(text, limits::made_bytes); }
std::size_t slots_of(const Problem& problem) { return slots_for(problem.dimensions()); }

void fill(const States& out, const Problem& problem, const api::States& at) {
  if (out.shape(0) != slots_of(problem) || out.shape(1) != problem.cell_count())
    throw std::invalid_argument("the array does not fit the mesh");
  const auto view = out.view();
  for (std::size_t j = 0; j < view.shape(1); ++j) {
    const Primitive state = at(j);
    for (std::size_t slot = 0; slot < view.shape(0); ++slot) view(slot, j) = state[slot];
  }
}

/// A handle that one thread at a time may work on, while the others have the interpreter.
template <class Handle>
struct Shared {
  Handle handle;
  std::mutex mutex{};

  template <class Work>
  auto alone(Work work) {
    const nb::gil_scoped_release released;
    const std::scoped_lock lock(mutex);
    return work(handle);
  }
};

using SharedProblem = Shared<api::ProblemHandle>;
using SharedRun = Shared<api::RunHandle>;

/// The value itself. Throws `InputError` unless it is allowed.
double checked(const char* name, double value, const Allowed& allowed) {
  if (!allowed.contains(value)) throw InputError(name, "out-of-range", "must be " + allowed.words());
  return value;
}

/// The slot of each stored field. A sweep reads these alone, and need not wait for the whole table.
nb::dict stored_slots(const SharedProblem& self) {
  nb::dict slots;
  for (const Field& field : result_fields(self.handle.problem())) slots[nb::cast(field.name)] = slot_of(field);
  return slots;
}

/// What the results of this problem hold, by name.
Json field_table(const Problem& problem) {
  const std::size_t stored = result_fields(problem).size();
  Json table;
  for (const Field& field : all_fields(problem)) {
    if (!is_defined(field, problem.laws)) continue;
    const KindInfo& kind = kinds[static_cast<std::size_t>(field.kind)];
    Json entry = Json().set("title", kind.title).set("symbol", kind.symbol).set("positive", kind.positive);
    entry.set("unit", problem.si_units ? kind.unit : "").set("kind", kind.name).set("phase", field.phase);
    if (table.members().size() < stored) entry.set("column", field_in(slot_of(field)).name);
    table.set(field.name, entry);
  }
  return table;
}

Numbers derive(const SharedProblem& self, std::string_view name, const GivenStates& states, bool is_mesh) {
  const Problem& problem = self.handle.problem();
  const Field field = is_mesh ? field_named(problem, name, "field") : api::field_at_probe(problem, name);
  if (states.shape(0) != slots_of(problem)) throw std::invalid_argument("the array does not hold states");
  return to_array(values_of(field, problem, states.shape(1), [view = states.view()](std::size_t j) {
    Primitive state{};
    for (std::size_t slot = 0; slot < view.shape(0); ++slot) state[slot] = view(slot, j);
    return state;
  }));
}

/// The coordinates of each cell's corners in turn, by axis, and where each cell starts among them.
std::tuple<std::vector<Numbers>, Numbers> polygons(const SharedProblem& self) {
  const PolygonMesh& mesh = self.handle.polygons();
  const Rings rings = rings_of(mesh);
  std::vector<Vertex> corners(rings.nodes.size());
  std::ranges::transform(rings.nodes, corners.begin(), [&](std::int32_t node) { return item(mesh.nodes, node); });
  std::vector<Numbers> axes;
  axes.reserve(mesh.dimensions());
  for (std::size_t a = 0; a < mesh.dimensions(); ++a) axes.push_back(to_array(coordinates(corners, a)));
  return {axes, to_array({rings.starts.begin(), rings.starts.end()})};
}

/// From a solution's number, which counts from 1.
std::size_t index_of_solution(api::ProblemHandle& problem, int number) {
  if (number == 1) return 0;
  const Allowed numbers{.low = 1, .high = static_cast<double>(problem.exact().count()), .whole = true};
  return static_cast<std::size_t>(checked("solution", number, numbers)) - 1;
}

/// Returns the notices.
std::string exact_states(SharedProblem& self, int solution, double time, const States& out) {
  return self.alone([&](api::ProblemHandle& handle) {
    const std::size_t index = index_of_solution(handle, solution);
    const Snapshot states = handle.exact_states(time, index);
    fill(out, handle.problem(), [&](std::size_t j) { return states.at(j); });
    return to_json(!handle.problem().is_tube() ? std::vector<Issue>{} : handle.exact(index).notices()).dump();
  });
}

/// `observe` runs Python code, which is when Ctrl+C is seen.
std::string study(const SharedProblem& self, std::string_view lists, const nb::callable& observe) {
  const StudyRequest request = self.handle.study_request(parsed(lists).value);
  const nb::gil_scoped_release released;
  const auto tell = [&](const Numerics& run, double share) {
    const nb::gil_scoped_acquire acquired;
    observe(share, name_of(run.scheme) + " on " + run.mesh_name() + " cells");
  };
  return to_json(converge(self.handle.problem(), request, tell)).dump();
}

std::string check_files(const SharedProblem& self, const std::vector<std::tuple<std::string, nb::bytes>>& files,
                        std::string_view columns, bool with_schemes, std::optional<double> max_error,
                        std::optional<double> min_rate) {
  std::vector<std::string_view> contents;
  contents.reserve(files.size());
  for (const auto& [name, bytes] : files) contents.push_back(view_of(bytes));
  const nb::gil_scoped_release released;
  check::Checker checker(self.handle.problem(), with_schemes);
  for (std::size_t i = 0; i < files.size(); ++i) checker.add(std::get<0>(files[i]), contents[i], columns);
  const check::Report report = std::move(checker).finish({max_error, min_rate});
  for (const check::FileReport& file : report.files) {
    if (!file.faults.empty()) throw InputError(check::in_file(file.name, file.faults));
  }
  return to_json(report).dump();
}

void bind_problem(nb::module_& module) {
  nb::class_<SharedProblem>(module, "Problem")
      .def("__init__",
           [](SharedProblem* self, const nb::bytes& bytes, std::string_view overrides, const nb::callable& mesh) {
             const std::string_view text = view_of(bytes);
             const auto files = [&](const std::string& name) {
               const nb::gil_scoped_acquire acquired;
               return std::optional(std::string(view_of(nb::cast<nb::bytes>(mesh(name)))));
             };
             const nb::gil_scoped_release released;
             new (self) SharedProblem{api::ProblemHandle::read(parsed(text), parsed(overrides).value, files)};
           })
      .def_prop_ro("end_time", [](const SharedProblem& self) { return self.handle.problem().end_time; })
      .def_prop_ro("slots", [](const SharedProblem& self) { return slots_of(self.handle.problem()); })
      .def_prop_ro("probes", [](const SharedProblem& self) { return self.handle.problem().probes.size(); })
      .def(
          "require_room",
          [](const SharedProblem& self) { self.handle.problem().require_room_for(self.handle.problem().cell_count()); })
      .def("centres",
           [](const SharedProblem& self) {
             std::vector<Numbers> axes;
             for (std::size_t axis = 0; axis < self.handle.problem().axes.size(); ++axis)
               axes.push_back(to_array(centres_along(self.handle.problem(), axis)));
             return axes;
           })
      .def_prop_ro("has_polygons", [](const SharedProblem& self) { return self.handle.problem().polygons != nullptr; })
      .def("polygons", polygons)
      .def("document", [](const SharedProblem& self) { return self.handle.document().dump(); })
      .def("stored", stored_slots)
      .def("fields", [](const SharedProblem& self) { return field_table(self.handle.problem()).dump(); })
      .def("notices", [](const SharedProblem& self) { return to_json(self.handle.notices()).dump(); })
      .def("totals",
           [](const SharedProblem& self) {
             std::vector<std::string> names;
             for (const InventoryColumn& column : inventory_columns(self.handle.problem()))
               names.push_back(column.name);
             return names;
           })
      .def("derive", derive)
      .def("exact", exact_states)
      .def("waves",
           [](SharedProblem& self, int solution) {
             return self.alone([&](api::ProblemHandle& handle) {
               return handle.exact(index_of_solution(handle, solution)).waves().dump();
             });
           })
      .def("converge", study)
      .def("check", check_files, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none());
}

/// A function of the run, as a method that one thread at a time calls.
template <class Value, class... Arguments>
auto locked(Value (*method)(api::RunHandle&, Arguments...)) {
  return [method](SharedRun& self, Arguments... arguments) {
    return self.alone([&](api::RunHandle& run) { return method(run, arguments...); });
  };
}

/// Each reading as its time and then its state, by step and then by probe.
std::vector<double> readings(api::RunHandle& run) {
  std::vector<double> numbers;
  for (const auto& [time, state] : run.history()) {
    numbers.push_back(time);
    for (std::size_t slot = 0; slot < slots_of(run.problem()); ++slot) numbers.push_back(state[slot]);
  }
  return numbers;
}

/// By step and then by column.
std::vector<double> totals(api::RunHandle& run) {
  const std::vector<InventoryColumn> columns = inventory_columns(run.problem());
  std::vector<double> numbers;
  for (const Inventory& row : run.totals()) {
    for (const InventoryColumn& column : columns) numbers.push_back(column.of(row));
  }
  return numbers;
}

/// Takes whole steps for a moment. Returns how many, and whether more may follow.
std::tuple<std::int64_t, bool> step_a_while(api::RunHandle& run, double count, double time) {
  const double moment = run.steps_in_a_moment();
  const std::int64_t taken = run.step(std::min(count, moment), time);
  return {taken, static_cast<double>(taken) == moment && moment < count};
}

void copy_states(api::RunHandle& run, const States& out, std::optional<double> time) {
  if (!time || *time == run.time()) return fill(out, run.problem(), [&](std::size_t j) { return run.at(j); });
  const Snapshot states = run.snapshot_at(*time);
  fill(out, run.problem(), [&](std::size_t j) { return states.at(j); });
}

std::string warnings(api::RunHandle& run, bool urgent_only) {
  Json list = Json::Array{};
  // The first step alone, at the initial jump, may be much shorter than those that follow, and a warning is for good.
  const bool is_early = run.steps() <= steps_between_samples && !run.done();
  for (const Warning& warning : run.warnings()) {
    if (is_early && warning.issue.code == "short-steps") continue;
    if (!urgent_only || api::is_urgent(warning)) list.push(to_json(warning));
  }
  return list.dump();
}

nb::bytes checkpoint(SharedRun& self) {
  std::string bytes;
  const auto write = [&](std::string_view part) { bytes += part; };
  self.alone([&](api::RunHandle& run) { run.checkpoint(write, api::Kept::in_a_file); });
  return nb::bytes(bytes.data(), bytes.size());
}

void bind_run(nb::module_& module) {
  using Run = api::RunHandle&;
  nb::class_<SharedRun>(module, "Run")
      .def("__init__",
           [](SharedRun* self, const SharedProblem& problem, double threads) {
             const auto count = static_cast<int>(checked("threads", threads, api::thread_counts));
             const nb::gil_scoped_release released;
             new (self) SharedRun{api::RunHandle(problem.handle, {.kernel = "", .threads = count})};
           })
      .def("time", locked(+[](Run run) { return run.time(); }))
      .def("steps", locked(+[](Run run) { return run.steps(); }))
      .def("time_ahead", locked(+[](Run run, double time) { return run.time_ahead(time); }))
      .def("require_reachable", locked(+[](Run run, double time) { run.require_reachable(time); }))
      .def("step_a_while", locked(step_a_while))
      .def("advance_to", locked(+[](Run run, double time) { run.advance_to(time); }))
      .def("copy_states", locked(copy_states), nb::arg(), nb::arg().none())
      .def("readings", [](SharedRun& self) { return to_array(self.alone(readings)); })
      .def("keep_totals", locked(+[](Run run) { run.keep_totals(); }))
      .def("totals", [](SharedRun& self) { return to_array(self.alone(totals)); })
      .def("clear_history", locked(+[](Run run) { run.clear_history(); }))
      .def("warnings", locked(warnings))
      .def("report", locked(+[](Run run) { return run.report().dump(); }))
      .def("checkpoint", checkpoint)
      .def("restore", [](SharedRun& self, const std::string& name, const nb::bytes& bytes) {
        self.alone([&name, text = view_of(bytes)](Run run) { run.restore({name, api::source_of(text)}); });
      });
}

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* type, const auto&... arguments) {
    const nb::object error = nb::module_::import_("bnlab._errors").attr(type)(arguments...);
    PyErr_SetObject(error.type().ptr(), error.ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("input_error", to_json(error.issues()).dump());
  } catch (const ComputationError& error) {
    raise("ComputationError", error.what());
  }
}

}  // namespace

NB_MODULE(_core, module) {
  nb::register_exception_translator(raise_in_python);
  module.attr("version") = BNLAB_VERSION;
  module.def("frame_count", [](double frames) {
    return static_cast<int>(checked("frames", frames, {.low = 1, .high = limits::frames, .whole = true}));
  });
  module.attr("mesh_bytes") = limits::mesh_bytes;
  module.def("presets", [] { return preset_catalogue().dump(); });
  module.def("preset_text", preset_text);
  module.def("materials", [](double at) { return api::material_catalogue(at).dump(); });
  module.def("checkpoint_problem", [](const std::string& name, const nb::bytes& bytes) {
    return api::CheckpointReader(name, api::source_of(view_of(bytes))).problem().dump();
  });
  bind_problem(module);
  bind_run(module);
}

}  // namespace bnlab::python
