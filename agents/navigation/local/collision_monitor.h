#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/agents/navigation/mapping/obstacle_map.h"
#include "omnipitch/core/dynamics/drive_model.h"

namespace omnipitch::navigation {

/// The last word on a command: after it, the robot must still be able to stop without touching what
/// stands still, with its true outline. Its way to a stop must also stay clear of every other
/// robot's. Each takes at most half of the room between them, so robots that all do so never meet.
class CollisionMonitor {
 public:
  enum class Veto : std::uint8_t { None, Map, Robot };

  /// Keeps the reference to `map`.
  CollisionMonitor(const World& world, BodyId robot, const ObstacleMap& map,
                   const Mobility& mobility, double robot_padding);

  /// `command` if it is safe, or else as much of it as is, or else a stop.
  [[nodiscard]] Command filter(const Estimator& estimator, const Command& command);

  /// What was wrong with the last command.
  [[nodiscard]] Veto veto() const { return veto_; }

  void persist(Archive& archive) { archive(veto_); }

 private:
  /// A robot's way to a stop: straight for an omni drive, and along its arc for a differential one.
  struct Stop {
    BodyState from;
    double time;  // s, as if it slowed evenly
    bool is_arc;

    [[nodiscard]] double travel() const { return length(from.velocity) * time / 2; }
    [[nodiscard]] double turn() const { return from.omega * time / 2; }
    [[nodiscard]] Vec2 position_at(double share) const;
    [[nodiscard]] Segment chord() const { return {from.position, position_at(1.0)}; }
    /// From the chord to the arc, in m.
    [[nodiscard]] double bulge() const { return is_arc ? travel() * std::abs(turn()) / 8 : 0.0; }
  };

  /// Another robot's way to a stop, and how near the robot's own may come to it.
  struct Limit {
    Segment chord;
    double least_distance;  // m
  };

  [[nodiscard]] Stop stop_from(const BodyState& state, const Mobility& mobility) const;
  [[nodiscard]] double share_kept(const BodyState& state, double dt) const;
  void find_limits(const Estimator& estimator);
  [[nodiscard]] Veto check(const Observation& now, const BodyState& next) const;
  [[nodiscard]] bool clears_map(const Observation& now, const Stop& stop) const;
  [[nodiscard]] Command command_for(const BodyState& state, Vec2 velocity, double omega) const;

  BodyId robot_;
  const ObstacleMap& map_;
  Mobility mobility_;
  DriveModel drive_;
  double robot_padding_;              // m
  double lag_;                        // s before braking takes hold
  double fastest_robot_stop_ = 0.0;   // m, the longest way to a stop of any model
  std::vector<Mobility> mobilities_;  // by model

  double margin_ = 0.0;  // m, in this tick
  std::vector<Limit> limits_;
  Veto veto_ = Veto::None;
};

}  // namespace omnipitch::navigation
