#include "omnipitch/server/scenario/formats/ros_map.h"

#include <map>

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/text_lines.h"

namespace omnipitch {
namespace {

/// The top level of a YAML file, with keys in any letter case. Other tools add keys of their own,
/// so unknown ones pass.
class YamlKeys {
 public:
  explicit YamlKeys(const Source& source) : file_(source.name) {
    YAML::Node top;
    try {
      top = YAML::Load(source.text);
    } catch (const YAML::Exception& error) {
      throw InputError(concat(place_of(error.mark), ": not valid YAML: ", printable(error.msg)));
    }
    if (!top.IsMap()) {
      throw InputError(file_ + ": expected lines such as 'image: map.pgm' and 'resolution: 0.05'");
    }
    for (const auto& entry : top) {
      const std::string key = lower_case(entry.first.Scalar());
      if (!entries_.emplace(key, Entry{entry.first.Mark(), entry.second}).second) {
        throw InputError(concat(place_of(entry.first.Mark()), ": ", quote(key), " is given twice"));
      }
    }
  }

  [[nodiscard]] bool has(const std::string& key) const { return entries_.contains(key); }

  [[nodiscard]] const YAML::Node& get(const std::string& key, std::string_view expectation) const {
    if (!has(key)) {
      throw InputError(concat(file_, ": missing key '", key, "'; expected ", expectation));
    }
    return entries_.at(key).value;
  }

  /// `value` is that of `key`, or a part of it.
  [[nodiscard]] double number(const std::string& key, const YAML::Node& value,
                              const Range& range) const {
    const auto number = parse_decimal(value.Scalar());
    if (!number || !range.contains(*number)) reject(key, value, range.describe());
    return *number;
  }

  [[nodiscard]] double number(const std::string& key, const Range& range) const {
    return number(key, get(key, range.describe()), range);
  }

  [[noreturn]] void reject(const std::string& key, const YAML::Node& value,
                           std::string_view expectation) const {
    std::string found = value.IsMap() ? "a table" : "nothing";
    if (value.IsScalar()) found = quote(value.Scalar());
    if (value.IsSequence()) found = concat("a list of ", value.size());
    throw InputError(concat(place_of(entries_.at(key).mark), ": ", key, ": expected ", expectation,
                            ", found ", found));
  }

 private:
  struct Entry {
    YAML::Mark mark;
    YAML::Node value;
  };

  [[nodiscard]] std::string place_of(const YAML::Mark& mark) const {
    return concat(file_, ":", std::max(mark.line, 0) + 1);
  }

