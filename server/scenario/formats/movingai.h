#pragma once

#include <optional>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/model/occupancy_map.h"

// The files of the Moving AI Lab's benchmarks. Both readers throw `InputError`.
namespace omnipitch {

/// A .map file, with its lower left corner at the origin. The resolution is 0 unless the header
/// has a line for it, which is our addition to the format, as are comments there.
[[nodiscard]] OccupancyMap read_movingai_map(const Source& source);

/// One row of a .scen file.
struct ListedTask {
  Vec2 start;  // m, the centre of a cell
  Vec2 goal;
  std::size_t line = 0;  // in the file
};

/// A .scen file for that map. It has at least one row.
[[nodiscard]] std::vector<ListedTask> read_movingai_tasks(const Source& source,
                                                          const OccupancyMap& map);

}  // namespace omnipitch
