#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/local/rollout_states.h"

namespace omnipitch::navigation {

/// Leads four rollouts along a path: each as fast towards its waypoint as still lets it brake for
/// that. It matches a moving waypoint's sideways velocity, which holds its bearing and heads it
/// off.
class PathFollower {
 public:
  struct Output {
    Points velocity;   // m/s
    Lanes time_to_go;  // s
  };

  /// Keeps the reference to `path`.
  PathFollower(const LocalPath& path, const Mobility& mobility);

  /// For the step of `dt` seconds from `time`, at the share `pace` of the path's speeds.
  /// Call with times that rise.
  [[nodiscard]] Output follow(const RolloutStates& states, Lanes pace, double time, double dt);

 private:
  struct Bearing {
    Points along;  // unit vector
    Lanes gap;     // m; negative within the standoff
  };

  void pass_gates(const Points& position);
  [[nodiscard]] Bearing bearing_of(const Points& offset) const;
  [[nodiscard]] Lanes fastest_closing(const Points& along) const;
  [[nodiscard]] Output note_brush(const RolloutStates& states, const Output& output, double time,
                                  double dt);

  const LocalPath& path_;
  float speed_;
  float braking_;
  float catching_up_;     // s lost for each (m/s)^2 by which the velocity is off
  double quickest_stop_;  // s from top speed
  double response_;       // s
  Points drift_;

  Lanes leg_{};  // the waypoint that each rollout makes for, and its figures
  Points aim_;
  Lanes aim_speed_;
  Lanes remaining_;

  Points last_offset_;  // these three are for brushing past only
  Lanes last_time_to_go_{};
  LaneMask brushed_{};
};

}  // namespace omnipitch::navigation
