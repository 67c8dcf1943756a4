#pragma once

#include <optional>
#include <span>

#include "omnipitch/core/sensors/overhead_camera.h"

namespace omnipitch {

/// The ball at the front of a robot that has a kicker, `aside` metres to the left of the middle.
[[nodiscard]] Ball ball_at_front(const World& world, BodyId robot, const BodyState& state,
                                 double aside);

/// The best guess at a ball that no camera shows. It rolls on from where it was last seen, rebounds
/// from hulls, and stays with a robot whose front it meets.
struct HiddenBall {
  Ball ball;
  double time = 0.0;             // s, for which `ball` holds
  std::optional<BodyId> holder;  // the robot at whose front it is
  double aside = 0.0;            // m to the left of that front's middle
  double covered_at = time;      // s, when the guess last was where a camera could not show it
  bool is_diverted = false;      // a body has had a part in the guess, which is then much less sure

  /// Moves the guess on to the time of `scene`, which tells where the other bodies are.
  void carry_on(const World& world, const Scene& scene);

  /// Call after `carry_on`. A guess that stays in plain view is wrong, and moves to the nearest
  /// place that a body does hide. The world has a camera.
  void keep_out_of_view(const World& world, const Scene& scene,
                        std::span<const OverheadCamera> cameras);

  /// For when the robot's ball sensor says so.
  void give_to(const World& world, const Scene& scene, BodyId robot);
};

}  // namespace omnipitch
