#include "api/vtk.hpp"

#include <bit>

#include "ranks/slabs.hpp"

namespace bnlab::api {
namespace {

static_assert(std::endian::native == std::endian::little);

std::string spaced(std::initializer_list<double> numbers) {
  std::string text;
  for (const double number : numbers) text.append(text.empty() ? "" : " ").append(Json(number).dump());
  return text;
}

std::string attribute(const char* name, std::string_view value) {
  std::string text = std::string(" ") + name + "=\"";
  for (const char letter : value) {
    const bool is_markup = std::string_view("&<>\"").find(letter) != std::string_view::npos;
    text += is_markup ? "&#" + std::to_string(int{letter}) + ";" : std::string(1, letter);
  }
  return text + '"';
}

std::string opening(std::string_view type) {
  return "<?xml version=\"1.0\"?>\n<VTKFile" + attribute("type", type) +
         " version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n";
}

std::string time_element(double time) {
  return R"(<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">)" +
         spaced({time}) + "</DataArray></FieldData>";
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto byte = [&](std::size_t i) -> unsigned {
    return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
  };
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t i = 0, out = 0; i < bytes.size(); i += 3) {
    const unsigned group = byte(i) << 16U | byte(i + 1) << 8U | byte(i + 2);
    for (unsigned k = 0; k < 4 && i + k <= bytes.size(); ++k) text[out++] = digits[group >> (18 - 6 * k) & 63U];
  }
  return text;
}

/// The count of bytes and then the values, as one stream of base64.
void write_bytes(const Sink& write, const std::string& attributes, std::string_view bytes) {
  // Each piece but the last is a multiple of 3 bytes, and so is not padded. The first is the count and one byte more.
  constexpr std::size_t piece = 49152;
  const std::uint64_t count = bytes.size();
  write("<DataArray" + attributes + ">" + base64(std::string(bytes_of(&count, sizeof count)) + bytes.front()));
  for (std::size_t from = 1; from < bytes.size(); from += piece) write(base64(bytes.substr(from, piece)));
  write("</DataArray>\n");
}

template <class Value>
void write_array(const Sink& write, const char* type, std::string_view name, const std::vector<Value>& values,
                 const char* more = "") {
  write_bytes(write, attribute("type", type) + attribute("format", "binary") + attribute("Name", name) + more,
              bytes_of(values.data(), values.size() * sizeof(Value)));
}

/// Of some layers of a grid, in its nodes.
std::string extent_of(const Problem& problem, Range layers) {
  std::string extent;
  for (std::size_t a = 0; a < most_dimensions; ++a) {
    const auto cells =
        static_cast<Index>(a < problem.dimensions() ? problem.numerics.cells_along(a) : (a == 1 ? 1 : 0));
    const Range along = a + 1 == problem.dimensions() ? layers : Range{0, cells};
    extent += (a == 0 ? "" : " ") + std::to_string(along.first) + " " + std::to_string(along.last);
  }
  return extent;
}

std::string image_attributes(const Problem& problem, Range layers) {
  const Mesh x = problem.mesh();
  const Mesh y = problem.is_tube() ? Mesh{0, x.dx(), 1} : problem.mesh(1);
  const Mesh z = problem.dimensions() < 3 ? Mesh{0, x.dx(), 1} : problem.mesh(2);
  return attribute("WholeExtent", extent_of(problem, layers)) + attribute("Origin", spaced({x.left, y.left, z.left})) +
         attribute("Spacing", spaced({x.dx(), y.dx(), z.dx()}));
}

/// Each of these two writes up to the cell data.
void start_image(const Sink& write, const Problem& problem, Range layers, double time) {
  write(image_attributes(problem, layers) + ">\n" + time_element(time) + "\n<Piece" +
        attribute("Extent", extent_of(problem, layers)) + ">\n");
}

void start_polygons(const Sink& write, const PolygonMesh& mesh, double time) {
  write(">\n" + time_element(time) + "\n<Piece" + attribute("NumberOfPoints", std::to_string(mesh.nodes.size())) +
        attribute("NumberOfCells", std::to_string(mesh.cells.size())) + ">\n<Points>\n");
  std::vector<double> points(3 * mesh.nodes.size());
  for (std::size_t k = 0; k < mesh.nodes.size(); ++k) std::ranges::copy(mesh.nodes[k], &points[3 * k]);
  write_array(write, "Float64", "Points", points, R"( NumberOfComponents="3")");
  write("</Points>\n<Cells>\n");
  Rings rings = rings_of(mesh);
  std::vector<std::int32_t> ends(rings.size());
  std::vector<char> types(rings.size());
  for (std::size_t k = 0; k < rings.size(); ++k) {
    constexpr char triangle = 5;
    constexpr char polygon = 7;
    constexpr char quadrangle = 9;
    ends[k] = static_cast<std::int32_t>(rings.starts[k + 1]);
    types[k] = rings[k].size() > 4 ? polygon : (rings[k].size() == 4 ? quadrangle : triangle);
    if (mesh.dimensions() == 2) continue;
    constexpr std::array<char, 9> solids{0, 0, 0, 0, 10, 14, 13, 0, 12};  // by their nodes
    types[k] = solids[rings[k].size()];
    // VTK's prism is the mirror image of Gmsh's.
    for (std::size_t n = rings.starts[k]; rings[k].size() == 6 && n < rings.starts[k + 1]; n += 3)
      std::swap(rings.nodes[n + 1], rings.nodes[n + 2]);
  }
  write_array(write, "Int32", "connectivity", rings.nodes);
  write_array(write, "Int32", "offsets", ends);
  write_array(write, "UInt8", "types", types);
  write("</Cells>\n");
}

