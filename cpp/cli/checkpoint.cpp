#include "cli/checkpoint.hpp"

#include <fstream>
#include <utility>

#include "api/catalogue.hpp"
#include "api/vtk.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"

namespace bnlab::cli {
namespace {

constexpr std::string_view first_words = "bnlab checkpoint ";
constexpr std::string_view format = "2";

/// The parts of a problem that decide its steps.
constexpr std::array deciding{"domain",  "parameters", "phase1",  "phase2",  "geometry",
                              "initial", "boundaries", "sources", "numerics"};

template <class Visit>
void for_each_number(Monitor& monitor, const Visit& visit) {
  const auto sighting = [&](const std::string& name, Occurrence& seen) {
    visit(name + ".samples", seen.samples);
    visit(name + ".size", seen.size);
    visit(name + ".x", seen.x);
    visit(name + ".y", seen.y);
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
  visit("suppliedEnergy", progress.supplied.energy);
  visit("roundedOffMass1", progress.rounded_off.mass1);
  visit("roundedOffMass2", progress.rounded_off.mass2);
  visit("roundedOffMomentum", progress.rounded_off.momentum);
  visit("roundedOffMomentumY", progress.rounded_off.momentum_y);
  visit("roundedOffEnergy", progress.rounded_off.energy);
  for_each_number(progress.monitor, visit);
}

template <class Value>
std::string_view bytes_in(const std::vector<Value>& values) {
  return api::bytes_of(values.data(), values.size() * sizeof(Value));
}

template <class Value>
void read_into(std::istream& file, std::vector<Value>& values) {
  file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(values.size() * sizeof(Value)));
}

/// FNV-1a, over the header's line and the cells.
std::string checksum(std::string_view header, std::string_view cells) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::string_view part : {header, cells}) {
    for (const char byte : part) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  return std::to_string(hash);
}

/// Cut off at `longest`, so that a file of another kind is not read whole.
std::string read_line(std::istream& file, std::size_t longest) {
  std::string line;
  for (char letter = 0; line.size() < longest && file.get(letter) && letter != '\n';) line += letter;
  return line;
}

Json as_run(Problem problem) {
  problem.numerics.square_cells = problem.numerics.allow_crawl = false;
  return to_json(problem);
}

void require_same_problem(const std::string& path, const Json& then, const Json& now) {
  for (const char* key : deciding) {
    if (then[key].dump() == now[key].dump()) continue;
    const std::string was = std::string_view(key) == "numerics" ? ", which were " + then[key].dump() : "";
    throw InputError(path, "conflict", "is a checkpoint of a problem that differs in " + in_quotes(key) + was);
  }
}

InputError damaged(const std::string& path) {
  return {path, "damaged", "is cut short, or has been changed since it was written"};
}

/// In a checkpoint of format 1, an exchange or a sharpening that is left out did not act.
Json with_nothing_implied(Json problem) {
  fill_in(problem, "sources", Json().set("velocity", 0).set("pressure", 0));
  fill_in(problem, "numerics", Json().set("sharpen", false));
  return problem;
}

/// A checkpoint, opened and read up to its cells.
struct Saved {
  explicit Saved(const std::string& path) : file(path, std::ios::binary) {
    if (!file) throw InputError(path, "unreadable", "cannot be read: " + std::generic_category().message(errno));
    const std::string kind = read_line(file, 32);
    if (!kind.starts_with(first_words)) throw InputError(path, "wrong-type", "is not a checkpoint of bnlab");
    if (kind.ends_with('\r'))
      throw InputError(path, "damaged", "has had its line ends changed; copy it as a binary file");
    version = kind.substr(first_words.size());
    if (version != "1" && version != format) {
      throw InputError(path, "unknown-format",
                       "is a checkpoint of format " + in_quotes(version) + ", and this version of bnlab reads 1 and 2");
    }
    line = read_line(file, limits::file_bytes);
    sum = read_line(file, 32);
    try {
      header = parse_json(line).value;
      const Json stated = version == format ? header["problem"] : with_nothing_implied(header["problem"]);
      problem = as_run(api::ProblemHandle::read(stated.dump()).problem());
    } catch (const InputError&) {
      throw damaged(path);
    }
  }

