#include "cli/profiles.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "api/catalogue.hpp"
#include "cli/earlier_rows.hpp"
#include "cli/input.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

std::vector<double> read_times(const Arguments& arguments, double end_time) {
  if (arguments.has("--times") && arguments.has("--frames"))
    throw InputError("--frames", "conflict", "cannot go with --times; keep one");
  std::vector<double> times;
  for (const std::string& text : arguments.list("--times")) {
    const Json time = typed_value(text);
    if (!time.is_number() || time.number() < 0 || time.number() > end_time) {
      throw InputError("--times", "out-of-range",
                       "must list times from 0 to the end time, " + exact_text(end_time) + ", but has " +
                           in_quotes(text) + "; --end-time moves the end");
    }
    times.push_back(time.number() + 0.0);
  }
  const auto frames =
      static_cast<std::size_t>(arguments.number("--frames", 1, {.low = 1, .high = limits::frames, .whole = true}));
  for (std::size_t k = 0; k + 1 < frames; ++k)
    times.push_back(end_time * static_cast<double>(k) / static_cast<double>(frames - 1));
  if (!arguments.has("--times")) times.push_back(end_time);
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

std::vector<Field> read_fields(const Arguments& arguments, const Problem& problem) {
  std::vector<Field> fields;
  for (const std::string& name : arguments.list("--fields")) {
    if (std::ranges::find(fields, name, &Field::name) != fields.end())
      throw InputError("--fields", "conflict", "lists " + in_quotes(name) + " twice");
    fields.push_back(field_named(problem, name, "--fields"));
  }
  return fields.empty() ? result_fields(problem) : fields;
}

/// As NAME.3.vti, for NAME.pvti.
std::filesystem::path piece_of(const std::string& path, int rank, const Problem& problem) {
  return std::filesystem::path(path).replace_extension("." + std::to_string(rank) + api::vtk_extension(problem));
}

}  // namespace

Option profile_option(std::string_view name) {
  if (name == "--fields")
    return {"--fields", "LIST", "The columns after the coordinates, derived ones too, as in alpha1,p,T1"};
  if (name == "--output") {
    Option output = common_option(name);
    output.help +=
        "; NAME.vti is for ParaView, or with bodies or a mesh NAME.vtu, on several ranks NAME.pvti or NAME.pvtu, and "
        "NAME.pvd a series of such files";
    return output;
  }
  if (name == "--times")
    return {"--times", "LIST",
            "Print these instants, under a first column t; or write them as the series of -o NAME.pvd"};
  return {"--frames", "N", "The same for N instants, evenly spaced from 0 to the end time"};
}

Profiles::Profiles(const api::Part& part, const Arguments& arguments)
    : part_(part),
      fields_(read_fields(arguments, problem_)),
      times_(read_times(arguments, problem_.end_time)),
      timed_(arguments.has("--times") || arguments.has("--frames")),
      path_(arguments.text("--output")),
      format_(format_of(path_)),
      output_(path_),
      series_(path_, api::vtk_extension(problem_)) {
  const bool in_pieces = format_ == FileFormat::pieces || (format_ != FileFormat::csv && world().size() > 1);
  const std::string own =
      in_pieces ? api::parallel_extension(api::vtk_extension(problem_)) : api::vtk_extension(problem_);
  const bool is_one_instant = format_ == FileFormat::image || format_ == FileFormat::pieces;
  if (is_one_instant && extension_of(path_) != own) {
    const std::string cause =
        in_pieces && format_ == FileFormat::image
            ? "on several ranks"
            : std::string("for a problem ") + (problem_.polygons ? "with" : "without") + " bodies or a mesh";
    throw InputError(
        "--output", "unknown-format",
        "cannot write " + in_quotes(extension_of(path_)) + " files " + cause + "; name a " + own + " file");
  }
  if (is_one_instant && times_.size() > 1) {
    throw InputError("--output", "conflict", "a " + own + " file holds one instant; name a .pvd file for a series");
  }
  // A rank on another machine may not have the folder.
  if (in_pieces)
    world().together([&] { const Output trial(piece_of(path_, world().rank(), problem_), Output::Of::this_rank); });
}

