// What `run` and `exact` write: which fields, at which instants, as CSV or for ParaView.
#pragma once

#include "api/run.hpp"
#include "api/vtk.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"

namespace bnlab::cli {

/// `--fields`, `--times`, `--frames` and `--output`.
Option profile_option(std::string_view name);

class Profiles {
 public:
  /// Throws `InputError` for options that do not suit the problem, which must outlive this.
  Profiles(const Problem& problem, const Arguments& arguments);

  /// Rising. The end time, unless others were asked for.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] Output& output() { return output_; }

  /// One of the instants. A series is whole after each; another file only after `commit`.
  void write(double time, const api::States& state);
  /// Passes over an instant that lies before a resumed run. Returns whether the series has its file.
  bool keep(double time);
  void commit();

  [[nodiscard]] std::string header(bool with_time) const;
  /// `value(k)` is that of the k-th field.
  [[nodiscard]] std::string row(std::optional<double> time, Point place,
                                const std::function<double(std::size_t)>& value) const;

 private:
  enum class Format : unsigned char { csv, image, series };

  [[nodiscard]] std::string file_at(double time) const;
  void write_rows(double time, const api::States& state);

  const Problem& problem_;
  std::vector<Field> fields_;
  std::vector<double> times_;
  bool timed_;
  std::string path_;
  Format format_ = Format::csv;
  Output output_;
  bool has_header_ = false;
  std::vector<api::Instant> series_;
};

}  // namespace bnlab::cli
