#pragma once

#include <functional>

#include "omnipitch/core/model/field.h"
#include "support/bundled_model.h"

namespace omnipitch {

/// A simulated field to experiment on. Add bodies and walls; the first look or step starts it.
class Rig {
 public:
  static constexpr Pitch open_floor{.length = 100.0, .width = 100.0};

  explicit Rig(const Pitch& pitch = open_floor, std::uint64_t seed = 0);

  BodyId add_robot(const RobotSpec& spec, const BodyState& state = {});
  BodyId add_ball(const Ball& ball);
  /// It keeps its velocity.
  BodyId add_obstacle(double radius, const BodyState& state);
  /// Returns its index.
  std::uint32_t add_wall(const Wall& wall);

  void step();
  /// Calls `watch` after each tick.
  void run(double seconds, const std::function<void()>& watch = {});

  [[nodiscard]] Field& field();
  [[nodiscard]] const Snapshot& now() { return field().snapshot(); }
  [[nodiscard]] const BodyState& body(BodyId id) { return now().scene.bodies[id]; }
  [[nodiscard]] Ball ball() { return now().scene.ball(world.ball.value()); }
  [[nodiscard]] Onboard onboard(BodyId robot);
  /// Where the ball is in the robot's frame.
  [[nodiscard]] Vec2 ball_from(BodyId robot);
  /// Those of every tick so far.
  [[nodiscard]] std::vector<Contact> contacts(ContactKind kind) const;

  World world;
  std::vector<Command> commands;  // by body; they stand until they are changed

 private:
  BodyId add(const Body& body, const BodyState& state);

  std::uint64_t seed_;
  Scene start_;
  std::vector<ObstacleMove> moves_;
  std::vector<Contact> history_;
  std::unique_ptr<Field> field_;
};

}  // namespace omnipitch
