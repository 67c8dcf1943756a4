#include <algorithm>

#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

using Cell = omnipitch::OccupancyMap::Cell;

constexpr unsigned cell_kinds = 4;  // a run is its length times this, plus its kind
constexpr std::ptrdiff_t longest_run = UINT16_MAX / cell_kinds;

void unpack_runs(const flatbuffers::Vector<std::uint16_t>& runs, omnipitch::OccupancyMap& into) {
  std::uint64_t count = 0;
  for (const unsigned run : runs) {
    if (run % cell_kinds > static_cast<unsigned>(Cell::Unknown)) malformed("unknown kind of cell");
    count += run / cell_kinds;
  }
  if (count == 0 || count != std::uint64_t{into.columns} * into.rows) {
    malformed("the map's cells do not fill its columns and rows");
  }
  if (count > max_map_cells) malformed("the map has too many cells");

  into.cells.reserve(count);
  for (const unsigned run : runs) {
    into.cells.insert(into.cells.end(), run / cell_kinds, static_cast<Cell>(run % cell_kinds));
  }
}

}  // namespace

Offset<OccupancyMap> pack(Builder& out, const omnipitch::OccupancyMap& map) {
  std::vector<std::uint16_t> runs;
  for (auto first = map.cells.begin(); first != map.cells.end();) {
    const auto limit = first + std::min(longest_run, map.cells.end() - first);
    const auto end = std::find_if(first, limit, [&](Cell cell) { return cell != *first; });
    runs.push_back(
        static_cast<std::uint16_t>((end - first) * cell_kinds + static_cast<unsigned>(*first)));
    first = end;
  }
  const Vec2 origin = pack(map.origin);
  return CreateOccupancyMapDirect(out, map.columns, map.rows, map.resolution, &origin, map.yaw,
                                  map.unknown_blocks, &runs);
}

omnipitch::OccupancyMap unpack(const OccupancyMap& map) {
  omnipitch::OccupancyMap result{.columns = map.columns(),
                                 .rows = map.rows(),
                                 .resolution = map.resolution(),
                                 .origin = unpack(map.origin()),
                                 .yaw = map.yaw(),
                                 .unknown_blocks = map.unknown_blocks()};
  if (!map_resolutions.contains(result.resolution)) {
    malformed("the map's resolution is out of range");
  }
  const auto [low, high] = result.bounds();
  for (const double coordinate :
       {result.origin.x, result.origin.y, result.yaw, low.x, low.y, high.x, high.y}) {
    if (!coordinate_range.contains(coordinate)) malformed("the map's place is out of range");
  }
  unpack_runs(aligned(map.runs()), result);
  if (has_too_many_edges(result)) malformed("the map's outline has too many edges");
  return result;
}

}  // namespace omnipitch::wire
