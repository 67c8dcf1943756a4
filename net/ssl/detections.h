#pragma once

#include <vector>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/net/protocol/framing.h"

namespace omnipitch::ssl {

/// A robot or a ball in one camera's frame.
struct Detection {
  Team team = Team::None;  // None for a ball
  std::uint32_t number = 0;
  Vec2 position;         // m
  double heading = 0.0;  // rad
};

struct CameraFrame {
  std::uint32_t camera = 0;
  std::vector<Detection> detections;  // those that are finite and trusted, the most confident first
  double capture_time = 0.0;          // s on the camera's own clock; it can be any number
  std::uint32_t number = 0;
};

/// Nothing unless it is a vision packet with a frame.
[[nodiscard]] std::optional<CameraFrame> read_camera_frame(Bytes packet);

/// Takes the pitch and the ball from a vision packet. False unless it has a usable geometry.
bool read_geometry(Bytes packet, World& world);

/// Joins the packets of several cameras, or of a tracker, into one scene. It does not filter.
class SceneMerger {
 public:
  /// Keeps the reference.
  explicit SceneMerger(const World& world);

  // `time` is that of the packet's arrival, in s. A tracker's packets win while they keep coming.
  void add_vision(Bytes packet, double time);
  void add_tracked(Bytes packet, double time);

  /// A body that has not been detected for half a second is not present.
  [[nodiscard]] const Scene& scene_at(double time);

 private:
  struct Track {
    double last_seen = -unlimited;  // s
    BodyState anchor;               // an older pose, from which the velocity is taken
    double anchor_time = -unlimited;
  };

  void see(BodyId id, const Detection& detection, double time);

  const World& world_;
  Scene scene_;
  std::vector<Track> tracks_;  // by body
  std::string tracker_;        // the one that is followed, of several
  double last_tracked_ = -unlimited;
};

}  // namespace omnipitch::ssl
