#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/sensors/realism.h"

namespace omnipitch::ssl {

struct VisionOptions {
  std::uint32_t cameras = 0;  // 1, 2 or 4; 0 takes one, or two for a field of over 10 m
  std::uint64_t seed = 0;
};

/// Where the penalty mark lies, in m from the goal that is attacked, by the league's proportion.
[[nodiscard]] inline double usual_penalty_mark(const Pitch& pitch) { return pitch.length * 2 / 3; }

/// Makes the packets that the league's vision software would send about a scene.
class Vision {
 public:
  explicit Vision(const VisionOptions& options);

  /// One packet for each camera. The first carries the geometry on every 30th frame.
  /// `clock` is the time of capture in s.
  [[nodiscard]] std::vector<std::string> capture(const World& world, const Scene& scene,
                                                 const Realism& realism, double clock);

  /// The next frame carries the geometry, with this mark.
  void renew_geometry(double penalty_mark) {
    penalty_mark_ = penalty_mark;
    next_geometry_ = frame_;
  }

 private:
  VisionOptions options_;
  Random random_;
  std::optional<double> penalty_mark_;  // m
  std::uint32_t frame_ = 0;
  std::uint32_t next_geometry_ = 0;
};

/// Makes tracked-vision packets, which hold the true state.
class TrackedVision {
 public:
  explicit TrackedVision(std::string uuid) : uuid_(std::move(uuid)) {}

  /// Call once for each tick.
  [[nodiscard]] std::string track(const World& world, const Snapshot& now, double clock);

 private:
  struct Kick {
    BodyId robot = 0;
    Ball ball;
    double clock = 0.0;  // s
  };

  void follow_kick(const World& world, const Snapshot& now, double clock);

  std::string uuid_;
  std::uint32_t frame_ = 0;
  std::optional<Kick> kick_;  // until the ball rests or is touched
};

/// A version 4 UUID, drawn from the seed.
[[nodiscard]] std::string make_uuid(std::uint64_t seed);

}  // namespace omnipitch::ssl
