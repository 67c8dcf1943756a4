#include "omnipitch/server/scenario/formats/ros_map.h"

#include <algorithm>

#include <fmt/core.h>
#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/yaml.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/text_lines.h"

namespace omnipitch {
namespace {

/// yaml-cpp takes 200 times the text in memory. It does not copy what an alias stands for.
constexpr std::size_t largest_yaml_kib = 256;

constexpr Range pixel_sizes = map_resolutions.usually(0, 1);

/// For a file that is not valid YAML. Empty where it has none of the usual slips.
std::string suggest_cure(const Source& source) {
  TextLines lines(source);
  while (const auto line = lines.next()) {
    const std::string_view entry = line->substr(0, line->find('#'));
    const std::size_t colon = entry.find(':');
    if (colon == std::string_view::npos || entry.starts_with('%')) continue;
    const std::string_view value = entry.substr(colon + 1);
    if (value.find_first_not_of(" \t") == 0)
      return "; put a space after the colon in " + quote(entry);
    if (trimmed(value).starts_with('"') && value.find('\\') != std::string_view::npos)
      return "; write / for each \\ in " + quote(entry);
  }
  return "";
}

/// As `Range::suggest_unit`, with the units that only a picture invites.
std::string suggest_scale(double number, const Range& range) {
  std::string suggestion = range.suggest_unit({&number, 1});
  if (range.unit == Unit::Share && number > 1 && number <= 255) {
    suggestion += fmt::format("{} a grey level, which would be {:.3g}",
                              suggestion.empty() ? "it may be" : ", or", (255 - number) / 255);
  }
  if (range.usual_high == pixel_sizes.usual_high && !suggestion.empty())
    suggestion += ", or in pixels a metre, which would be " + to_text(1 / number);
  return suggestion;
}

/// The top level of a YAML file, with keys in any letter case. Other tools add keys of their own,
/// so unknown ones pass.
class YamlKeys {
 public:
  explicit YamlKeys(const Source& source) : file_(source.name) {
    if (source.text.size() > largest_yaml_kib << 10U) {
      throw InputError(
          concat(file_, ": it is larger than the limit of ", largest_yaml_kib, " KiB"));
    }
    YAML::Node top;
    try {
      top = YAML::Load(source.text);
    } catch (const YAML::DeepRecursion& error) {
      throw InputError(place_of(error.mark) + ": its lists and tables are nested too deeply");
    } catch (const YAML::Exception& error) {
      throw InputError(concat(place_of(error.mark), ": not valid YAML: ", printable(error.msg),
                              suggest_cure(source)));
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

  [[nodiscard]] std::map<std::string, std::string> places() const {
    std::map<std::string, std::string> all;
    for (const auto& [key, entry] : entries_) all[key] = place_of(entry.mark);
    return all;
  }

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
    if (!number) reject(key, value, range.describe());
    if (!range.contains(*number))
      reject(key, value, range.describe(), suggest_scale(*number, range));
    return *number;
  }

  [[nodiscard]] double number(const std::string& key, const Range& range) const {
    return number(key, get(key, range.describe()), range);
  }

  [[noreturn]] void reject(const std::string& key, const YAML::Node& value,
                           std::string_view expectation, std::string_view cause = {}) const {
    std::string found = value.IsMap() ? "a table" : "nothing";
    if (value.IsScalar()) found = quote(value.Scalar());
    if (value.IsSequence()) found = concat("a list of ", value.size());
    throw InputError(concat(place_of(entries_.at(key).mark), ": ", key, ": expected ", expectation,
                            ", found ", found, cause.empty() ? "" : "; ", cause));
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
  if (!origin.IsSequence() || origin.size() != 3) {
    keys.reject("origin", origin, "[x, y, yaw]",
                origin.size() > 3 ? "a number takes a decimal point in place of a comma" : "");
  }
  header.origin.x = keys.number("origin", origin[0], coordinate_range);
  header.origin.y = keys.number("origin", origin[1], coordinate_range);

  // map_saver writes this where the mapper left its quaternion at zero.
  if (lower_case(origin[2].Scalar()).ends_with("nan")) {
    warnings.push_back(header.about("origin", "the yaw is not a number, so it is taken as 0"));
    return;
  }
  const double yaw = keys.number("origin", origin[2], heading_range);
  if (const std::string cause = suggest_scale(yaw, heading_range); !cause.empty()) {
    warnings.push_back(header.about(
        "origin", concat("the yaw of ", to_text(yaw), " rad is more than a turn; ", cause)));
  }
  header.yaw = wrap_angle(yaw);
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

void check_keys(const RosMapHeader& header, std::vector<std::string>& warnings) {
  if (const std::string cause = suggest_scale(header.resolution, pixel_sizes); !cause.empty()) {
    warnings.push_back(header.about(
        "resolution", concat(to_text(header.resolution), " m is unusually large; ", cause)));
  }
  if (header.occupied_thresh < header.free_thresh) {
    warnings.push_back(
        header.about("occupied_thresh",
                     "it is below 'free_thresh', so no grey is unknown; the two may be swapped"));
  }
  for (const auto& [key, place] : header.places) {
    const auto meant = nearest_name(key, std::to_array<std::string>({"negate", "mode"}));
    if (meant && !header.places.contains(*meant))
      warnings.push_back(
          header.about(key, "it has no effect; did you mean " + quote(*meant) + "?"));
  }
}

/// A mapper starts at [0, 0], so that point is seldom far from its map.
void check_origin(const RosMapHeader& header, const OccupancyMap& map,
                  std::vector<std::string>& warnings) {
  const Bounds area = map.bounds();
  const double gap = std::sqrt(area.squared_distance_to({}));
  const bool fits_as_pixels =
      std::abs(header.origin.x) <= map.columns && std::abs(header.origin.y) <= map.rows;
  if (gap < 3 * length(area.size()) || !fits_as_pixels) return;
  const Vec2 metres = header.origin * header.resolution;
  warnings.push_back(header.about(
      "origin",
      fmt::format(
          "it puts the map {:.3g} m from [0, 0]; it may be in pixels, which would be [{:g}, {:g}]",
          gap, metres.x, metres.y)));
}

/// How many of a picture's pixels have each of map_saver's greys, and how many are read as free.
struct PixelCounts {
  std::size_t all = 0;
  std::size_t free = 0;
  std::size_t explored = 0;         // 254
  std::size_t free_unexplored = 0;  // 205
};

void check_greys(const RosMapHeader& header, const PixelCounts& counts,
                 std::vector<std::string>& warnings) {
  const auto per_cent = [&](std::size_t count) { return 100 * count / counts.all; };
  const bool is_raw = header.mode == RosMapHeader::Mode::Raw;
  if (header.negate || is_raw) {
    if (counts.explored <= counts.free) return;
    warnings.push_back(
        header.about(is_raw ? "mode" : "negate",
                     concat("it blocks the grey 254, which map_saver uses for free space; write ",
                            is_raw ? "'mode: trinary'" : "'negate: 0'", " if the floor is white")));
    return;
  }
  // Less than that is shadows behind furniture, which nobody minds being free.
  constexpr std::size_t notable_per_cent = 10;
  if (per_cent(counts.free_unexplored) < notable_per_cent) return;
  warnings.push_back(header.about(
      "free_thresh",
      fmt::format("{}% of the picture is the grey 205, which map_saver uses for unknown space, but "
                  "{:g} makes it free; write 0.196 to keep it unknown",
                  per_cent(counts.free_unexplored), header.free_thresh)));
}

}  // namespace

std::string RosMapHeader::about(const std::string& key, std::string_view text) const {
  return concat(places.at(key), ": ", printable(key), ": ", text);
}

RosMapHeader read_ros_header(const Source& source, std::vector<std::string>& warnings) {
  const YamlKeys keys(source);
  const YAML::Node& image = keys.get("image", "the name of a picture file");
  RosMapHeader header{.image = image.Scalar(), .places = keys.places()};
  if (header.image.empty()) keys.reject("image", image, "the name of a picture file");

  header.resolution = keys.number("resolution", pixel_sizes);
  read_origin(keys, header, warnings);
  header.negate = read_negate(keys);
  header.occupied_thresh = keys.number("occupied_thresh", share_range);
  header.free_thresh = keys.number("free_thresh", share_range);
  header.mode = read_mode(keys);
  check_keys(header, warnings);
  return header;
}

OccupancyMap to_occupancy_map(const RosMapHeader& header, const StoredPicture& picture,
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
  const std::uint32_t explored = white * 254 / 255;
  const std::uint32_t unexplored = white * 205 / 255;
  PixelCounts counts{.all = map.cells.size()};
  std::size_t index = 0;
  for (std::size_t row = map.rows; row-- > 0;) {
    for (OccupancyMap::Cell& cell : std::span(map.cells).subspan(row * map.columns, map.columns)) {
      std::uint32_t sum = 0;
      for (std::uint32_t colour = 0; colour < picture.colours; ++colour) {
        sum += picture.sample(index++);
      }
      const bool is_opaque = !picture.has_alpha || picture.sample(index++) == picture.white;
      cell = is_opaque ? cell_for[sum] : OccupancyMap::Cell::Unknown;
      if (sum == explored) ++counts.explored;
      if (cell != OccupancyMap::Cell::Free) continue;
      ++counts.free;
      if (sum == unexplored) ++counts.free_unexplored;
    }
  }
  check_origin(header, map, warnings);
  check_greys(header, counts, warnings);
  return map;
}

}  // namespace omnipitch
