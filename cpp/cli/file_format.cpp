#include "cli/file_format.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>

#include "cli/input.hpp"

namespace bnlab::cli {
namespace {

bool names_vtk(const std::string& extension) {
  return extension.starts_with(".vt") || extension.starts_with(".pvt") || extension == ".pvd";
}

/// The end of `cfl-0.45` is no extension.
bool suits_csv(const std::string& extension) {
  constexpr std::array plain{".csv", ".txt", ".dat", ".out", ".log"};
  return extension.size() < 2 || std::isalpha(static_cast<unsigned char>(extension[1])) == 0 ||
         std::ranges::find(plain, extension) != plain.end();
}

}  // namespace

std::string extension_of(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  std::ranges::transform(extension, extension.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return extension;
}

FileFormat format_of(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".vti" || extension == ".vtu") return FileFormat::image;
  if (extension == ".pvti" || extension == ".pvtu") return FileFormat::pieces;
  return extension == ".pvd" ? FileFormat::series : FileFormat::csv;
}

void check_output_names(const Command& command, const Arguments& arguments) {
  const bool has_fields = (command.name == "run" || command.name == "exact") && !arguments.has("--waves");
  for (const std::string option : {"--output", "--history", "--report", "--checkpoint"}) {
    const std::string path = arguments.text(option);
    const std::string extension = extension_of(path);
    const bool takes_fields = has_fields && option == "--output";
    if (takes_fields && format_of(path) != FileFormat::csv) continue;
    if (names_vtk(extension)) {
      throw InputError(
          option, "unknown-format",
          takes_fields
              ? "cannot write " + in_quotes(extension) +
                    " files; for ParaView name a .vti file (with bodies or a mesh, .vtu), or a .pvd file for a series"
              : "names a VTK file, but only the fields of run and exact can be written as one");
    }
    if ((takes_fields || option == "--history") && !suits_csv(extension))
      print_notice(option + ": " + in_quotes(extension) + " is no format that bnlab writes, so " + path +
                   " will hold CSV");
  }
}

}  // namespace bnlab::cli
