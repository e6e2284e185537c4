// A series for ParaView: NAME_0000.vti and so on, and NAME.pvd, the index that lists them.
#pragma once

#include "api/vtk.hpp"

namespace bnlab::cli {

class Series {
 public:
  /// `extension` is that of an image in one file. On several ranks each image is a parallel file, with its pieces.
  Series(std::string path, const char* extension) : path_(std::move(path)), extension_(extension) {}

  /// Goes on with the series that is on the disk. No image of another instant is replaced from here on.
  void extend();
  [[nodiscard]] bool has(double time) const { return files_.contains(time); }

  /// `save_image` returns how many bytes it wrote.
  void add(double time, const std::function<std::size_t(const std::string& path)>& save_image);
  /// Lists the images that the index lacks. `add` leaves some out while together they are smaller than the index,
  /// since writing it after each would take a time that grows as the square of their number.
  void update_index();

 private:
  [[nodiscard]] std::string beside(const std::string& name) const;
  [[nodiscard]] std::string image_name(std::size_t number, bool in_pieces) const;
  [[nodiscard]] std::string extension(bool in_pieces) const;
  std::string name_for(double time);

  std::string path_;
  const char* extension_;  ///< Of the images.
  api::Collection files_;
  bool extends_ = false;
  std::size_t next_number_ = 0;
  std::size_t index_bytes_ = 0;
  std::size_t unlisted_bytes_ = 0;
};

}  // namespace bnlab::cli
