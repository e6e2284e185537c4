#include "api/checkpoint.hpp"

#include <utility>

#include "problem/overlay.hpp"
#include "ranks/stored_cells.hpp"

namespace bnlab::api {
namespace {

constexpr std::string_view first_words = "bnlab checkpoint ";

/// FNV-1a, of bytes that may come in pieces.
struct Hash {
  std::uint64_t value = 0xcbf29ce484222325;

  Hash& add(std::string_view bytes) {
    std::uint64_t hash = value;
    for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    value = hash;
    return *this;
  }
  [[nodiscard]] std::string text() const { return std::to_string(value); }
};

/// The parts of a problem that decide its steps.
constexpr std::array deciding{"domain",     "parameters", "phase1",   "phase2", "geometry", "initial",
                              "boundaries", "sources",    "numerics", "bodies", "mesh"};

template <class Visit>
void for_each_number(Monitor& monitor, const Visit& visit) {
  const auto sighting = [&](const std::string& name, Occurrence& seen) {
    visit(name + ".looks", seen.samples);
    visit(name + ".size", seen.size);
    visit(name + ".x", seen.x);
    visit(name + ".y", seen.y);
    visit(name + ".z", seen.z);
    visit(name + ".time", seen.time);
  };
  visit("looks", monitor.samples);
  visit("paceOfAll", monitor.pace_of_all);
  visit("pace", monitor.pace);
  visit("lastPace", monitor.last_pace);
  sighting("slip", monitor.supersonic_slip);
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string phase = std::to_string(k + 1);
    sighting("tension" + phase, monitor.tension[k]);
    sighting("range" + phase, monitor.out_of_range[k]);
    auto& [excess, kind, value] = monitor.excursions[k];
    auto number = static_cast<std::size_t>(kind);
    visit("range" + phase + ".kind", number);
    kind = static_cast<Kind>(std::min(number, kinds.size() - 1));
    visit("range" + phase + ".excess", excess);
    visit("range" + phase + ".value", value);
  }
  for (std::size_t side = 0; side < side_names.size(); ++side)
    sighting(std::string(side_names[side]) + "Inflow", monitor.loose_inflow[side]);
}

/// Calls `visit(key, number)` for each number of the progress. The file leaves out those that are 0.
template <class Visit>
void for_each_number(Progress& progress, const Visit& visit) {
  visit("time", progress.time);
  visit("steps", progress.steps);
  visit("speed", progress.speed);
  visit("firstSpeed", progress.first_speed);
  visit("crawlingSteps", progress.crawling_steps);
  visit("fallbackFaces", progress.fallback_faces);
  visit("firstOrderFaces", progress.first_order_faces);
  visit("redoneSteps", progress.redone_steps);
  visit("suppliedMass1", progress.supplied.mass1);
  visit("suppliedMass2", progress.supplied.mass2);
  visit("suppliedMomentum", progress.supplied.momentum);
  visit("suppliedMomentumY", progress.supplied.momentum_y);
  visit("suppliedMomentumZ", progress.supplied.momentum_z);
  visit("suppliedEnergy", progress.supplied.energy);
  visit("roundedOffMass1", progress.rounded_off.mass1);
  visit("roundedOffMass2", progress.rounded_off.mass2);
  visit("roundedOffMomentum", progress.rounded_off.momentum);
  visit("roundedOffMomentumY", progress.rounded_off.momentum_y);
  visit("roundedOffMomentumZ", progress.rounded_off.momentum_z);
  visit("roundedOffEnergy", progress.rounded_off.energy);
  for (std::size_t side = 0; side < side_names.size(); ++side)
    visit(std::string(side_names[side]) + "Flow", progress.rates.mass_flows[side]);
  visit("heat", progress.rates.heat);
  visit("forceX", progress.rates.force[0]);
  visit("forceY", progress.rates.force[1]);
  visit("forceZ", progress.rates.force[2]);
  for_each_number(progress.monitor, visit);
}

template <class Value>
std::string_view bytes_in(const std::vector<Value>& values) {
  return bytes_of(values.data(), values.size() * sizeof(Value));
}

/// The bytes of so many doubles at the start of the values.
template <class Value>
std::span<char> room_in(std::vector<Value>& values, std::size_t numbers) {
  return {reinterpret_cast<char*>(values.data()), numbers * sizeof(double)};
}

/// Of each momentum. The file of a tube has those of a plane.
std::size_t kept_components(const Json& problem, std::size_t dimensions) {
  return problem.is_string() ? dimensions : std::max<std::size_t>(dimensions, 2);
}

std::size_t numbers_a_cell(std::size_t components) { return 2 * (3 + components); }

void for_each_kept(FullCell& cell, std::size_t components, const auto& visit) {
  for (auto& [alpha, mass, momentum, energy] : cell) {
    visit(alpha);
    visit(mass);
    for (std::size_t d = 0; d < components; ++d) visit(momentum[d]);
    visit(energy);
  }
}

/// Moves the numbers that are kept to the start of the cells' own memory, so that a large run needs no second copy.
std::span<char> pack(std::vector<FullCell>& cells, std::size_t components) {
  const std::span<char> room = room_in(cells, cells.size() * numbers_a_cell(components));
  for (std::size_t n = 0; FullCell cell : cells)
    for_each_kept(cell, components, [&](double& kept) { std::memcpy(&room[sizeof kept * n++], &kept, sizeof kept); });
  return room;
}

void unpack(std::vector<FullCell>& cells, std::size_t components) {
  const std::span<char> room = room_in(cells, cells.size() * numbers_a_cell(components));
  for (std::size_t j = cells.size(); j-- > 0;) {
    FullCell cell{};
    std::size_t n = j * numbers_a_cell(components);
    for_each_kept(cell, components, [&](double& kept) { std::memcpy(&kept, &room[sizeof kept * n++], sizeof kept); });
    cells[j] = cell;
  }
}

void require_same_problem(const std::string& path, const Json& then, const Json& now) {
  if (then.string() != now.string())
    throw InputError(path, "conflict", "must come from a run of the same problem and numerics");
  for (const char* key : deciding) {
    if (then[key].dump() == now[key].dump()) continue;
    const std::string was = std::string_view(key) == "numerics" ? ", which were " + then[key].dump() : "";
    throw InputError(path, "conflict", "is a checkpoint of a problem that differs in " + in_quotes(key) + was);
  }
}

/// In a checkpoint of format 1, an exchange or a sharpening that is left out did not act.
Json with_nothing_implied(Json problem) {
  fill_in(problem, "sources", Json().set("velocity", 0).set("pressure", 0));
  fill_in(problem, "numerics", Json().set("sharpen", false));
  return problem;
}

/// Format 1 has 8 numbers a cell, whose energies leave out the motion along y, and then in a plane each cell's v1 and
/// v2. It has no cells beyond the open sides, which stayed as they began.
void upgrade_cells(const std::vector<double>& numbers, std::size_t count, std::vector<FullCell>& cells) {
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t k = 0; k < 2; ++k) {
      const double* const old = &numbers[8 * j + 4 * k];
      const double v = numbers.size() > 8 * count ? numbers[8 * count + 2 * j + k] : 0;
      cells[j][k] = {old[0], old[1], {old[2], old[1] * v}, old[3] + 0.5 * old[1] * v * v};
    }
  }
}

