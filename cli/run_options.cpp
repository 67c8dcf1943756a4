#include "omnipitch/cli/run_options.h"

#include "omnipitch/agents/builtin.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/print_result.h"
#include "omnipitch/core/error.h"
#include "omnipitch/physics/simulated_field.h"

namespace omnipitch {

void RunOptions::add_to(Subcommand& command, BridgeOpener open_bridge) {
  open_bridge_ = std::move(open_bridge);
  command.argument("SCENARIO", scenario_, "A file, or a name from 'omnipitch list'");
  command.option("--seed N", seed_, 0, UINT64_MAX, "Fixes all that is random (0)");
  command.option("--planner NAME", overrides_.planner, "Replaces every [[robot]]'s planner");
  command.option("--blue NAME", overrides_.blue, "Replaces blue's strategy");
  command.option("--yellow NAME", overrides_.yellow, "Replaces yellow's strategy");
  command.option("--physics NAME", overrides_.physics,
                 "Replaces the scenario's physics: ideal, measured or a file");
  command.option("--duration S", overrides_.duration, run_durations,
                 "Ends after this many simulated seconds");
  command.flag("--json", json_, "Print the result as JSON");
  command.option("--trace CSV", trace_, "Write every body's state at every tick");
  command.option("--record LOG", log_, "Write a log for 'view' and 'replay'");
  command.flag(
      "--drawings", drawings_,
      "Keep the agents' drawings in the log (the default for up to 4 robots outside a match)");
  command.option("--bridge FILE", bridge_,
                 "Drive real robots under a camera; 'rehearsal' emulates them");
  command.flag("--arm", arm_, "Let those robots move from the start");
}

Scenario RunOptions::load(const std::vector<std::string>& other_warnings) {
  if (arm_ && !bridge_) throw InputError("--arm needs --bridge");
  const BridgeAttacher attach = bridge_ ? open_bridge_(*bridge_) : nullptr;
  Scenario scenario = load_scenario(scenario_, builtin_agents(), overrides_);
  if (attach) hardware_ = attach(scenario);
  scenario.warnings.insert(scenario.warnings.end(), other_warnings.begin(), other_warnings.end());
  tell_warnings(scenario.warnings);
  return scenario;
}

RunSetup RunOptions::setup_for(const Scenario& scenario) {
  if (arm_) hardware_->set_arming(Arming::Armed);
  return {.scenario = scenario,
          .seed = seed_,
          .make_field = hardware_ ? FieldFactory(std::bind_front(&HardwareControl::make_field,
                                                                 hardware_.get()))
                                  : make_simulated_field,
          .hardware = hardware_.get(),
          .trace_path = trace_,
          .log_path = log_,
          .logs_drawings = drawings_.value_or(logs_drawings_by_default(scenario)),
          .on_lost_output = [this](const std::string& cause) {
            lost_output_ = true;
            tell(cause + "; the run goes on without that file");
          }};
}

void RunOptions::conclude(const RunResult& result) const {
  print_result(result, json_);
  if (lost_output_) throw std::runtime_error("a file could not be written in full");
}

}  // namespace omnipitch
