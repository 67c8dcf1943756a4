#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/movingai.h"
#include "omnipitch/server/scenario/formats/ros_map.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string own = lower_case(std::filesystem::path(path).extension().string());
  return std::ranges::find(extensions, own) != extensions.end();
}

/// Savers write a path that held on their own machine, or in their own working folder. So a
/// picture that is not there is looked for beside the YAML file.
StoredPicture load_map_picture(Sources& sources, const std::string& yaml_path,
                               const RosMapHeader& header, std::vector<std::string>& warnings) {
  const std::string& image = header.image;
  const std::filesystem::path folder = std::filesystem::path(yaml_path).parent_path();
  const std::string stated = folder / image;
  std::string path = stated;
  std::optional<std::string> bytes = sources.open_binary(path);
  if (!bytes) {
    path = folder / image.substr(image.find_last_of("/\\") + 1);
    bytes = sources.open_binary(path);
    if (!bytes) throw InputError(header.about("image", "there is no file " + printable(stated)));
    warnings.push_back(header.about("image", concat("there is no file ", printable(stated), ", so ",
                                                    printable(path), " is used")));
  }
  try {
    return decode_picture(*bytes, {.most_pixels = max_map_cells});
  } catch (const InputError& cause) {
    throw InputError(concat("cannot read ", printable(path), ": ", cause.what()));
  }
}

OccupancyMap load_ros_map(ScenarioBuilder& builder, const Source& source) {
  std::vector<std::string> warnings;
  const RosMapHeader header = read_ros_header(source, warnings);
  const StoredPicture picture = load_map_picture(builder.sources, source.name, header, warnings);
  OccupancyMap map = to_occupancy_map(header, picture, warnings);
  for (const std::string& doubt : warnings) builder.sources.warnings().add(doubt, doubt);
  return map;
}

OccupancyMap load_map(ScenarioBuilder& builder, const Table& table, const Value& file) {
  if (has_extension(file.text(), {".pgm", ".png", ".ppm", ".bmp", ".jpg", ".jpeg"})) {
    file.reject("the YAML file that names this picture and gives its resolution");
  }
  const Source source = file.file(map_files, builder.sources);
  const auto resolution = table.find("resolution");
  if (has_extension(source.name, {".yaml", ".yml"}) ||
      (!has_extension(source.name, {".map"}) && source.text.find("image:") != std::string::npos)) {
    OccupancyMap map = load_ros_map(builder, source);
    if (resolution && resolution->number(map_resolutions) != map.resolution) {
      resolution->reject(
          concat("no such key, or ", to_text(map.resolution), " as in the YAML file"));
    }
    return map;
  }

  OccupancyMap map = read_movingai_map(source);
  table.warn_of({"unknown"}, "it has no effect, as a MovingAI map has no unknown cells");
  if (resolution || map.resolution == 0.0) {
    map.resolution = table.get("resolution", "the side of a cell in m").number(map_resolutions);
  } else if (const auto cause = map_resolutions.suggest_unit({&map.resolution, 1});
             !cause.empty()) {
    file.warn(
        concat("its resolution of ", to_text(map.resolution), " m is unusually large; ", cause));
  }
  return map;
}

void check_map(const OccupancyMap& map, const Value& file) {
  const auto [low, high] = map.bounds();
  for (const double coordinate : {low.x, low.y, high.x, high.y}) {
    if (coordinate_range.contains(coordinate)) continue;
    file.fail(
        fmt::format("the map reaches {:g} m from the origin; expected at most {:g} m, so check "
                    "that 'resolution' and 'origin' are in m",
                    std::abs(coordinate), coordinate_range.high));
  }
  if (std::ranges::all_of(map.cells, [&](OccupancyMap::Cell cell) { return map.blocks(cell); })) {
    file.fail("the map has no free cell; for a ROS map, check 'negate', 'mode' and 'free_thresh'");
  }
  if (has_too_many_edges(map)) {
    file.fail(fmt::format(
        "the map's outline has more than {} edges; clean it of specks, or use larger cells",
        max_map_edges));
  }
}

}  // namespace

void read_map(ScenarioBuilder& builder, const Value& section) {
  const Table table = section.table({"file", "resolution", "unknown"});
  const Value file = table.get("file", "a map_server YAML file, a .map file or a bundled map");
  if (builder.kept_map) return builder.scenario.world.set_map(builder.kept_map);

  OccupancyMap map = load_map(builder, table, file);
  if (const auto unknown = table.find("unknown")) {
    map.unknown_blocks = unknown->choice("value", {"blocked", "free"}) == 0;
  }
  check_map(map, file);
  builder.scenario.world.set_map(std::make_shared<const OccupancyMap>(std::move(map)));
}

}  // namespace omnipitch