/// Format 1 holds one fluid as two equal phases.
void merge_halves(Checkpoint& checkpoint, std::size_t count) {
  for (FullCell& cell : std::span(checkpoint.cells).first(count)) {
    const auto [one, two] = cell;
    cell[0] = {1,
               one.mass + two.mass,
               {one.momentum[0] + two.momentum[0], one.momentum[1] + two.momentum[1]},
               one.energy + two.energy};
    cell[1] = {};
  }
  Progress& progress = checkpoint.progress;
  progress.supplied.mass1 += std::exchange(progress.supplied.mass2, 0);
  progress.monitor.tension[1] = progress.monitor.out_of_range[1] = {};
}

}  // namespace

Source source_of(std::string_view bytes) {
  return [bytes](std::span<char> room) mutable {
    const std::size_t count = bytes.copy(room.data(), room.size());
    bytes.remove_prefix(count);
    return count;
  };
}

Json problem_as_run(Problem problem) {
  problem.numerics.square_cells = problem.numerics.allow_crawl = false;
  if (problem.mesh_file.empty()) return to_json(problem);
  // A mesh is known by its cells, under whatever name.
  const PolygonMesh& mesh = *problem.polygons;
  std::vector<double> places;
  for (const Vertex& node : mesh.nodes) {
    for (std::size_t d = 0; d < mesh.dimensions(); ++d) places.push_back(node[d]);
  }
  std::vector<std::int32_t> faces;
  for (const PolygonMesh::Face& face : mesh.faces) {
    for (const std::int32_t node : face.nodes()) faces.push_back(node);
    for (const std::int32_t cell : {face.owner, face.neighbour}) faces.push_back(cell);
  }
  return to_json(problem).set("mesh", hash_of(bytes_in(places), bytes_in(faces)));
}

std::string hash_of(std::string_view first, std::string_view second) { return Hash().add(first).add(second).text(); }

