#pragma once

#include "omnipitch/server/scenario/formats/track_file.h"

namespace omnipitch {

inline constexpr double fastest_walker = 10.0;  // m/s

/// A sign that a recording is not read in its own units.
struct TrackDoubt {
  std::string_view key;  // of [[tracks]], that is most likely at fault
  std::string text;
  bool is_fatal = false;
};

/// For a recording that is played at `frame_rate`, with `scale` m in its unit of length.
[[nodiscard]] std::vector<TrackDoubt> find_track_doubts(const TrackFile& recording,
                                                        double frame_rate, double scale);

}  // namespace omnipitch
