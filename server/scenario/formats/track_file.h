#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/math/vec2.h"
#include "omnipitch/server/scenario/formats/track_columns.h"

namespace omnipitch {

/// The rows of one walker, in the file's own units; y is in that of x.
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
  std::optional<double> frame_rate;   // Hz, where the file states it or has times as well
  bool has_clock_times = false;       // such as 14:30:00, which `Row::frame` holds in s
  std::vector<RecordedTrack> tracks;  // at least one, by their first frames and then their ids
};

struct TrackFileOptions {
  std::optional<TrackColumns> columns;  // stands in for the file's header, if it has one
  bool prefers_times = false;           // to frames, where it has both
};

/// Reads rows of frame, id, x and y.
/// Throws `InputError`, and adds to `warnings` what it reads but doubts.
[[nodiscard]] TrackFile read_track_file(const Source& source, const TrackFileOptions& options,
                                        std::vector<std::string>& warnings);

}  // namespace omnipitch