void write_checkpoint(const Sink& write, const Solver& solver, const Json& problem) {
  Checkpoint checkpoint = solver.checkpoint();
  Json header;
  for_each_number(checkpoint.progress, [&](std::string_view key, auto number) {
    if (number != 0) header.set(key, number);
  });
  const std::string line = header.set("problem", problem).dump();
  const std::size_t components = kept_components(problem, solver.problem().dimensions());
  const std::span<char> packed = pack(checkpoint.cells, components);
  const auto give_cells = [&](const auto& take) {
    const std::string_view cells(packed.data(), packed.size());
    if (!is_shared(solver.partition())) return take(cells);
    StoredCells(solver, sizeof(double) * numbers_a_cell(components)).gather(cells, take);
  };
  Hash hash;
  hash.add(line);
  if (!problem.is_string()) give_cells([&](std::string_view bytes) { hash.add(bytes); });
  write(std::string(first_words) + "2\n" + line + "\n" + hash.text() + "\n");
  give_cells(write);
}

CheckpointReader::CheckpointReader(std::string name, Source read) : name_(std::move(name)), read_(std::move(read)) {
  const std::string kind = read_line(32);
  if (!kind.starts_with(first_words)) throw InputError(name_, "wrong-type", "is not a checkpoint of bnlab");
  if (kind.ends_with('\r'))
    throw InputError(name_, "damaged", "has had its line ends changed; copy it as a binary file");
  const std::string format = kind.substr(first_words.size());
  is_format_1_ = format == "1";
  if (!is_format_1_ && format != "2") {
    throw InputError(name_, "unknown-format",
                     "is a checkpoint of format " + in_quotes(format) + ", and this version of bnlab reads 1 and 2");
  }
  line_ = read_line(limits::made_bytes);
  checksum_ = read_line(32);
  try {
    header_ = parse_json(line_, limits::made_bytes).value;
    problem_ = is_format_1_ ? with_nothing_implied(header_["problem"]) : header_["problem"];
    if (!problem_.is_string() && problem_["mesh"].is_null())
      problem_ = problem_as_run(ProblemHandle::read(Parsed{problem_, {}}).problem());
  } catch (const InputError&) {
    throw damaged();
  }
}

/// Cut off at `longest`, so that a file of another kind is not read whole.
std::string CheckpointReader::read_line(std::size_t longest) {
  std::string line;
  for (char letter = 0; line.size() < longest && read_({&letter, 1}) == 1 && letter != '\n';) line += letter;
  return line;
}

/// Each rank reads them all, for the checksum, and keeps its own.
void CheckpointReader::read_cells(std::span<char> room, const Solver& solver) {
  Hash hash;
  hash.add(line_);
  const auto read = [&](std::span<char> piece) {
    if (read_(piece) != piece.size()) throw damaged();
    if (!problem_.is_string()) hash.add({piece.data(), piece.size()});
  };
  is_shared(solver.partition()) ? StoredCells(solver, room.size() / solver.stored_cells()).pick(room, read)
                                : read(room);
  if (hash.text() != checksum_) throw damaged();
}

InputError CheckpointReader::damaged() const {
  return {name_, "damaged", "is cut short, or has been changed since it was written"};
}

Checkpoint CheckpointReader::read_for(const Solver& solver, const Json& wanted) {
  require_same_problem(name_, problem_, wanted);
  const Problem& problem = solver.problem();
  const std::size_t count = problem.cell_count();
  Checkpoint checkpoint =
      is_format_1_ ? solver.checkpoint() : Checkpoint{{}, std::vector<FullCell>(solver.stored_cells())};
  if (is_format_1_) {
    if (problem.dimensions() == 3) throw damaged();
    if (is_shared(solver.partition()))
      throw InputError(name_, "unknown-format", "is of format 1, which one rank alone can resume, and then save anew");
    std::vector<double> numbers(count * (problem.is_tube() ? 8 : 10));
    read_cells(room_in(numbers, numbers.size()), solver);
    upgrade_cells(numbers, count, checkpoint.cells);
  } else {
    const std::size_t components = kept_components(problem_, problem.dimensions());
    read_cells(room_in(checkpoint.cells, checkpoint.cells.size() * numbers_a_cell(components)), solver);
    unpack(checkpoint.cells, components);
  }
  for_each_number(checkpoint.progress, [&]<class Number>(std::string_view key, Number& number) {
    number = static_cast<Number>(header_[key].number());
  });
  if (is_format_1_ && problem.one_fluid) merge_halves(checkpoint, count);
  if (checkpoint.progress.time > problem.end_time) {
    throw InputError(name_, "conflict", "is at t = " + brief(checkpoint.progress.time) + ", after the end time");
  }
  return checkpoint;
}

}  // namespace bnlab::api
