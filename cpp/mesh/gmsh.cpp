// Follows the section "MSH file format" of Gmsh's manual. Every loop reads bytes, and nothing is reserved on the word
// of a count, so time and memory are in proportion to the file.
#include "mesh/gmsh.hpp"

#include <utility>

#include "base/text.hpp"
#include "mesh/assembly.hpp"
#include "mesh/gmsh_cursor.hpp"

namespace bnlab {
namespace {

constexpr std::size_t most_groups = 256;

/// The types from 1 on are the line, triangle, quadrangle, tetrahedron, hexahedron, prism and pyramid.
constexpr std::array<std::size_t, 8> nodes_of_type{0, 2, 3, 4, 4, 8, 6, 5};
constexpr std::int32_t point_type = 15;

constexpr std::int32_t dimension_of(std::int32_t type) { return type < 2 ? 1 : (type < 4 ? 2 : 3); }

class GmshReader {
 public:
  GmshReader(std::string_view bytes, std::size_t most_cells, std::size_t most_solids)
      : file_(bytes), most_cells_(most_cells), most_solids_(most_solids) {}

  PolygonMesh mesh() {
    if (!file_.skip_to("$MeshFormat")) throw InputError("", "wrong-type", "is no mesh of Gmsh's formats 2.2 or 4.1");
    for (std::string_view word = file_.word(); !word.empty(); word = file_.word()) {
      if (!word.starts_with('$')) throw file_.fault("a section such as $Nodes is due");
      const std::string end = "$End" + std::string(word.substr(1, 64));
      if (!read_section(word.substr(1))) file_.skip_to(end);
      if (file_.word() != end) throw file_.fault(in_quotes(to_utf8(end)) + " is due");
    }
    const std::size_t dimensions = levels_[3].elements.nodes.empty() ? 2 : 3;
    Level& boundary = levels_[dimensions - 1];
    check_whole(dimensions);
    for (Vertex& node : nodes_) node[2] = dimensions == 2 ? 0 : node[2];
    std::vector<std::string> names;
    names.reserve(boundary.groups.size());
    for (const Group& group : boundary.groups) names.push_back(group.name);
    // Groups of one name are one boundary.
    for (NamedEdge& edge : boundary.named)
      edge.boundary = static_cast<std::int32_t>(std::ranges::find(names, item(names, edge.boundary)) - names.begin());
    return polygon_mesh(nodes_, levels_[dimensions].elements, boundary.named, names, dimensions);
  }

 private:
  struct Group {
    std::int64_t tag;
    std::string name;
  };

  /// What the file has of one dimension. Only at its end is it known which are cells and which the boundary.
  struct Level {
    std::vector<Group> groups;  ///< If there are too many, one more stands for the rest.
    Rings elements;
    std::vector<NamedEdge> named;
  };

  static bool can_bound(std::int32_t dimension) { return dimension == 1 || dimension == 2; }

