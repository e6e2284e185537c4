// VTK's XML files, which ParaView and VisIt open, and the collection that makes a series in time of it.
#pragma once

#include <functional>
#include <map>

#include "api/problem.hpp"
#include "solver/partition.hpp"

namespace bnlab::api {

using Sink = std::function<void(std::string_view bytes)>;
using bnlab::States;

std::string_view bytes_of(const void* data, std::size_t size);

/// The fields as cell data, in little-endian doubles as inline base64: ParaView 5.11 cannot read appended raw data
/// with expat 2.6. A grid is image data, .vti, in which a tube is one row of square cells. Polygons are an
/// unstructured grid, .vtu. In three dimensions each velocity is also a vector: velocity, velocity1 or velocity2.
/// With a partition it has this rank's cells only.
void write_vtk(const Sink& write, const Problem& problem, double time, std::span<const Field> fields, const States& at,
               const Partition* partition = nullptr);

/// The parallel file, .pvti or .pvtu, that lists such `pieces`: one of each rank, beside it.
std::string parallel_vtk(const Problem& problem, double time, std::span<const Field> fields,
                         std::span<const std::string> pieces);

inline const char* vtk_extension(const Problem& problem) { return problem.polygons ? ".vtu" : ".vti"; }

inline std::string parallel_extension(std::string_view of_pieces) { return ".p" + std::string(of_pieces.substr(1)); }

/// Whether a file that starts with `head` is such an image of this time.
bool is_image_at(std::string_view head, double time);

/// The images' names by their times. They lie beside the collection.
using Collection = std::map<double, std::string>;

std::string pvd_text(const Collection& files);

}  // namespace bnlab::api
