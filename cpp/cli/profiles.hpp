// What `run` and `exact` write: which fields, at which instants, as CSV or for ParaView.
#pragma once

#include "api/part.hpp"
#include "api/run.hpp"
#include "api/vtk.hpp"
#include "cli/command.hpp"
#include "cli/file_format.hpp"
#include "cli/output.hpp"
#include "cli/series.hpp"

namespace bnlab::cli {

/// `--fields`, `--times`, `--frames` and `--output`.
Option profile_option(std::string_view name);

class Profiles {
 public:
  /// Throws `InputError` for options that do not suit the problem. The part must outlive this.
  Profiles(const api::Part& part, const Arguments& arguments);

  /// Rising. The end time, unless others were asked for.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] Output& output() { return output_; }

  /// For a run that resumes at `time`: keeps the instants that the file has. Gives notice of those that were asked for,
  /// lie before it, and are not there.
  void resume_at(double time);
  /// One of the instants.
  void write(double time, const api::States& state);
  /// Puts the instants so far under the file's name, if it is one that holds several.
  void publish();
  void commit();

  [[nodiscard]] std::string header(bool with_time) const;
  /// `value(k)` is that of the k-th field.
  [[nodiscard]] std::string row(std::optional<double> time, Point place,
                                const std::function<double(std::size_t)>& value) const;

 private:
  void write_rows(double time, const api::States& state);
  [[nodiscard]] std::size_t save_image(const std::string& path, double time, const api::States& state) const;

  const api::Part& part_;
  const Problem& problem_ = part_.problem();
  std::vector<Field> fields_;
  std::vector<double> times_;
  bool timed_;
  std::string path_;
  FileFormat format_;
  Output output_;
  bool has_header_ = false;
  Series series_;
};

}  // namespace bnlab::cli
