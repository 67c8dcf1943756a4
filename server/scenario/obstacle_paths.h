#pragma once

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/observation.h"
#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/scenario/obstacle_script.h"

namespace omnipitch {

/// A point of a path. At a corner it has the incoming velocity, so agents cannot see a turn early.
struct PathPoint {
  Vec2 position;  // m
  Vec2 velocity;  // m/s
};

[[nodiscard]] PathPoint point_at(const WaypointScript& script, double time);
[[nodiscard]] PathPoint point_at(const LineScript& script, double time);
[[nodiscard]] PathPoint point_at(const CircleScript& script, double time);

/// Where the script has its obstacle at t = 0; nothing where that follows from the seed.
[[nodiscard]] std::optional<Vec2> start_of(const Script& script);
[[nodiscard]] bool stands_still(const Script& script);

enum class PathSource : std::uint8_t { Written, Recorded };

/// The times of the points that nothing real could have got to from the one before.
[[nodiscard]] std::vector<double> find_jumps(std::span<const Waypoint> points, PathSource source);
/// Whether it lands after the time `from`, and by the time `to`.
[[nodiscard]] bool jumps_between(const WaypointScript& script, double from, double to);

/// In m, between a random obstacle's start and any robot or goal.
inline constexpr double random_start_clearance = 0.4;

/// The robots where they start, and at their goals.
[[nodiscard]] std::vector<Disc> starts_and_goals(const World& world, const Scene& start,
                                                 std::span<const Task> tasks);

/// A random obstacle's own draws in a run with that seed.
[[nodiscard]] inline Random stream_of(const Body& obstacle, std::uint64_t seed) {
  return Random(derive_seed(derive_seed(seed, "obstacle"), obstacle.name));
}

/// A point of the script's area. On a map, one where the obstacle stands in free space.
/// Throws `InputError` if there seems to be none.
[[nodiscard]] Vec2 random_place(const World& world, const RandomScript& script, const Body& body,
                                Random& random);

/// One obstacle's path under a `RandomScript`.
class RandomWalk {
 public:
  /// Keeps `world`. Only one with a map has walls that count.
  RandomWalk(const World& world, const RandomScript& script, const Disc& start, std::uint64_t seed);

  /// Times may not decrease from call to call.
  [[nodiscard]] PathPoint point_at(double time);

  void persist(Archive& archive) { archive(random_, leg_start_, leg_end_, velocity_); }

 private:
  void begin_leg(double time, Vec2 position);
  void fit_leg_to_map(double speed);
  [[nodiscard]] PathPoint along_leg(double time) const;

  const World* world_;
  double radius_;  // m
  RandomScript script_;
  Random random_;
  Waypoint leg_start_;
  double leg_end_ = 0.0;  // s
  Vec2 velocity_;         // m/s at the leg's start
};

}  // namespace omnipitch
