#pragma once

#include "omnipitch/agents/navigation/mapping/static_obstacles.h"

namespace omnipitch::navigation {

/// Ends a stand-off between two robots in a passage too narrow for both: one backs out to a passing
/// place and waits there for the other to pass. The robots exchange nothing. The one with the
/// higher id goes first, and the other follows suit later if that did not help.
class GiveWay {
 public:
  /// The first gives way after `wait` seconds of stand-off.
  GiveWay(BodyId robot, double wait) : robot_(robot), wait_(wait) {}

  /// Where to wait, while the robot is giving way.
  [[nodiscard]] std::optional<Vec2> passing_place(const Observation& now);

  /// Starts to give way if that is called for, after `stalled_for` seconds without getting on in
  /// the direction `ahead`.
  void consider(const Observation& now, const StaticObstacles& obstacles, Vec2 ahead,
                double stalled_for);

 private:
  struct Retreat {
    BodyId other;
    Vec2 passing_place;
    Ray way_back;         // from where the robot was stuck
    double others_best;   // m along it that the other has come
    double give_up_time;  // s, put off whenever the other comes on
  };

  [[nodiscard]] std::optional<BodyId> find_blocker(const Observation& now, Vec2 ahead) const;

  BodyId robot_;
  double wait_;  // s
  std::optional<Retreat> retreat_;
  double next_look_ = 0.0;  // s
};

}  // namespace omnipitch::navigation
