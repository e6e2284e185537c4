#include "cli/profiles.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "api/catalogue.hpp"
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

}  // namespace

Option profile_option(std::string_view name) {
  if (name == "--fields")
    return {"--fields", "LIST", "The columns after the coordinates, derived ones too, as in alpha1,p,T1"};
  if (name == "--output") {
    Option output = common_option(name);
    output.help += "; NAME.vti is VTK image data, and NAME.pvd a series of such files";
    return output;
  }
  if (name == "--times")
    return {"--times", "LIST",
            "Print these instants, under a first column t; or write them as the series of -o NAME.pvd"};
  return {"--frames", "N", "The same for N instants, evenly spaced from 0 to the end time"};
}

Profiles::Profiles(const Problem& problem, const Arguments& arguments)
    : problem_(problem),
      times_(read_times(arguments, problem.end_time)),
      timed_(arguments.has("--times") || arguments.has("--frames")),
      path_(arguments.text("--output")),
      output_(path_) {
  for (const std::string& name : arguments.list("--fields")) fields_.push_back(field_named(problem, name, "--fields"));
  if (fields_.empty()) fields_ = result_fields(problem);
  if (path_.ends_with(".pvd")) format_ = Format::series;
  if (path_.ends_with(".vti")) format_ = Format::image;
  if (format_ == Format::image && times_.size() > 1) {
    throw InputError("--output", "conflict", "a .vti file holds one instant; name a .pvd file for a series");
  }
}

/// NAME_0000.vti and so on, beside NAME.pvd.
std::string Profiles::file_at(double time) const {
  const std::string number = std::to_string(std::ranges::lower_bound(times_, time) - times_.begin());
  return path_.substr(0, path_.rfind('.')) + "_" + std::string(4 - std::min<std::size_t>(number.size(), 4), '0') +
         number + ".vti";
}

bool Profiles::keep(double time) {
  if (format_ != Format::series) return false;
  std::string head(1024, ' ');
  std::ifstream(file_at(time), std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
  if (!api::is_image_at(head, time)) return false;
  series_.push_back({time, std::filesystem::path(file_at(time)).filename().string()});
  return true;
}

void Profiles::write(double time, const api::States& state) {
  const auto write_image = [&](Output& to) {
    api::write_vti([&](std::string_view bytes) { to.write(bytes); }, problem_, time, fields_, state);
  };
  if (format_ == Format::csv) return write_rows(time, state);
  if (format_ == Format::image) return write_image(output_);
  Output image(file_at(time));
  write_image(image);
  image.commit();
  keep(time);
  commit();
}

void Profiles::commit() {
  if (format_ == Format::series) output_.write(api::pvd_text(series_));
  output_.commit();
}

void Profiles::write_rows(double time, const api::States& state) {
  if (!std::exchange(has_header_, true)) output_.write(header(timed_));
  const std::size_t cells = problem_.numerics.all_cells();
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
  std::string line = std::string(with_time ? "t,x" : "x") + (problem_.is_plane() ? ",y" : "");
  for (const Field& field : fields_) line.append(",").append(field.name);
  return line + '\n';
}

std::string Profiles::row(std::optional<double> time, Point place,
                          const std::function<double(std::size_t)>& value) const {
  std::string line = (time ? exact_text(*time) + ',' : "") + exact_text(place.x);
  if (problem_.is_plane()) (line += ',') += exact_text(place.y);
  for (std::size_t k = 0; k < fields_.size(); ++k) (line += ',') += exact_text(value(k));
  return line + '\n';
}

}  // namespace bnlab::cli