  std::string file_;
  std::map<std::string, Entry> entries_;
};

void read_origin(const YamlKeys& keys, RosMapHeader& header, std::vector<std::string>& warnings) {
  const YAML::Node& origin = keys.get("origin", "[x, y, yaw]");
  if (!origin.IsSequence() || origin.size() != 3) keys.reject("origin", origin, "[x, y, yaw]");
  header.origin.x = keys.number("origin", origin[0], coordinate_range);
  header.origin.y = keys.number("origin", origin[1], coordinate_range);

  // map_saver writes this where the mapper left its quaternion at zero.
  if (lower_case(origin[2].Scalar()).ends_with("nan")) {
    warnings.emplace_back("the yaw in 'origin' is not a number, so it is taken as 0");
  } else {
    header.yaw = wrap_angle(keys.number("origin", origin[2], {}));
  }
}

bool read_negate(const YamlKeys& keys) {
  if (!keys.has("negate")) return false;
  const YAML::Node& value = keys.get("negate", "");
  if (const auto number = parse_decimal(value.Scalar())) return *number != 0.0;
  bool flag = false;
  if (!YAML::convert<bool>::decode(value, flag))
    keys.reject("negate", value, "0, 1, true or false");
  return flag;
}

RosMapHeader::Mode read_mode(const YamlKeys& keys) {
  if (!keys.has("mode")) return RosMapHeader::Mode::Trinary;
  const std::vector<std::string> modes{"trinary", "scale", "raw"};
  const YAML::Node& value = keys.get("mode", "");
  const auto found = std::ranges::find(modes, lower_case(value.Scalar()));
  if (found == modes.end()) keys.reject("mode", value, list_of(modes));
  return static_cast<RosMapHeader::Mode>(found - modes.begin());
}

/// For an opaque pixel whose colours add up to `sum`, where those of white add up to `white`.
OccupancyMap::Cell classify(const RosMapHeader& header, std::uint32_t sum, std::uint32_t white) {
  const auto share = [&](std::uint32_t part) { return static_cast<double>(part) / white; };
  double occupancy = share(header.negate ? sum : white - sum);
  if (header.mode == RosMapHeader::Mode::Raw) {
    occupancy = std::round(255 * share(header.negate ? white - sum : sum)) / 100;
    if (occupancy > 1.0) return OccupancyMap::Cell::Unknown;
  }
  if (occupancy > header.occupied_thresh) return OccupancyMap::Cell::Occupied;
  return occupancy < header.free_thresh ? OccupancyMap::Cell::Free : OccupancyMap::Cell::Unknown;
}

}  // namespace

RosMapHeader read_ros_header(const Source& source, std::vector<std::string>& warnings) {
  const YamlKeys keys(source);
  const YAML::Node& image = keys.get("image", "the name of a PGM or PNG file");
  RosMapHeader header{.image = image.Scalar()};
  if (header.image.empty()) keys.reject("image", image, "the name of a PGM or PNG file");

  header.resolution = keys.number("resolution", map_resolutions);
  read_origin(keys, header, warnings);
  header.negate = read_negate(keys);
  header.occupied_thresh = keys.number("occupied_thresh", share_range);
  header.free_thresh = keys.number("free_thresh", share_range);
  header.mode = read_mode(keys);
  return header;
}

OccupancyMap to_occupancy_map(const RosMapHeader& header, const MapPicture& picture,
                              std::vector<std::string>& warnings) {
  const std::uint32_t white = picture.white * picture.colours;
  std::vector<OccupancyMap::Cell> cell_for(white + 1);
  for (std::uint32_t sum = 0; sum <= white; ++sum) cell_for[sum] = classify(header, sum, white);

  OccupancyMap map{.columns = picture.width,
                   .rows = picture.height,
                   .resolution = header.resolution,
                   .origin = header.origin,
                   .yaw = header.yaw};
  map.cells.resize(std::size_t{map.columns} * map.rows);
  const std::uint32_t unexplored = white * 205 / 255;  // as map_saver paints it
  std::size_t free_unexplored = 0;
  std::size_t index = 0;
  for (std::size_t row = map.rows; row-- > 0;) {
    for (OccupancyMap::Cell& cell : std::span(map.cells).subspan(row * map.columns, map.columns)) {
      std::uint32_t sum = 0;
      for (std::uint32_t colour = 0; colour < picture.colours; ++colour) {
        sum += picture.sample(index++);
      }
      const bool is_opaque = !picture.has_alpha || picture.sample(index++) == picture.white;
      cell = is_opaque ? cell_for[sum] : OccupancyMap::Cell::Unknown;
      if (sum == unexplored && cell == OccupancyMap::Cell::Free) ++free_unexplored;
    }
  }

  // A scan of a drawing has a few pixels of every grey.
  if (!header.negate && free_unexplored * 100 > map.cells.size()) {
    warnings.push_back(fmt::format(
        "{:.0f}% of the picture is the grey 205, which map_saver uses for unknown space, but "
        "'free_thresh: {:g}' makes it free; write 'free_thresh: 0.196' to keep it unknown",
        100.0 * static_cast<double>(free_unexplored) / static_cast<double>(map.cells.size()),
        header.free_thresh));
  }
  return map;
}

}  // namespace omnipitch
