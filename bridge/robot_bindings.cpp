#include "omnipitch/bridge/robot_bindings.h"

#include <algorithm>

#include "omnipitch/bridge/vision/detector.h"
#include "omnipitch/bridge/vision/unmarked_tracker.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

[[noreturn]] void refuse_cast(const BridgeConfig& config, const std::string& problem) {
  throw InputError(config.name + ": " + problem);
}

RobotSpec within_caps(RobotSpec spec, const RobotConfig& robot, const SafetyConfig& safety) {
  Limits& limits = spec.limits;
  limits.max_speed =
      std::min({limits.max_speed, safety.max_speed, robot.max_speed.value_or(unlimited)});
  limits.max_acceleration = std::min(limits.max_acceleration, safety.max_acceleration);
  limits.max_braking = std::min(limits.max_braking, safety.max_acceleration);
  limits.max_turn_rate = std::min(limits.max_turn_rate, safety.max_turn_rate);
  if (spec.kicker) {
    spec.kicker->max_kick_speed = std::min(spec.kicker->max_kick_speed, safety.max_kick_speed);
    spec.kicker->max_chip_speed = std::min(spec.kicker->max_chip_speed, safety.max_kick_speed);
  }
  return spec;
}

Part cast_robot(const BridgeConfig& config, const RobotConfig& robot, World& world, BodyId id) {
  Body& body = world.bodies[id];
  if (body.kind == BodyKind::Ball)
    refuse_cast(config, "the ball is no [[robot]]; give it a [ball] table");
  const bool is_robot = body.kind == BodyKind::Robot;
  const Part part{
      .id = id,
      .model = within_caps(is_robot ? world.spec_of(id) : robot.model, robot, config.safety)};
  if (robot.link && robot.link->protocol != ProtocolKind::Frames && !part.model.is_differential()) {
    refuse_cast(config, "the protocol of " + quote(body.name) +
                            " drives two wheels, but its model " + quote(part.model.name) +
                            " has omni wheels; use the protocol 'omnipitch' or another model");
  }
  if (is_robot) {
    body.model = static_cast<std::uint32_t>(std::ranges::find(world.models, part.model) -
                                            world.models.begin());
    if (body.model == world.models.size()) world.models.push_back(part.model);
  }
  return part;
}

void require_every_robot(const Cast& cast, const World& world) {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (body.kind != BodyKind::Robot ||
        std::ranges::find(cast.parts, id, &Part::id) != cast.parts.end())
      continue;
    refuse_cast(cast.config,
                "the scenario has the robot " + quote(body.name) +
                    ", but no [[robot]] here has that name; only obstacles can be virtual");
  }
  if (world.ball && !cast.config.ball)
    refuse_cast(cast.config, "the scenario has a ball, but there is no [ball] here");
}

/// Catches a scenario that was made for a larger floor.
void require_tasks_in_view(const Cast& cast, const World& world, std::span<const Task> tasks) {
  const Optics optics(cast.config.camera.lens, cast.config.camera.pose);
  for (std::size_t robot = 0; robot < cast.parts.size(); ++robot) {
    const Target& target = cast.config.robots[robot].target;
    const BodyId id = cast.parts[robot].id;
    const std::optional<Vec2>& goal = tasks[id].goal;
    const double height = target.height.value_or(world.bodies[id].height);
    if (!goal || optics.margin(above(*goal, height)) >= radius_of(target.marker)) continue;
    refuse_cast(cast.config, "the goal of " + quote(target.name) + ", (" + to_text(goal->x) + ", " +
                                 to_text(goal->y) + "), is outside the camera's view");
  }
}

void cast_marks(Cast& cast, const World& world, std::span<const Task> tasks) {
  std::erase_if(cast.config.marks, [&](const MarkConfig& mark) {
    const auto id = world.find(mark.goal_of);
    return !id || !tasks[*id].goal;
  });
  for (const MarkConfig& mark : cast.config.marks) {
    cast.marked.push_back(*world.find(mark.goal_of));
    cast.goals.push_back(*tasks[cast.marked.back()].goal);
  }
}

void add_unmarked(Cast& cast, World& world, Scene& start, std::vector<Task>& tasks) {
  for (std::uint32_t i = 0; i < cast.config.unmarked.count; ++i) {
    const std::string name = unmarked_name(i);
    if (world.find(name))
      refuse_cast(cast.config, "[unmarked] needs the name " + quote(name) + " for itself");
    cast.unmarked.push_back(world.body_count());
    world.bodies.push_back(
        {.name = name, .kind = BodyKind::Obstacle, .radius = cast.config.unmarked.radius});
    start.bodies.push_back({.present = false});
    tasks.emplace_back();
  }
}

}  // namespace

Cast cast_scenario(BridgeConfig config, World& world, Scene& start, std::vector<Task>& tasks,
                   std::span<const BodyId> driven) {
  std::erase_if(config.robots,
                [&](const RobotConfig& robot) { return !world.find(robot.target.name); });
  if (!world.ball) config.ball.reset();
  world.camera.reset();  // agents get the tracker's prediction for the present

  Cast cast{.config = std::move(config)};
  for (const RobotConfig& robot : cast.config.robots) {
    Part& part = cast.parts.emplace_back(
        cast_robot(cast.config, robot, world, *world.find(robot.target.name)));
    part.has_driver = std::ranges::find(driven, part.id) != driven.end();
  }
  require_every_robot(cast, world);
  require_tasks_in_view(cast, world, tasks);
  cast_marks(cast, world, tasks);
  add_unmarked(cast, world, start, tasks);
  return cast;
}

}  // namespace omnipitch::bridge
