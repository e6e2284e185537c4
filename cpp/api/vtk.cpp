#include "api/vtk.hpp"

#include <bit>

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

/// Each of these two writes up to the cell data.
void start_image(const Sink& write, const Problem& problem, double time) {
  const Mesh x = problem.mesh();
  const Mesh y = problem.is_tube() ? Mesh{0, x.dx(), 1} : problem.mesh(1);
  const Mesh z = problem.dimensions() < 3 ? Mesh{0, x.dx(), 1} : problem.mesh(2);
  const std::string extent = "0 " + std::to_string(x.cells) + " 0 " + std::to_string(y.cells) + " 0 " +
                             std::to_string(problem.numerics.layers);
  write(attribute("WholeExtent", extent) + attribute("Origin", spaced({x.left, y.left, z.left})) +
        attribute("Spacing", spaced({x.dx(), y.dx(), z.dx()})) + ">\n" + time_element(time) + "\n<Piece" +
        attribute("Extent", extent) + ">\n");
}

void start_polygons(const Sink& write, const PolygonMesh& mesh, double time) {
  write(">\n" + time_element(time) + "\n<Piece" + attribute("NumberOfPoints", std::to_string(mesh.nodes.size())) +
        attribute("NumberOfCells", std::to_string(mesh.cells.size())) + ">\n<Points>\n");
  std::vector<double> points(3 * mesh.nodes.size());
  for (std::size_t k = 0; k < mesh.nodes.size(); ++k) std::ranges::copy(mesh.nodes[k], &points[3 * k]);
  write_array(write, "Float64", "Points", points, R"( NumberOfComponents="3")");
  write("</Points>\n<Cells>\n");
  const Rings rings = rings_of(mesh);
  std::vector<std::int32_t> ends(rings.size());
  std::vector<char> types(rings.size());
  for (std::size_t k = 0; k < rings.size(); ++k) {
    constexpr char triangle = 5;
    constexpr char polygon = 7;
    constexpr char quadrangle = 9;
    ends[k] = static_cast<std::int32_t>(rings.starts[k + 1]);
    types[k] = rings[k].size() > 4 ? polygon : (rings[k].size() == 4 ? quadrangle : triangle);
  }
  write_array(write, "Int32", "connectivity", rings.nodes);
  write_array(write, "Int32", "offsets", ends);
  write_array(write, "UInt8", "types", types);
  write("</Cells>\n");
}

/// If all three components of the velocity u, u1 or u2 are among the fields, it is written as a vector too.
void write_velocity(const Sink& write, const Problem& problem, std::span<const Field> fields, const Field& u,
                    const States& at) {
  const std::array components{u, Field{"", Kind::transverse, u.phase}, Field{"", Kind::spanwise, u.phase}};
  const auto is_listed = [&](const Field& component) {
    return std::ranges::any_of(
        fields, [&](const Field& field) { return field.kind == component.kind && field.phase == component.phase; });
  };
  if (!std::ranges::all_of(components, is_listed)) return;
  std::vector<double> vectors;
  vectors.reserve(3 * problem.cell_count());
  for (std::size_t j = 0; j < problem.cell_count(); ++j) {
    const Primitive state = at(j);
    for (const Field& component : components) vectors.push_back(value_of(component, state, problem.laws));
  }
  write_array(write, "Float64", "velocity" + std::string(u.name.substr(1)), vectors, R"( NumberOfComponents="3")");
}

}  // namespace

std::string_view bytes_of(const void* data, std::size_t size) { return {static_cast<const char*>(data), size}; }

void write_vtk(const Sink& write, const Problem& problem, double time, std::span<const Field> fields,
               const States& at) {
  const std::string type = problem.polygons ? "UnstructuredGrid" : "ImageData";
  write(opening(type) + "<" + type);
  problem.polygons ? start_polygons(write, *problem.polygons, time) : start_image(write, problem, time);
  write("<CellData" + attribute("Scalars", fields.front().name) + ">\n");
  for (const Field& field : fields)
    write_array(write, "Float64", field.name, values_of(field, problem, problem.cell_count(), at));
  for (const Field& field : fields) {
    if (field.kind == Kind::velocity) write_velocity(write, problem, fields, field, at);
  }
  write("</CellData>\n</Piece>\n</" + type + ">\n</VTKFile>\n");
}

bool is_image_at(std::string_view head, double time) { return head.find(time_element(time)) != std::string_view::npos; }

std::string pvd_text(const Collection& files) {
  std::string text = opening("Collection") + "<Collection>\n";
  for (const auto& [time, file] : files)
    text += "<DataSet" + attribute("timestep", spaced({time})) + attribute("file", file) + "/>\n";
  return text + "</Collection>\n</VTKFile>\n";
}

}  // namespace bnlab::api
