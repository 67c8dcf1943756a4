#pragma once

#include <span>

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/core/model/observation.h"

namespace omnipitch::bridge {

/// A scenario's body that is bound to a real robot.
struct RobotBinding {
  BodyId id = 0;
  RobotSpec model;          // within the file's limits
  bool has_driver = false;  // an obstacle that a client steers
};

/// A bridge file, cut down to what one scenario uses, with the body that each entry is bound to.
struct RobotBindings {
  BridgeConfig config;
  std::vector<RobotBinding> robots;  // by robot of `config`
  std::vector<BodyId> goal_robots;   // by mark of `config`: the robot whose goal it is
  std::vector<Vec2> goals;           // likewise: where the scenario has that goal
  std::vector<BodyId> unmarked;      // the obstacles that stand for things without a marker
};

/// Matches the file's robots to the world's bodies by name. Obstacles that it does not name stay
/// virtual. Fits the world to the floor: it lowers the robots' limits to the file's caps, so that
/// agents plan within them, and adds the unmarked obstacles. `driven` are the obstacles that
/// clients steer. Throws `InputError` where the scenario cannot be played.
[[nodiscard]] RobotBindings bind_robots(BridgeConfig config, World& world, Scene& start,
                                        std::vector<Task>& tasks, std::span<const BodyId> driven);

/// A warning for each robot of the file that the world lacks, where it seems to misspell an
/// obstacle. That obstacle would stay virtual without a word.
[[nodiscard]] std::vector<std::string> find_misnamed_robots(const BridgeConfig& config,
                                                            const World& world);

}  // namespace omnipitch::bridge
