#include "omnipitch/agents/planners/fuzzy/navigation_memory.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr std::size_t max_navigation_points = 256;
constexpr double same_range_tolerance = 0.15;  // m

// A point counts only after this time, so that a turn on the spot is no revisit. A robot that has
// not left its test point by then is stuck there, which confirms the point too.
constexpr double min_point_age = 3.0;  // s

}  // namespace

NavigationMemory::NavigationMemory(double least_travel, double landmark_range)
    : least_travel_(least_travel), landmark_range_(landmark_range) {
  confirmed_.reserve(max_navigation_points);
}

bool NavigationMemory::revisits(const NavigationPoint& potential) {
  const auto is_old = [&](const NavigationPoint& point) {
    return potential.time - point.time > min_point_age;
  };
  if (test_ && (distance(test_->position, potential.position) > least_travel_ || is_old(*test_))) {
    if (confirmed_.size() == max_navigation_points) confirmed_.erase(confirmed_.begin());
    confirmed_.push_back(*test_);
    test_.reset();
  }

  const SonarRanges& ranges = potential.ranges;
  if (std::min({ranges.left, ranges.front, ranges.right}) >= landmark_range_) return false;
  if (!test_) test_ = potential;
  return std::ranges::any_of(confirmed_, [&](const NavigationPoint& point) {
    return is_old(point) && is_same_place(point, potential);
  });
}

void NavigationMemory::clear() {
  test_.reset();
  confirmed_.clear();
}

bool NavigationMemory::is_same_place(const NavigationPoint& a, const NavigationPoint& b) const {
  // A far echo swings widely with the heading, and says little about the place.
  const auto alike = [&](double first, double second) {
    return std::abs(std::min(first, landmark_range_) - std::min(second, landmark_range_)) <
           same_range_tolerance;
  };
  return distance(a.position, b.position) < least_travel_ && alike(a.ranges.left, b.ranges.left) &&
         alike(a.ranges.front, b.ranges.front) && alike(a.ranges.right, b.ranges.right);
}

}  // namespace omnipitch
