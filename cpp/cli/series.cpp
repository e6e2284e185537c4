#include "cli/series.hpp"

#include <filesystem>
#include <fstream>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

/// The text from after the last `opening` in the line to the next `closing`; empty if there is none.
std::string_view enclosed(std::string_view line, std::string_view opening, char closing) {
  const std::size_t at = line.rfind(opening);
  if (at == std::string_view::npos) return {};
  line.remove_prefix(at + opening.size());
  return line.substr(0, line.find(closing));
}

bool holds_instant(const std::string& path, double time) {
  std::string head(1024, ' ');
  std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
  return api::is_image_at(head, time);
}

}  // namespace

std::string Series::beside(const std::string& name) const {
  return std::filesystem::path(path_).replace_filename(name).string();
}

std::string Series::extension(bool in_pieces) const {
  return in_pieces ? api::parallel_extension(extension_) : extension_;
}

std::string Series::image_name(std::size_t number, bool in_pieces) const {
  const std::string digits = std::to_string(number);
  return std::filesystem::path(path_).stem().string() + "_" +
         std::string(4 - std::min<std::size_t>(digits.size(), 4), '0') + digits + extension(in_pieces);
}

void Series::extend() {
  extends_ = true;
  std::ifstream index(path_);
  for (std::string line; std::getline(index, line);) {
    const Json time = typed_value(enclosed(line, "timestep=\"", '"'));
    const Json number = typed_value(enclosed(line, "_", '.'));
    if (!time.is_number() || !number.is_number() || !Allowed{.low = 0, .high = 1e15}.contains(number.number()))
      continue;
    const bool in_pieces = line.find(extension(true) + '"') != std::string::npos;
    const std::string name = image_name(static_cast<std::size_t>(number.number()), in_pieces);
    if (holds_instant(beside(name), time.number())) files_[time.number()] = name;
  }
  next_number_ = files_.size();
}

/// A run that was killed may have left an image that the index lacks, and that one is written again.
std::string Series::name_for(double time) {
  const bool in_pieces = world().size() > 1;
  if (has(time)) return std::filesystem::path(files_.at(time)).replace_extension(extension(in_pieces)).string();
  const auto is_taken = [&](const std::string& path) {
    return std::filesystem::exists(path) && !holds_instant(path, time);
  };
  while (extends_ && is_taken(beside(image_name(next_number_, in_pieces)))) ++next_number_;
  return image_name(next_number_++, in_pieces);
}

void Series::add(double time, const std::function<std::size_t(const std::string&)>& save_image) {
  const std::string name = world().joined(world().leads() ? name_for(time) : "");
  unlisted_bytes_ += save_image(beside(name));
  files_[time] = name;
  if (unlisted_bytes_ >= index_bytes_) update_index();
}

void Series::update_index() {
  if (unlisted_bytes_ == 0) return;
  const std::string text = api::pvd_text(files_);
  Output index(path_);
  index.write(text);
  index.commit();
  index_bytes_ = text.size();
  unlisted_bytes_ = 0;
}

}  // namespace bnlab::cli
