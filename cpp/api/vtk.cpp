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

}  // namespace

std::string_view bytes_of(const void* data, std::size_t size) { return {static_cast<const char*>(data), size}; }

void write_vti(const Sink& write, const Problem& problem, double time, std::span<const Field> fields,
               const States& at) {
  const Mesh x = problem.mesh();
  const Mesh y = problem.is_plane() ? problem.mesh(1) : Mesh{0, x.dx(), 1};
  const std::uint64_t size = x.cells * y.cells * sizeof(double);
  const std::string extent = "0 " + std::to_string(x.cells) + " 0 " + std::to_string(y.cells) + " 0 0";
  std::string head = opening("ImageData") + "<ImageData" + attribute("WholeExtent", extent) +
                     attribute("Origin", spaced({x.left, y.left, 0})) +
                     attribute("Spacing", spaced({x.dx(), y.dx(), x.dx()})) + ">\n";
  head += time_element(time) + "\n<Piece" + attribute("Extent", extent) + ">\n<CellData" +
          attribute("Scalars", fields.front().name) + ">\n";
  for (std::size_t k = 0; k < fields.size(); ++k) {
    head += R"(<DataArray type="Float64" format="appended")" + attribute("Name", fields[k].name) +
            attribute("offset", std::to_string(k * (sizeof size + size))) + "/>\n";
  }
  write(head + "</CellData>\n</Piece>\n</ImageData>\n<AppendedData encoding=\"raw\">\n_");
  for (const Field& field : fields) {
    write(bytes_of(&size, sizeof size));
    write(bytes_of(values_of(field, problem, x.cells * y.cells, at).data(), static_cast<std::size_t>(size)));
  }
  write("\n</AppendedData>\n</VTKFile>\n");
}

bool is_image_at(std::string_view head, double time) { return head.find(time_element(time)) != std::string_view::npos; }

std::string pvd_text(std::span<const Instant> instants) {
  std::string text = opening("Collection") + "<Collection>\n";
  for (const auto& [time, file] : instants)
    text += "<DataSet" + attribute("timestep", spaced({time})) + attribute("file", file) + "/>\n";
  return text + "</Collection>\n</VTKFile>\n";
}

}  // namespace bnlab::api
