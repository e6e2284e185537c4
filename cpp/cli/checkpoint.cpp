#include "cli/checkpoint.hpp"

#include <fstream>

#include "api/catalogue.hpp"
#include "api/vtk.hpp"
#include "cli/output.hpp"

namespace bnlab::cli {
namespace {

constexpr std::string_view first_words = "bnlab checkpoint ";
constexpr std::string_view format = "1";

/// The parts of a problem that decide its steps.
constexpr std::array deciding{"domain",  "parameters", "phase1",  "phase2",  "geometry",
                              "initial", "boundaries", "sources", "numerics"};

template <class Visit>
void for_each_number(Watch& watch, const Visit& visit) {
  const auto sighting = [&](const std::string& name, Sighting& seen) {
    visit(name + ".looks", seen.looks);
    visit(name + ".size", seen.size);
    visit(name + ".x", seen.x);
    visit(name + ".y", seen.y);
    visit(name + ".time", seen.time);
  };
  visit("looks", watch.looks);
  visit("paceOfAll", watch.pace_of_all);
  visit("pace", watch.pace);
  visit("lastPace", watch.last_pace);
  sighting("slip", watch.supersonic_slip);
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string phase = std::to_string(k + 1);
    sighting("tension" + phase, watch.tension[k]);
    sighting("range" + phase, watch.out_of_range[k]);
    auto& [excess, kind, value] = watch.excursions[k];
    auto number = static_cast<std::size_t>(kind);
    visit("range" + phase + ".kind", number);
    kind = static_cast<Kind>(std::min(number, kinds.size() - 1));
    visit("range" + phase + ".excess", excess);
    visit("range" + phase + ".value", value);
  }
  for (std::size_t side = 0; side < side_names.size(); ++side)
    sighting(std::string(side_names[side]) + "Inflow", watch.loose_inflow[side]);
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
  visit("suppliedMomentumY", progress.supplied.across);
  visit("suppliedEnergy", progress.supplied.energy);
  for_each_number(progress.watch, visit);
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
std::string checksum(std::string_view header, const Checkpoint& checkpoint) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::string_view part : {header, bytes_in(checkpoint.cells), bytes_in(checkpoint.across)}) {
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

void require_same_problem(const std::string& path, const Json& saved, const Problem& problem) {
  const Json then = as_run(api::ProblemHandle::read(saved.dump()).problem());
  const Json now = as_run(problem);
  for (const char* key : deciding) {
    if (then[key].dump() == now[key].dump()) continue;
    const std::string was = std::string_view(key) == "numerics" ? ", which were " + then[key].dump() : "";
    throw InputError(path, "conflict", "is a checkpoint of a problem that differs in " + in_quotes(key) + was);
  }
}

}  // namespace

void write_checkpoint(const std::string& path, const Solver& solver) {
  Checkpoint checkpoint = solver.checkpoint();
  Json header;
  for_each_number(checkpoint.progress, [&](std::string_view key, auto number) {
    if (number != 0) header.set(key, number);
  });
  const std::string line = header.set("problem", as_run(solver.problem())).dump();
  Output output(path);
  output.write(std::string(first_words).append(format) + "\n" + line + "\n" + checksum(line, checkpoint) + "\n");
  output.write(bytes_in(checkpoint.cells));
  if (!checkpoint.across.empty()) output.write(bytes_in(checkpoint.across));
  output.sync();
  output.commit();
}

void resume(const std::string& path, Solver& solver) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path, "unreadable", "cannot be read: " + std::generic_category().message(errno));
  const std::string kind = read_line(file, 32);
  if (!kind.starts_with(first_words)) throw InputError(path, "wrong-type", "is not a checkpoint of bnlab");
  if (kind.ends_with('\r'))
    throw InputError(path, "damaged", "has had its line ends changed; copy it as a binary file");
  if (kind.substr(first_words.size()) != format) {
    throw InputError(path, "unknown-format",
                     "is a checkpoint of format " + in_quotes(kind.substr(first_words.size())) +
                         ", and this version of bnlab reads format 1");
  }
  const InputError damaged(path, "damaged", "is cut short, or has been changed since it was written");
  const std::string line = read_line(file, limits::file_bytes);
  const std::string sum = read_line(file, 32);
  Json header;
  try {
    header = parse_json(line).value;
    require_same_problem(path, header["problem"], solver.problem());
  } catch (const InputError& error) {
    if (error.issues()[0].path == path) throw;
    throw InputError(damaged);
  }

  Checkpoint checkpoint = solver.checkpoint();
  read_into(file, checkpoint.cells);
  read_into(file, checkpoint.across);
  if (!file || checksum(line, checkpoint) != sum) throw InputError(damaged);
  for_each_number(checkpoint.progress, [&]<class Number>(std::string_view key, Number& number) {
    number = static_cast<Number>(header[key].number());
  });
  if (checkpoint.progress.time > solver.problem().end_time) {
    throw InputError(path, "conflict", "is at t = " + brief(checkpoint.progress.time) + ", after the end time");
  }
  solver.restore(checkpoint);
}

}  // namespace bnlab::cli