void Profiles::resume_at(double time) {
  if (times_.back() < time) throw InputError("--times", "out-of-range", "all lie before the checkpoint");
  std::vector<double> kept;
  if (format_ == FileFormat::series) series_.extend();
  if (format_ == FileFormat::csv && timed_) {
    const double limit = std::ranges::binary_search(times_, time) ? time : std::nextafter(time, infinity);
    kept = start_with_earlier_rows(output_, header(true), limit).times;
    has_header_ = true;
  }
  for (const double asked : times_) {
    if (asked < time && !series_.has(asked) && !std::ranges::binary_search(kept, asked))
      print_notice("t = " + brief(asked) + " lies before the checkpoint, and is left out");
  }
}

void Profiles::write(double time, const api::States& state) {
  switch (format_) {
    case FileFormat::csv: return write_rows(time, state);
    case FileFormat::image:
      return api::write_vtk([&](std::string_view bytes) { output_.write(bytes); }, problem_, time, fields_, state);
    case FileFormat::pieces: return static_cast<void>(save_image(path_, time, state));
    case FileFormat::series:
      return series_.add(time, [&](const std::string& path) { return save_image(path, time, state); });
  }
}

/// One file, or a parallel one with its pieces. Returns the size of this rank's.
std::size_t Profiles::save_image(const std::string& path, double time, const api::States& state) const {
  const bool in_pieces = format_of(path) == FileFormat::pieces;
  Output image(in_pieces ? piece_of(path, world().rank(), problem_).string() : path, Output::Of::this_rank);
  std::size_t size = 0;
  const auto write = [&](std::string_view bytes) {
    image.write(bytes);
    size += bytes.size();
  };
  // No old piece is replaced until every new one is whole.
  world().together([&] {
    api::write_vtk(write, problem_, time, fields_, state, part_.partition());
    image.flush();
  });
  world().together([&] { image.commit(); });
  if (!in_pieces) return size;
  std::vector<std::string> pieces;
  pieces.reserve(static_cast<std::size_t>(world().size()));
  for (int rank = 0; rank < world().size(); ++rank)
    pieces.push_back(piece_of(path, rank, problem_).filename().string());
  Output index(path);
  index.write(api::parallel_vtk(problem_, time, fields_, pieces));
  index.commit();
  return size;
}

void Profiles::publish() {
  if (format_ == FileFormat::series) series_.update_index();
  if (format_ == FileFormat::csv && timed_) output_.publish();
}

void Profiles::commit() {
  if (format_ == FileFormat::series) series_.update_index();
  if (format_ == FileFormat::csv || format_ == FileFormat::image) output_.commit();
}

void Profiles::write_rows(double time, const api::States& state) {
  if (!std::exchange(has_header_, true)) output_.write(header(timed_));
  std::vector<std::vector<double>> listed(fields_.size());
  for (std::size_t k = 0; k < fields_.size(); ++k) {
    if (needs_neighbours(fields_[k])) listed[k] = part_.values(fields_[k], state);
  }
  const auto append = [&](std::size_t j, std::size_t n, std::string& text) {
    const Primitive here = state(j);
    const auto value = [&](std::size_t k) {
      return listed[k].empty() ? value_of(fields_[k], here, problem_.laws) : listed[k][n];
    };
    text += row(timed_ ? std::optional(time) : std::nullopt, problem_.centre(j), value);
  };
  part_.write_in_order(append, [&](std::string_view text) { output_.write(text); });
}

std::string Profiles::header(bool with_time) const {
  std::string line = with_time ? "t,x" : "x";
  for (std::size_t a = 1; a < problem_.dimensions(); ++a) line.append(",").append(axis_names[a]);
  for (const Field& field : fields_) line.append(",").append(field.name);
  return line + '\n';
}

std::string Profiles::row(std::optional<double> time, Point place,
                          const std::function<double(std::size_t)>& value) const {
  std::string line = (time ? exact_text(*time) + ',' : "") + exact_text(place.x);
  for (std::size_t a = 1; a < problem_.dimensions(); ++a) (line += ',') += exact_text(place.along(a));
  for (std::size_t k = 0; k < fields_.size(); ++k) (line += ',') += exact_text(value(k));
  return line + '\n';
}

}  // namespace bnlab::cli
