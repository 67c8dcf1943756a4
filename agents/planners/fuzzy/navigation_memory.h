#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The left, front and right sonar ranges, in m.
struct SonarRanges {
  double left = 0.0;
  double front = 0.0;
  double right = 0.0;
};

/// A place, and what the sonars read there.
struct NavigationPoint {
  Vec2 position;  // m
  SonarRanges ranges;
  double time = 0.0;  // s
};

/// Tells a robot that it has been here before. The present place is a potential point. It becomes
/// the test point where there is something to recognise it by, and that is confirmed once the robot
/// has left it.
class NavigationMemory {
 public:
  /// `least_travel`: how far apart two points must be to be different places, in m.
  /// `landmark_range`: how near something must be for a place to be worth remembering, in m.
  NavigationMemory(double least_travel, double landmark_range);

  /// Takes in the present place. Returns whether it is one of the confirmed points.
  [[nodiscard]] bool revisits(const NavigationPoint& potential);

  void clear();

  [[nodiscard]] std::span<const NavigationPoint> confirmed() const { return confirmed_; }

  void persist(Archive& archive) { archive(test_, confirmed_); }

 private:
  [[nodiscard]] bool is_same_place(const NavigationPoint& a, const NavigationPoint& b) const;

  double least_travel_;
  double landmark_range_;
  std::optional<NavigationPoint> test_;
  std::vector<NavigationPoint> confirmed_;  // oldest first
};

}  // namespace omnipitch
