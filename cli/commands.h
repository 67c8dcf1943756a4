#pragma once

#include "omnipitch/cli/command_line.h"

namespace omnipitch {

class HardwareControl;
struct Scenario;

/// Fits a scenario to a bridge.
using BridgeAttacher = std::function<std::unique_ptr<HardwareControl>(Scenario&)>;
/// Reads the file that --bridge names.
using BridgeOpener = std::function<BridgeAttacher(const std::string& file)>;

/// Reads a bridge file, and returns its warnings.
using BridgeChecker = std::function<std::vector<std::string>(const std::string& file)>;

// Each is in the file of its name.
void add_run(CommandLine& program, const BridgeOpener& open_bridge);
void add_serve(CommandLine& program, const BridgeOpener& open_bridge);
void add_check(CommandLine& program, const BridgeChecker& check_bridge);
void add_agent(CommandLine& program);
void add_view(CommandLine& program);
void add_control(CommandLine& program);
void add_replay(CommandLine& program);
void add_compare(CommandLine& program);
void add_convert(CommandLine& program);
void add_fit(CommandLine& program);
void add_list(CommandLine& program);
void add_show(CommandLine& program);

}  // namespace omnipitch