std::array<Field, 3> components_of(const Field& u) {
  return {u, Field{"", Kind::transverse, u.phase}, Field{"", Kind::spanwise, u.phase}};
}

/// If all three components of the velocity u, u1 or u2 are among the fields, it is written as a vector too.
bool starts_vector(const Field& u, std::span<const Field> fields) {
  const auto is_listed = [&](const Field& component) {
    return std::ranges::any_of(
        fields, [&](const Field& field) { return field.kind == component.kind && field.phase == component.phase; });
  };
  return u.kind == Kind::velocity && std::ranges::all_of(components_of(u), is_listed);
}

std::string vector_name(const Field& u) { return "velocity" + std::string(u.name.substr(1)); }

constexpr const char* three_components = R"( NumberOfComponents="3")";

std::string type_of(const Problem& problem) { return problem.polygons ? "UnstructuredGrid" : "ImageData"; }

}  // namespace

std::string_view bytes_of(const void* data, std::size_t size) { return {static_cast<const char*>(data), size}; }

void write_vtk(const Sink& write, const Problem& problem, double time, std::span<const Field> fields, const States& at,
               const Partition* partition) {
  const std::string type = type_of(problem);
  write(opening(type) + "<" + type);
  if (problem.polygons) {
    start_polygons(write, *(is_shared(partition) ? partition->own_mesh() : problem.polygons), time);
  } else {
    start_image(write, problem,
                is_shared(partition) ? slab_of(problem, partition->ranks.rank(), partition->ranks.size())
                                     : slab_of(problem, 0, 1),
                time);
  }
  write("<CellData" + attribute("Scalars", fields.front().name) + ">\n");
  for (const Field& field : fields)
    write_array(write, "Float64", field.name, own_values(field, problem, at, partition));
  for (const Field& field : fields) {
    if (!starts_vector(field, fields)) continue;
    std::vector<double> vectors;
    for (std::size_t d = 0; d < 3; ++d) {
      const std::vector<double> values = own_values(components_of(field)[d], problem, at, partition);
      vectors.resize(3 * values.size());
      for (std::size_t j = 0; j < values.size(); ++j) vectors[3 * j + d] = values[j];
    }
    write_array(write, "Float64", vector_name(field), vectors, three_components);
  }
  write("</CellData>\n</Piece>\n</" + type + ">\n</VTKFile>\n");
}

std::string parallel_vtk(const Problem& problem, double time, std::span<const Field> fields,
                         std::span<const std::string> pieces) {
  const auto array = [](std::string_view name, const char* more) {
    return "<PDataArray" + attribute("type", "Float64") + attribute("Name", name) + more + "/>\n";
  };
  const std::string type = "P" + type_of(problem);
  std::string text = opening(type) + "<" + type +
                     (problem.polygons ? "" : image_attributes(problem, slab_of(problem, 0, 1))) +
                     attribute("GhostLevel", "0") + ">\n" + time_element(time) + "\n";
  if (problem.polygons) text += "<PPoints>\n" + array("Points", three_components) + "</PPoints>\n";
  text += "<PCellData" + attribute("Scalars", fields.front().name) + ">\n";
  for (const Field& field : fields) text += array(field.name, "");
  for (const Field& field : fields)
    text += starts_vector(field, fields) ? array(vector_name(field), three_components) : "";
  text += "</PCellData>\n";
  for (int rank = 0; const std::string& piece : pieces) {
    const Range layers = slab_of(problem, rank++, static_cast<int>(pieces.size()));
    text += "<Piece" + (problem.polygons ? "" : attribute("Extent", extent_of(problem, layers))) +
            attribute("Source", piece) + "/>\n";
  }
  return text + "</" + type + ">\n</VTKFile>\n";
}

bool is_image_at(std::string_view head, double time) { return head.find(time_element(time)) != std::string_view::npos; }

std::string pvd_text(const Collection& files) {
  std::string text = opening("Collection") + "<Collection>\n";
  for (const auto& [time, file] : files)
    text += "<DataSet" + attribute("timestep", spaced({time})) + attribute("file", file) + "/>\n";
  return text + "</Collection>\n</VTKFile>\n";
}

}  // namespace bnlab::api
