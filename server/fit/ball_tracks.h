#pragma once

#include "omnipitch/server/fit/footage.h"
#include "omnipitch/server/fit/path.h"

namespace omnipitch::fit {

/// The sightings of one ball by one camera, without false ones, until it is lost for long.
struct Track {
  std::vector<Sighting> sightings;
  std::vector<std::size_t> blows;  // the first sighting after each sudden change of velocity
};

/// The part of a track between two blows. Its first and last sighting may lie beyond them.
struct Arc {
  Path sightings;
  Path before;  // the arc before it; empty at the start of a track
  Path onward;  // from its start to the end of the track
};

[[nodiscard]] std::vector<Arc> arcs_of(const Track& track);

/// From the ball's detections alone.
[[nodiscard]] Noise measure_noise(const Camera& camera);

/// What one camera saw of the ball.
struct BallView {
  const Camera* camera = nullptr;
  Noise noise;
  double frame_time = 0.0;  // s from one frame to the next
  std::vector<Track> tracks;
};

/// The view points to `camera`.
[[nodiscard]] BallView track_ball(const Camera& camera);

}  // namespace omnipitch::fit
