#pragma once

#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/fuzzy/navigation_memory.h"

namespace omnipitch {

/// A left, a front and a right range for any robot. Each is the least reading of the robot's sonars
/// that look that way. Where it has none, one is emulated from the sensed scene.
class SonarBank {
 public:
  explicit SonarBank(const RobotSpec& spec);

  [[nodiscard]] SonarRanges read(const PlannerInput& input) const;

  void draw(Layer& layer, const BodyState& self, const SonarRanges& ranges) const;

 private:
  struct Sector {
    Sonar emulated;
    std::vector<std::size_t> sonars;  // indices in the robot's own
  };

  [[nodiscard]] static double read(const Sector& sector, const PlannerInput& input);

  double radius_;  // m
  Sector left_;
  Sector front_;
  Sector right_;
};

}  // namespace omnipitch
