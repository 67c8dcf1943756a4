#include "omnipitch/server/scenario/formats/movingai.h"

#include <fmt/core.h>

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/text_lines.h"

namespace omnipitch {
namespace {

std::uint32_t read_whole(const TextLines& lines, std::string_view what, std::string_view text,
                         std::size_t low, std::size_t high) {
  const double number = parse_decimal(text).value_or(-1.0);
  if (number != std::floor(number) || number < static_cast<double>(low) ||
      number > static_cast<double>(high)) {
    lines.fail(fmt::format("{}: expected a whole number from {} to {}, found {}", what, low, high,
                           quote(text)));
  }
  return static_cast<std::uint32_t>(number);
}

/// Up to the line "map".
OccupancyMap read_grid_header(TextLines& lines) {
  OccupancyMap map{.resolution = 0.0};
  while (const auto line = lines.next()) {
    const std::vector<std::string_view> words = split_fields(*line, ' ');
    const std::string key = lower_case(words.front());
    if (key == "map") break;
    if (key == "height") {
      map.rows = read_whole(lines, key, words.back(), 1, max_map_cells);
    } else if (key == "width") {
      map.columns = read_whole(lines, key, words.back(), 1, max_map_cells);
    } else if (key == "resolution") {
      map.resolution = parse_decimal(words.back()).value_or(0.0);
      if (!map_resolutions.contains(map.resolution)) {
        lines.fail("resolution: expected " + map_resolutions.describe());
      }
    } else if (key != "type" && !key.starts_with('#')) {
      lines.fail("expected a MovingAI map's line 'type', 'height', 'width' or 'map', found " +
                 quote(*line));
    }
  }
  if (map.rows == 0 || map.columns == 0) {
    lines.fail("expected the lines 'height H' and 'width W' before 'map'");
  }
  if (std::uint64_t{map.rows} * map.columns > max_map_cells) {
    lines.fail(fmt::format("it has {} x {} cells; expected at most {} in all", map.columns,
                           map.rows, max_map_cells));
  }
  return map;
}

OccupancyMap::Cell read_terrain(const TextLines& lines, std::string_view row, std::size_t column) {
  switch (row[column]) {
    case '.':
    case 'G':
    case 'S': return OccupancyMap::Cell::Free;
    case '@':
    case 'O':
    case 'T':
    case 'W': return OccupancyMap::Cell::Occupied;
    default: break;
  }
  const bool is_ascii = (row[column] & 0x80) == 0;
  lines.fail(fmt::format(
      "column {}: expected . G or S for a free cell, or @ O T or W for a blocked one, found {}",
      column + 1, is_ascii ? quote(row.substr(column, 1)) : "another character"));
}

}  // namespace

OccupancyMap read_movingai_map(const Source& source) {
  TextLines lines(source);
  OccupancyMap map = read_grid_header(lines);

  std::vector<OccupancyMap::Cell> from_top;
  for (std::uint32_t row = 0; row < map.rows; ++row) {
    const auto line = lines.next();
    if (!line) lines.fail(fmt::format("it ends after {} rows; expected {}", row, map.rows));
    const std::string_view cells = trimmed(*line);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      from_top.push_back(read_terrain(lines, cells, column));
    }
    if (cells.size() != map.columns) {
      lines.fail(fmt::format("the row has {} cells; expected {}", cells.size(), map.columns));
    }
  }
  if (lines.next()) lines.fail(fmt::format("expected no more than {} rows", map.rows));

  map.cells.reserve(from_top.size());
  for (auto end = from_top.end(); end != from_top.begin(); end -= map.columns) {
    map.cells.insert(map.cells.end(), end - map.columns, end);
  }
  return map;
}

std::vector<ListedTask> read_movingai_tasks(const Source& source, const OccupancyMap& map) {
  constexpr std::size_t numbers = 7;  // after the map's name, which may hold spaces
  TextLines lines(source);
  std::vector<ListedTask> tasks;
  while (const auto line = lines.next()) {
    const std::string start = lower_case(trimmed(*line).substr(0, 7));
    if (start == "version" || start.starts_with('#')) continue;

    std::vector<std::string_view> fields = split_fields(*line, detect_separator(*line));
    std::erase(fields, std::string_view());
    if (fields.empty()) continue;
    if (fields.size() < numbers + 2) {
      lines.fail(
          "expected bucket, map, width, height, start column, start row, goal column, goal row "
          "and length, found " +
          quote(*line));
    }
    const auto field = std::span(fields).last(numbers);
    if (parse_decimal(field[0]) != map.columns || parse_decimal(field[1]) != map.rows) {
      lines.fail(fmt::format("the task is for a map of {} x {} cells, but [map] has {} x {}",
                             printable(field[0]), printable(field[1]), map.columns, map.rows));
    }
    const auto centre = [&](const std::string& what, std::size_t first) {
      const double column = read_whole(lines, what + " column", field[first], 0, map.columns - 1);
      const double row = read_whole(lines, what + " row", field[first + 1], 0, map.rows - 1);
      return map.point_at({column + 0.5, map.rows - row - 0.5});
    };
    tasks.push_back(
        {.start = centre("start", 2), .goal = centre("goal", 4), .line = lines.number()});
  }
  if (tasks.empty()) lines.fail("it holds no task");
  return tasks;
}

}  // namespace omnipitch
