// VTK's XML image data, which ParaView and VisIt open, and the collection that makes a series in time of it.
#pragma once

#include <functional>

#include "api/problem.hpp"

namespace bnlab::api {

using Sink = std::function<void(std::string_view bytes)>;
using States = std::function<Primitive(std::size_t cell)>;

std::string_view bytes_of(const void* data, std::size_t size);

/// The fields as cell data, in raw little-endian doubles. A tube is one row of square cells.
void write_vti(const Sink& write, const Problem& problem, double time, std::span<const Field> fields, const States& at);

/// Whether a file that starts with `head` is such an image of this time.
bool is_image_at(std::string_view head, double time);

struct Instant {
  double time;
  std::string file;  ///< Beside the collection.
};

std::string pvd_text(std::span<const Instant> instants);

}  // namespace bnlab::api
