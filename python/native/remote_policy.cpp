#include "remote_policy.h"

#include "actions.h"
#include "omnipitch/core/error.h"

namespace omnipitch {

RemotePolicyAdapter::RemotePolicyAdapter(const nanobind::bytes& welcome, Perception perception)
    : seat_(welcome),
      adapter_(seat_.briefing(), perception),
      commands_(seat_.briefing().own.size()),
      features_(robots() * adapter_.features()) {}

std::span<const float> RemotePolicyAdapter::observe(const nanobind::bytes& observation) {
  Observation seen = seat_.see(observation);
  seen.canvas = nullptr;  // nothing would send the drawings
  adapter_.observe(seen, features_);
  return features_;
}

std::span<const Command> RemotePolicyAdapter::act(std::span<const float> rows) {
  if (has_nan(rows)) throw InputError("an action is NaN");
  if (!rows.empty()) adapter_.act(rows, commands_);
  adapter_.remember(commands_);
  return commands_;
}

}  // namespace omnipitch
