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

enum ElementType : unsigned char { line = 1, triangle, quadrangle, last_solid = 7, point = 15 };

class GmshReader {
 public:
  GmshReader(std::string_view bytes, std::size_t most_cells) : file_(bytes), most_cells_(most_cells) {}

  PolygonMesh mesh() {
    if (!file_.skip_to("$MeshFormat")) throw InputError("", "wrong-type", "is no mesh of Gmsh's formats 2.2 or 4.1");
    for (std::string_view word = file_.word(); !word.empty(); word = file_.word()) {
      if (!word.starts_with('$')) throw file_.fault("a section such as $Nodes is due");
      const std::string end = "$End" + std::string(word.substr(1, 64));
      if (!read_section(word.substr(1))) file_.skip_to(end);
      if (file_.word() != end) throw file_.fault(in_quotes(to_utf8(end)) + " is due");
    }
    check_whole();
    std::vector<std::string> names;
    names.reserve(groups_.size());
    for (const Group& group : groups_) names.push_back(group.name);
    // Groups of one name are one boundary.
    for (NamedEdge& edge : edges_)
      edge.boundary = static_cast<std::int32_t>(std::ranges::find(names, item(names, edge.boundary)) - names.begin());
    return polygon_mesh(nodes_, cells_, edges_, names);
  }

 private:
  struct Group {
    std::int64_t tag;
    std::string name;
  };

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

  /// Of curves. A tag is negative where the curve is reversed.
  std::int32_t group_of(std::int64_t tag) {
    const auto number = std::ranges::find(groups_, std::abs(tag), &Group::tag) - groups_.begin();
    if (number == most_groups)
      throw file_.fault("a mesh may have " + std::to_string(most_groups) + " physical curves", "too-large");
    if (number == std::ssize(groups_)) groups_.push_back({std::abs(tag), std::to_string(std::abs(tag))});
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
      if (dimension == 1 && last > first + 1)
        item(groups_, group_of(tag)).name = to_utf8(text.substr(first + 1, last - first - 1));
    }
  }

  /// Keeps the groups of each curve. A curve between two partitions has the groups of the surface that it divides.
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
        const bool is_curve = (is_partitioned ? file_.integer() : dimension) == 1 && dimension == 1;
        if (is_partitioned) {
          file_.integer();
          skip(file_.count(), &GmshCursor::integer);
        }
        skip(dimension == 0 ? 3 : 6, &GmshCursor::real);
        for (std::uint64_t groups = file_.count(); groups > 0; --groups) {
          const std::int32_t group = file_.integer();
          if (is_curve) curves_.push_back({pair_key(0, tag), group_of(group)});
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
    nodes_.push_back({place[0], place[1]});
    heights_.push_back(place[2]);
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

  /// The nodes of one element. A line takes the names of its first two groups, since a second is a fault already.
  void read_element(std::int32_t type, std::span<const Keyed> groups) {
    if (type == point) {
      file_.count();
    } else if (type == line) {
      const std::array ends{read_node(), read_node()};
      check_size(edges_.size() / 4);
      for (const Keyed& group : groups.first(std::min<std::size_t>(groups.size(), 2)))
        edges_.push_back({ends[0], ends[1], group.first});
    } else if (type == triangle || type == quadrangle) {
      for (std::int32_t corner = 0; corner <= type; ++corner) cells_.nodes.push_back(read_node());
      cells_.close();
      check_size(cells_.size());
    } else {
      throw file_.fault("it has elements of type " + std::to_string(type) +
                            (type > quadrangle && type <= last_solid
                                 ? ", which are solids; mesh a surface, as by gmsh -2"
                                 : ", which are curved; mesh it with straight ones, as by gmsh -order 1"),
                        "unknown-format");
    }
  }

  void read_elements() {
    if (std::exchange(has_elements_, true)) throw file_.fault("it holds several meshes; save one");
    sort_by_key(curves_);
    for (std::uint64_t blocks = read_head(); blocks > 0; --blocks) {
      file_.integer();
      const auto groups = std::ranges::equal_range(curves_, pair_key(0, file_.integer()), {}, &Keyed::key);
      const std::int32_t type = file_.integer();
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
        const bool is_named = type == line && group != 0;
        const Keyed entry{0, is_named ? group_of(group) : 0};
        read_element(type, {&entry, is_named ? 1U : 0U});
      }
    }
  }

  void check_whole() const {
    if (cells_.nodes.empty()) {
      throw InputError("", "broken-mesh",
                       "has no triangles or quadrangles; mesh it by gmsh -2, with the surface in a Physical Surface");
    }
    if (edges_.empty()) {
      throw InputError("", "broken-mesh",
                       "names no boundary; put each in a Physical Curve, and in format 2.2 leave Mesh.SaveAll off");
    }
    const std::int32_t first = cells_.nodes[0];
    for (const std::int32_t node : cells_.nodes) {
      const double rise = abs(item(heights_, node) - item(heights_, first));
      if (rise > 1e-9 * (distance(item(nodes_, node), item(nodes_, first)) + abs(item(heights_, first)))) {
        throw InputError("", "broken-mesh",
                         "must lie in a plane of constant z, but leaves it at " + place_of(item(nodes_, node)));
      }
    }
  }

  GmshCursor file_;
  std::size_t most_cells_;
  bool is_old_ = false;          ///< Of format 2.2.
  std::size_t count_bytes_ = 0;  ///< 0 in a text file.
  bool has_elements_ = false;
  std::vector<Group> groups_;
  std::vector<Keyed> curves_;  ///< A curve's tag, and one of its groups.
  std::vector<Keyed> tags_;    ///< A node's tag, and its number.
  std::vector<Vertex> nodes_;
  std::vector<double> heights_;
  Rings cells_;
  std::vector<NamedEdge> edges_;
};

}  // namespace

PolygonMesh read_gmsh(std::string_view bytes, std::size_t most_cells) {
  std::string storage;
  // Only by its mark is a file known to be text.
  const bool is_utf16 = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  return GmshReader(is_utf16 ? to_utf8(bytes, storage) : bytes, most_cells).mesh();
}

}  // namespace bnlab
