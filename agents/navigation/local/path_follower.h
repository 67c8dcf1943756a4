#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/local/rollout_states.h"

namespace omnipitch::navigation {

/// Leads four ghosts along a course: each as fast towards its waypoint as still lets it brake for
/// that. It matches a moving waypoint's sideways velocity, which holds its bearing and heads it
/// off.
class Guide {
 public:
  struct Advice {
    Points velocity;   // m/s
    Lanes time_to_go;  // s
  };

  /// Keeps the reference to `course`.
  Guide(const Course& course, const Mobility& mobility);

  /// For the step of `dt` seconds from `time`, at the share `pace` of the course's speeds.
  /// Call with times that rise.
  [[nodiscard]] Advice advise(const Ghosts& ghosts, Lanes pace, double time, double dt);

 private:
  struct Bearing {
    Points along;  // unit vector
    Lanes gap;     // m; negative within the standoff
  };

  void pass_gates(const Points& position);
  [[nodiscard]] Bearing bearing_of(const Points& offset) const;
  [[nodiscard]] Lanes fastest_closing(const Points& along) const;
  [[nodiscard]] Advice note_brush(const Ghosts& ghosts, const Advice& advice, double time,
                                  double dt);

  const Course& course_;
  float speed_;
  float braking_;
  float catching_up_;     // s lost for each (m/s)^2 by which a ghost's velocity is off
  double quickest_stop_;  // s from top speed
  double response_;       // s
  Points drift_;

  Lanes leg_{};  // the waypoint that each ghost makes for, and its figures
  Points aim_;
  Lanes aim_speed_;
  Lanes remaining_;

  Points last_offset_;  // these three are for brushing past only
  Lanes last_time_to_go_{};
  LaneMask brushed_{};
};

}  // namespace omnipitch::navigation
