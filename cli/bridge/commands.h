#pragma once

#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/cli/commands.h"

namespace omnipitch::bridge {

void add_track(CommandLine& program);
void add_detect(CommandLine& program);
void add_sheet(CommandLine& program);
void add_calibrate(CommandLine& program);
void add_nudge(CommandLine& program);

/// A `BridgeOpener`. The camera and the links are opened when the first run starts.
[[nodiscard]] BridgeAttacher open_bridge(const std::string& file);

[[nodiscard]] RobotBindings bind_robots(const BridgeConfig& config, Scenario& scenario);

}  // namespace omnipitch::bridge
