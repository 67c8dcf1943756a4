#pragma once

#include <span>

#include "omnipitch/core/model/observation.h"

// What a policy sees: numbers of about 1 in size, in the robot's own frame.
// docs/guides/learning.md lists them. Trained policies depend on every one.
namespace omnipitch {

inline constexpr float largest_feature = 10.0F;

/// For each robot of `team`, or for a robot of no team.
[[nodiscard]] std::size_t feature_count(const World& world, Team team);

class FeatureWriter {
 public:
  /// `out` has room for `feature_count`.
  void write(const Observation& now, const OwnBody& robot, std::span<float> out);

 private:
  void write_player(const Observation& now, const OwnBody& robot);
  void write_team(const Observation& now, BodyId robot, Team team);
  void write_traveller(const Observation& now, const OwnBody& robot);
  void write_nearest_wall(const World& world, BodyId robot);
  void write_obstacles(const Observation& now, const OwnBody& robot);

  void put(double value);
  void put(Vec2 vector);
  void put_velocity(Vec2 velocity);
  void put_place(Vec2 place);
  void put_hazard(Vec2 place, double gap);
  void skip(std::size_t count) { next_ += count; }

  float* next_ = nullptr;
  Vec2 origin_;                                     // m, where the robot is
  Vec2 forward_;                                    // and the way it faces
  double length_unit_ = 1.0;                        // m
  std::vector<std::pair<double, BodyId>> nearest_;  // with their distances or gaps
};

}  // namespace omnipitch
