// A series for ParaView: NAME_0000.vti and so on, and NAME.pvd, the index that lists them.
#pragma once

#include "api/vtk.hpp"

namespace bnlab::cli {

class Series {
 public:
  Series(std::string path, const char* extension) : path_(std::move(path)), extension_(extension) {}

  /// Goes on with the series that is on the disk. No image of another instant is replaced from here on.
  void extend();
  [[nodiscard]] bool has(double time) const { return files_.contains(time); }

  void add(double time, const std::function<void(const api::Sink&)>& write_image);
  /// Lists the images that the index lacks. `add` leaves some out while together they are smaller than the index,
  /// since writing it after each would take a time that grows as the square of their number.
  void update_index();

 private:
  [[nodiscard]] std::string beside(const std::string& name) const;
  [[nodiscard]] std::string image_name(std::size_t number) const;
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
