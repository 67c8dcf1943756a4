#pragma once

#include <span>

#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/model/observation.h"

// What a policy sees: numbers of about 1 in size, in the robot's own frame.
// docs/guides/learning.md lists them. Trained policies depend on every one.
namespace omnipitch {

inline constexpr float largest_feature = 10.0F;

/// What a policy is told of its surroundings.
enum class Perception : std::uint8_t {
  Bodies,  // the ball, players, obstacles and walls
  Scan,    // its lidar's ranges, as they are
};

/// Writes the features of one seat's robots.
class FeatureWriter {
 public:
  /// Throws `InputError` where a scan is asked of a team, or of a robot without a lidar.
  FeatureWriter(const Briefing& briefing, Perception perception);

  /// For each robot.
  [[nodiscard]] std::size_t size() const { return size_; }

  /// `out` has a row for each of the seat's robots. `scan` is the latest, for `Perception::Scan`.
  void write(const Observation& now, std::span<const double> scan, std::span<float> out);

 private:
  /// The players of a team, whose ids follow each other.
  struct Squad {
    BodyId first = 0;
    BodyId count = 0;
  };

  [[nodiscard]] static Squad squad_of(const World& world, Team team);

  void write_players(const Observation& now, std::span<float> out) const;
  void write_traveller(const Observation& now, float* out);
  static void write_scan(const Observation& now, std::span<const double> scan, float* out);

  Team team_;
  Perception perception_;
  Squad mates_;
  Squad opponents_;
  std::size_t size_ = 0;
  std::vector<std::pair<double, BodyId>> nearest_;  // obstacles, with their gaps in m
};

}  // namespace omnipitch
