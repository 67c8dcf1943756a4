#include "omnipitch/bridge/robot_bindings.h"

#include <algorithm>

#include "omnipitch/bridge/vision/unmarked_tracker.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

[[noreturn]] void refuse_binding(const BridgeConfig& config, const std::string& problem) {
  throw InputError(config.name + ": " + problem);
}

RobotBinding bind_robot(const BridgeConfig& config, const RobotConfig& robot, World& world,
                        BodyId id) {
  Body& body = world.bodies[id];
  if (body.kind == BodyKind::Ball)
    refuse_binding(config, "the ball is no [[robot]]; give it a [ball] table");
  const bool is_robot = body.kind == BodyKind::Robot;
  const RobotBinding binding{.id = id,
                             .model = apply_limits(is_robot ? world.spec_of(id) : robot.model,
                                                   config.safety, robot.max_speed)};
  if (robot.link && !robot.link->drives_omni_wheels && !binding.model.is_differential()) {
    refuse_binding(config, "the protocol of " + quote(body.name) +
                               " drives two wheels, but its model " + quote(binding.model.name) +
                               " has omni wheels; use the protocol 'omnipitch' or another model");
  }
  const std::size_t wheels =
      binding.model.is_differential() ? 2 : binding.model.wheels.angles.size();
  if (robot.wiring.wheel_count != 0 && robot.wiring.wheel_count != wheels) {
    refuse_binding(config,
                   concat("the wiring of ", quote(body.name), " is for ", robot.wiring.wheel_count,
                          " wheels, but its model ", quote(binding.model.name), " has ", wheels));
  }
  if (is_robot) {
    body.model = static_cast<std::uint32_t>(std::ranges::find(world.models, binding.model) -
                                            world.models.begin());
    if (body.model == world.models.size()) world.models.push_back(binding.model);
  }
  return binding;
}

void require_every_robot(const RobotBindings& bindings, const World& world) {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (body.kind != BodyKind::Robot ||
        std::ranges::find(bindings.robots, id, &RobotBinding::id) != bindings.robots.end())
      continue;
    refuse_binding(bindings.config,
                   "the scenario has the robot " + quote(body.name) +
                       ", but no [[robot]] here has that name; only obstacles can be virtual");
  }
  if (world.ball && !bindings.config.ball)
    refuse_binding(bindings.config, "the scenario has a ball, but there is no [ball] here");
}

/// Catches a scenario that was made for a larger floor.
void require_tasks_in_view(const RobotBindings& bindings, const World& world,
                           std::span<const Task> tasks) {
  const CameraModel camera_model(bindings.config.vision.camera.lens,
                                 bindings.config.vision.camera.pose);
  for (std::size_t robot = 0; robot < bindings.robots.size(); ++robot) {
    const Target& target = bindings.config.robots[robot].target;
    const BodyId id = bindings.robots[robot].id;
    const std::optional<Vec2>& goal = tasks[id].goal;
    const double height = target.height.value_or(world.bodies[id].height);
    if (!goal || camera_model.margin(above(*goal, height)) >= target.marker.radius) continue;
    refuse_binding(bindings.config, "the goal of " + quote(target.name) + ", (" + to_text(goal->x) +
                                        ", " + to_text(goal->y) +
                                        "), is outside the camera's view");
  }
}

void bind_goal_marks(RobotBindings& bindings, const World& world, std::span<const Task> tasks) {
  std::erase_if(bindings.config.marks, [&](const MarkConfig& mark) {
    const auto id = world.find(mark.goal_of);
    return !id || !tasks[*id].goal;
  });
  for (const MarkConfig& mark : bindings.config.marks) {
    bindings.goal_robots.push_back(*world.find(mark.goal_of));
    bindings.goals.push_back(*tasks[bindings.goal_robots.back()].goal);
  }
}

void add_unmarked(RobotBindings& bindings, World& world, Scene& start, std::vector<Task>& tasks) {
  for (std::uint32_t i = 0; i < bindings.config.vision.unmarked.count; ++i) {
    const std::string name = unmarked_name(i);
    if (world.find(name))
      refuse_binding(bindings.config, "[unmarked] needs the name " + quote(name) + " for itself");
    bindings.unmarked.push_back(world.body_count());
    world.bodies.push_back({.name = name,
                            .kind = BodyKind::Obstacle,
                            .radius = bindings.config.vision.unmarked.radius});
    start.bodies.push_back({.present = false});
    tasks.emplace_back();
  }
}

}  // namespace

RobotBindings bind_robots(BridgeConfig config, World& world, Scene& start, std::vector<Task>& tasks,
                          std::span<const BodyId> driven) {
  std::erase_if(config.robots,
                [&](const RobotConfig& robot) { return !world.find(robot.target.name); });
  if (!world.ball) config.ball.reset();
  world.camera.reset();  // agents get the tracker's prediction for the present

  RobotBindings bindings{.config = std::move(config)};
  for (const RobotConfig& robot : bindings.config.robots) {
    RobotBinding& binding = bindings.robots.emplace_back(
        bind_robot(bindings.config, robot, world, *world.find(robot.target.name)));
    binding.has_driver = std::ranges::find(driven, binding.id) != driven.end();
  }
  require_every_robot(bindings, world);
  require_tasks_in_view(bindings, world, tasks);
  bind_goal_marks(bindings, world, tasks);
  add_unmarked(bindings, world, start, tasks);
  return bindings;
}

std::vector<std::string> find_misnamed_robots(const BridgeConfig& config, const World& world) {
  std::vector<std::string> virtual_names;
  for (const Body& body : world.bodies) {
    const auto is_it = [&](const RobotConfig& robot) { return robot.target.name == body.name; };
    if (body.kind == BodyKind::Obstacle && std::ranges::none_of(config.robots, is_it))
      virtual_names.push_back(body.name);
  }
  std::vector<std::string> warnings;
  for (const RobotConfig& robot : config.robots) {
    const std::string& name = robot.target.name;
    const std::optional<std::string> meant = nearest_name(name, virtual_names);
    if (world.find(name) || !meant) continue;
    warnings.push_back(concat(config.name, ": robot.name: the scenario has no ", quote(name),
                              ", so it is ignored and ", quote(*meant), " stays virtual"));
  }
  return warnings;
}

}  // namespace omnipitch::bridge
