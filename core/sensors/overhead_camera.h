#pragma once

#include <span>
#include <vector>

#include "omnipitch/core/model/snapshot.h"

// Where the cameras above a field hang, and what they can see of the ball. The simulated camera,
// the league's vision and the agents' estimator all go by this.
namespace omnipitch {

/// A pinhole that looks straight down.
struct OverheadCamera {
  Vec2 position;        // m
  double height = 0.0;  // m
  Vec2 side;            // the signs of its part of the field; 0 on an axis that is not split

  [[nodiscard]] bool covers(Vec2 point, double overlap) const {
    return point.x * side.x >= -overlap && point.y * side.y >= -overlap;
  }

  /// False for a ball that flies too near to the lens, or higher.
  [[nodiscard]] bool is_above(const Ball& ball) const;

  /// The camera takes every ball to be on the floor, so a flying one seems farther out.
  [[nodiscard]] Vec2 project_to_floor(const Ball& ball, double radius) const {
    return position + (ball.position - position) *
                          ((height - radius) / (height - radius - ball.motion.height));
  }

  /// The share of the ball, from 0 to 1, that no other body of `scene` hides.
  [[nodiscard]] double visible_share(const World& world, const Scene& scene,
                                     const Ball& ball) const;
};

/// `count` is 1, 2 or 4, or else 0 for the league's choice: one, and two over more than 10 m.
[[nodiscard]] std::vector<OverheadCamera> place_overhead_cameras(const Pitch& pitch,
                                                                 std::uint32_t count = 0);

/// The one that hangs nearest to above `point`.
[[nodiscard]] const OverheadCamera& nearest_camera(std::span<const OverheadCamera> cameras,
                                                   Vec2 point);

}  // namespace omnipitch
