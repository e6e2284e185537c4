// What the name of an output file asks for.
#pragma once

#include "cli/command.hpp"

namespace bnlab::cli {

/// `pieces` is one of VTK's parallel files, which lists an image from each rank.
enum class FileFormat : unsigned char { csv, image, pieces, series };

/// With its dot, in lower case.
std::string extension_of(const std::string& path);

/// By the extension, in either case.
FileFormat format_of(const std::string& path);

/// Throws `InputError` for the name of a VTK file that the command would not write as one. Gives notice where fields
/// go as CSV under a name that suggests something else.
void check_output_names(const Command& command, const Arguments& arguments);

}  // namespace bnlab::cli