  std::ifstream file;
  std::string version, line, sum;
  Json header, problem;
};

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

/// The checkpoint's problem in place of the text of its preset, which may have changed since. The end time and the
/// probes stay the preset's, since a resumed run may have others.
Json in_place_of(const Json& preset, const Json& saved) {
  return overlaid(saved, Json().set("endTime.", preset["endTime"]).set("probes.", preset["probes"]));
}

/// The overrides that give a problem the checkpoint's settings wherever its file and the options state none.
Json left_out(const Json& stated, const Json& as_read, const Json& saved) {
  Json taken;
  for (const std::string section : {"boundaries", "sources", "numerics"}) {
    for (const Json* keys : {&as_read[section], &saved[section]}) {
      for (const Json::Member& member : keys->members()) {
        if (stated[section][member.key].is_null()) taken.set(section + "." + member.key, saved[section][member.key]);
      }
    }
  }
  // One that has followed a change of order is not what was stated.
  const Json& cfl = stated["numerics"]["cfl"];
  if (cfl.is_number() && cfl.number() != as_read["numerics"]["cfl"].number())
    taken.set("numerics.cfl", saved["numerics"]["cfl"]);
  return taken;
}

}  // namespace

void write_checkpoint(const std::string& path, const Solver& solver) {
  Checkpoint checkpoint = solver.checkpoint();
  Json header;
  for_each_number(checkpoint.progress, [&](std::string_view key, auto number) {
    if (number != 0) header.set(key, number);
  });
  const std::string line = header.set("problem", as_run(solver.problem())).dump();
  const std::string_view cells = bytes_in(checkpoint.cells);
  Output output(path);
  output.write(std::string(first_words).append(format) + "\n" + line + "\n" + checksum(line, cells) + "\n");
  output.write(cells);
  output.sync();
  output.commit();
}

api::ProblemHandle resumed_problem(const std::string& path, const Arguments& arguments) {
  const Json saved = Saved(path).problem;
  ProblemText given = problem_text(arguments);
  if (given.is_preset) {
    const Json preset = parse_json(given.text).value;
    if (preset["title"].string() == saved["title"].string()) given.text = in_place_of(preset, saved).dump();
  }
  api::ProblemHandle problem = load_problem(given, arguments);
  const Json stated = overlaid(parse_json(given.text).value, overrides_of(arguments));
  try {
    return problem.with(left_out(stated, problem.document(), saved));
  } catch (const InputError&) {
    return problem;  // The settings are those of another problem, and `resume` says where it differs.
  }
}

void resume(const std::string& path, Solver& solver) {
  Saved saved(path);
  const Problem& problem = solver.problem();
  require_same_problem(path, saved.problem, as_run(problem));
  Checkpoint checkpoint = solver.checkpoint();
  const auto read = [&](auto& values) {
    read_into(saved.file, values);
    if (!saved.file || checksum(saved.line, bytes_in(values)) != saved.sum) throw damaged(path);
  };
  if (saved.version == format) {
    read(checkpoint.cells);
  } else {
    std::vector<double> numbers(problem.numerics.all_cells() * (problem.is_plane() ? 10 : 8));
    read(numbers);
    upgrade_cells(numbers, problem.numerics.all_cells(), checkpoint.cells);
  }
  for_each_number(checkpoint.progress, [&]<class Number>(std::string_view key, Number& number) {
    number = static_cast<Number>(saved.header[key].number());
  });
  if (saved.version != format && problem.one_fluid) merge_halves(checkpoint, problem.numerics.all_cells());
  if (checkpoint.progress.time > solver.problem().end_time) {
    throw InputError(path, "conflict", "is at t = " + brief(checkpoint.progress.time) + ", after the end time");
  }
  solver.restore(checkpoint);
}

}  // namespace bnlab::cli
