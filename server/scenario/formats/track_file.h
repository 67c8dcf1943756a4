#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/math/vec2.h"
#include "omnipitch/server/scenario/formats/track_columns.h"

namespace omnipitch {

/// The rows of one walker, in the file's own units.
struct RecordedTrack {
  struct Row {
    double frame = 0.0;
    Vec2 position;
    std::size_t line = 0;  // in the file
  };

  std::string id;         // "10" for 10.0 too
  std::vector<Row> rows;  // at least one, in the order of their frames
};

struct TrackFile {
  TrackColumns columns;
  std::vector<RecordedTrack> tracks;  // at least one, by their first frames and then their ids
};

/// Reads rows of frame, id, x and y. `columns` stands in for the file's header, if it has one.
/// Throws `InputError`, and adds to `warnings` what it reads but doubts.
[[nodiscard]] TrackFile read_track_file(const Source& source,
                                        const std::optional<TrackColumns>& columns,
                                        std::vector<std::string>& warnings);

}  // namespace omnipitch