  /// False for one that is not needed.
  bool read_section(std::string_view name) {
    if (name == "MeshFormat") {
      read_format();
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (!is_old_ && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      read_nodes(name != "Nodes");
    } else if (name == "Elements") {
      is_old_ ? read_old_elements() : read_elements();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    const double version = file_.real();
    is_old_ = version >= 2 && version <= 2.2;
    if (!is_old_ && version != 4.1) {
      throw file_.fault("it has format " + brief(version) + "; save it as 4.1 or 2.2, as by gmsh -format msh41",
                        "unknown-format");
    }
    const bool is_binary = file_.integer() != 0;
    const std::int32_t size = file_.integer();
    if (!is_binary) return;
    count_bytes_ = is_old_ || size == 4 ? 4 : 8;
    start_data();
    if (file_.integer() != 1 || (size != 8 && (is_old_ || size != 4)))
      throw file_.fault("its binary numbers are another machine's; save it as text", "unknown-format");
  }

  void start_data() {
    if (count_bytes_ > 0) file_.start_binary(count_bytes_);
  }

  /// The first line of the nodes or the elements. Returns the number of items in format 2.2, and of blocks in 4.1.
  std::uint64_t read_head() {
    if (!is_old_) start_data();
    const std::uint64_t count = file_.count();
    check_size((is_old_ ? count : file_.count()) / 4);
    is_old_ ? start_data() : skip(2, &GmshCursor::count);
    return count;
  }

  void check_size(std::uint64_t cells) const {
    if (cells > most_cells_)
      throw file_.fault("a mesh may have " + std::to_string(most_cells_) + " cells", "too-large");
  }

  template <class Number>
  void skip(std::uint64_t count, Number (GmshCursor::*read)()) {
    for (; count > 0; --count) (file_.*read)();
  }

  /// Of curves or of surfaces. A tag is negative where one is reversed.
  std::int32_t group_of(std::int32_t dimension, std::int64_t tag) {
    std::vector<Group>& groups = item(levels_, dimension).groups;
    const auto number =
        std::min<Index>(std::ranges::find(groups, std::abs(tag), &Group::tag) - groups.begin(), most_groups);
    if (number == std::ssize(groups)) groups.push_back({std::abs(tag), std::to_string(std::abs(tag))});
    return static_cast<std::int32_t>(number);
  }

  void read_names() {
    for (std::uint64_t left = file_.count(); left > 0; --left) {
      const std::int32_t dimension = file_.integer();
      const std::int32_t tag = file_.integer();
      const std::string_view text = file_.rest_of_line();
      const std::size_t first = text.find('"');
      const std::size_t last = text.rfind('"');
      if (first == last || last - first > 256) throw file_.fault("a name in quotes is due, of under 256 letters");
      if (!can_bound(dimension) || last == first + 1) continue;
      const std::int32_t group = group_of(dimension, tag);
      item(item(levels_, dimension).groups, group).name = to_utf8(text.substr(first + 1, last - first - 1));
    }
  }

  /// Keeps the groups of each curve and surface. One between two partitions has the groups of what it divides.
  void read_entities(bool is_partitioned) {
    start_data();
    if (is_partitioned) {
      file_.count();
      skip(2 * file_.count(), &GmshCursor::integer);
    }
    const std::array counts{file_.count(), file_.count(), file_.count(), file_.count()};
    for (std::int32_t dimension = 0; dimension < 4; ++dimension) {
      for (std::uint64_t left = item(counts, dimension); left > 0; --left) {
        const std::int32_t tag = file_.integer();
        const bool is_kept = (is_partitioned ? file_.integer() : dimension) == dimension && can_bound(dimension);
        if (is_partitioned) {
          file_.integer();
          skip(file_.count(), &GmshCursor::integer);
        }
        skip(dimension == 0 ? 3 : 6, &GmshCursor::real);
        for (std::uint64_t groups = file_.count(); groups > 0; --groups) {
          const std::int32_t group = file_.integer();
          if (is_kept) entities_.push_back({pair_key(dimension, tag), group_of(dimension, group)});
        }
        if (dimension > 0) skip(file_.count(), &GmshCursor::integer);
      }
    }
  }

  void read_tag() {
    check_size(tags_.size() / 4);
    tags_.push_back({file_.count(), static_cast<std::int32_t>(tags_.size())});
  }

  void read_place() {
    const std::array place{file_.real(), file_.real(), file_.real()};
    if (!std::ranges::all_of(place, [](double value) { return abs(value) < 1e100; }))
      throw file_.fault("a node's coordinate is not finite");
    nodes_.push_back(place);
  }

  void read_nodes(bool is_parametric) {
    if (!nodes_.empty()) throw file_.fault("it holds several meshes; save one");
    for (std::uint64_t left = read_head(); left > 0; --left) {
      if (is_old_) {
        read_tag();
        read_place();
        if (!is_parametric) continue;
        const auto dimension = static_cast<unsigned>(file_.integer());
        file_.integer();
        skip(dimension % 3, &GmshCursor::real);
        continue;
      }
      const auto dimension = static_cast<unsigned>(file_.integer());
      file_.integer();
      const unsigned parameters = file_.integer() != 0 ? dimension : 0;
      for (std::uint64_t count = file_.count(); count > 0; --count) read_tag();
      while (nodes_.size() < tags_.size()) {
        read_place();
        skip(parameters, &GmshCursor::real);
      }
    }
    sort_by_key(tags_);
    const auto twice = std::ranges::adjacent_find(tags_, {}, &Keyed::key);
    if (twice != tags_.end()) throw file_.fault("node " + std::to_string(twice->key) + " is given twice");
  }

  std::int32_t read_node() {
    const std::uint64_t tag = file_.count();
    // Tags seldom have gaps.
    const std::uint64_t guess = tags_.empty() ? 0 : tag - tags_[0].key;
    const bool is_there = guess < tags_.size() && tags_[static_cast<std::size_t>(guess)].key == tag;
    const Keyed* const found = is_there ? &tags_[static_cast<std::size_t>(guess)] : find_key(tags_, tag);
    if (found == nullptr) throw file_.fault("there is no node " + std::to_string(tag));
    return found->first;
  }

  /// The nodes of one element. It takes the names of its first two groups, since on a boundary a second is a fault.
  void read_element(std::int32_t type, std::span<const Keyed> groups) {
    if (type == point_type) return skip(1, &GmshCursor::count);
    if (type < 1 || type >= std::ssize(nodes_of_type)) {
      throw file_.fault("it has elements of type " + std::to_string(type) +
                            ", which are curved; mesh it with straight ones, as by gmsh -order 1",
                        "unknown-format");
    }
    Level& level = item(levels_, dimension_of(type));
    std::array<std::int32_t, 8> own{-1, -1, -1, -1};
    for (std::size_t k = 0; k < item(nodes_of_type, type); ++k) level.elements.nodes.push_back(own[k] = read_node());
    level.elements.close();
    check_size(level.elements.size() / (type == 1 ? 4 : 1));
    if (levels_[3].elements.size() > most_solids_)
      throw file_.fault("a mesh may have " + std::to_string(most_solids_) + " solids", "too-large");
    for (const Keyed& group : groups.first(std::min<std::size_t>(groups.size(), 2)))
      level.named.push_back({own[0], own[1], group.first, {own[2], own[3]}});
  }

  void read_elements() {
    if (std::exchange(has_elements_, true)) throw file_.fault("it holds several meshes; save one");
    sort_by_key(entities_);
    for (std::uint64_t blocks = read_head(); blocks > 0; --blocks) {
      file_.integer();
      const std::int32_t entity = file_.integer();
      const std::int32_t type = file_.integer();
      const auto groups = std::ranges::equal_range(entities_, pair_key(dimension_of(type), entity), {}, &Keyed::key);
      for (std::uint64_t left = file_.count(); left > 0; --left) {
        file_.count();
        read_element(type, groups);
      }
    }
  }

  /// In text each element has its type and its number of tags, and in binary each run of elements. The first tag is the
  /// group.
  void read_old_elements() {
    const bool is_binary = count_bytes_ > 0;
    for (std::uint64_t left = read_head(); left > 0;) {
      if (!is_binary) file_.count();
      const std::int32_t type = file_.integer();
      std::uint64_t run = is_binary ? file_.count() : 1;
      const std::uint64_t tags = file_.count();
      for (; run > 0 && left > 0; --run, --left) {
        if (is_binary) file_.count();
        const std::int32_t group = tags > 0 ? file_.integer() : 0;
        skip(tags > 0 ? tags - 1 : 0, &GmshCursor::integer);
        const bool is_named = can_bound(dimension_of(type)) && group != 0;
        const Keyed entry{0, is_named ? group_of(dimension_of(type), group) : 0};
        read_element(type, {&entry, is_named ? 1U : 0U});
      }
    }
  }

  void check_whole(std::size_t dimensions) const {
    if (levels_[dimensions].elements.nodes.empty()) {
      throw InputError("", "broken-mesh",
                       "has no triangles or quadrangles; mesh it by gmsh -2, with the surface in a Physical Surface");
    }
    if (dimensions == 2) check_flat();
    const std::string group = dimensions == 2 ? "Physical Curve" : "Physical Surface";
    if (levels_[dimensions - 1].groups.size() > most_groups)
      throw InputError("", "too-large", "a mesh may have " + std::to_string(most_groups) + " " + group + "s");
    if (levels_[dimensions - 1].named.empty()) {
      throw InputError("", "broken-mesh",
                       "names no boundary; put each in a " + group + ", and in format 2.2 leave Mesh.SaveAll off");
    }
  }

  void check_flat() const {
    const std::vector<std::int32_t>& used = levels_[2].elements.nodes;
    const Vertex first = item(nodes_, used[0]);
    for (const std::int32_t node : used) {
      if (abs(item(nodes_, node)[2] - first[2]) <= 1e-9 * (distance(item(nodes_, node), first) + abs(first[2])))
        continue;
      throw broken_at(item(nodes_, node), 2, "has no solids, and so must lie in a plane of constant z, but leaves it",
                      "; mesh a volume by gmsh -3, and put it in a Physical Volume");
    }
  }

  GmshCursor file_;
  std::size_t most_cells_, most_solids_;
  bool is_old_ = false;          ///< Of format 2.2.
  std::size_t count_bytes_ = 0;  ///< 0 in a text file.
  bool has_elements_ = false;
  std::vector<Keyed> entities_;  ///< The dimension and the tag of a curve or a surface, and one of its groups.
  std::vector<Keyed> tags_;      ///< A node's tag, and its number.
  std::vector<Vertex> nodes_;
  std::array<Level, 4> levels_;
};

}  // namespace

PolygonMesh read_gmsh(std::string_view bytes, std::size_t most_cells, std::size_t most_solids) {
  std::string storage;
  // Only by its mark is a file known to be text.
  const bool is_utf16 = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  return GmshReader(is_utf16 ? to_utf8(bytes, storage) : bytes, most_cells, most_solids).mesh();
}

}  // namespace bnlab
