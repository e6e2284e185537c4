#include "cli/profiles.hpp"

#include <algorithm>
#include <cmath>

#include "api/catalogue.hpp"
#include "cli/earlier_rows.hpp"
#include "cli/input.hpp"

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

}  // namespace

Option profile_option(std::string_view name) {
  if (name == "--fields")
    return {"--fields", "LIST", "The columns after the coordinates, derived ones too, as in alpha1,p,T1"};
  if (name == "--output") {
    Option output = common_option(name);
    output.help += "; NAME.vti is for ParaView, or with bodies or a mesh NAME.vtu, and NAME.pvd a series of such files";
    return output;
  }
  if (name == "--times")
    return {"--times", "LIST",
            "Print these instants, under a first column t; or write them as the series of -o NAME.pvd"};
  return {"--frames", "N", "The same for N instants, evenly spaced from 0 to the end time"};
}

Profiles::Profiles(const Problem& problem, const Arguments& arguments)
    : problem_(problem),
      fields_(read_fields(arguments, problem)),
      times_(read_times(arguments, problem.end_time)),
      timed_(arguments.has("--times") || arguments.has("--frames")),
      format_(format_of(arguments.text("--output"))),
      output_(arguments.text("--output")),
      series_(arguments.text("--output"), api::vtk_extension(problem)) {
  const std::string own = api::vtk_extension(problem);
  if (format_ == FileFormat::image && extension_of(arguments.text("--output")) != own) {
    throw InputError("--output", "unknown-format",
                     "cannot write " + in_quotes(extension_of(arguments.text("--output"))) + " files for a problem " +
                         (problem.polygons ? "with" : "without") + " bodies or a mesh; name a " + own + " file");
  }
  if (format_ == FileFormat::image && times_.size() > 1) {
    throw InputError("--output", "conflict", "a " + own + " file holds one instant; name a .pvd file for a series");
  }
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
  const auto write_image = [&](const api::Sink& sink) { api::write_vtk(sink, problem_, time, fields_, state); };
  switch (format_) {
    case FileFormat::csv: return write_rows(time, state);
    case FileFormat::image: return write_image([&](std::string_view bytes) { output_.write(bytes); });
    case FileFormat::series: return series_.add(time, write_image);
  }
}

void Profiles::publish() {
  if (format_ == FileFormat::series) series_.update_index();
  if (format_ == FileFormat::csv && timed_) output_.publish();
}

void Profiles::commit() { format_ == FileFormat::series ? series_.update_index() : output_.commit(); }

void Profiles::write_rows(double time, const api::States& state) {
  if (!std::exchange(has_header_, true)) output_.write(header(timed_));
  const std::size_t cells = problem_.cell_count();
  std::vector<std::vector<double>> whole(fields_.size());
  for (std::size_t k = 0; k < fields_.size(); ++k) {
    if (needs_neighbours(fields_[k])) whole[k] = values_of(fields_[k], problem_, cells, state);
  }
  for (std::size_t j = 0; j < cells; ++j) {
    const Primitive here = state(j);
    const auto value = [&](std::size_t k) {
      return whole[k].empty() ? value_of(fields_[k], here, problem_.laws) : whole[k][j];
    };
    output_.write(row(timed_ ? std::optional(time) : std::nullopt, problem_.centre(j), value));
  }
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
