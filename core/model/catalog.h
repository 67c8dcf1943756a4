#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/math/range.h"
#include "omnipitch/core/model/agent.h"

namespace omnipitch {

/// One key of a planner's `params`: a number within `range`, or one of `choices`.
struct ParamSpec {
  std::string name;
  std::string help;  // with its unit and default
  Range range;
  std::vector<std::string> choices;

  [[nodiscard]] bool accepts(const ParamValue& value) const;
  [[nodiscard]] std::string expectation() const;
};

/// A planner or a team strategy that can be asked for by name.
struct AgentType {
  std::string name;
  std::string summary;
  std::vector<ParamSpec> params;
  AgentFactory make;
  std::vector<std::string> ignored_keys;  // of a [[robot]]; a scenario that gives one is warned

  [[nodiscard]] const ParamSpec* find_param(std::string_view key) const;
};

/// The agents that a program offers. The server is given one, as it knows none itself.
struct Catalog {
  std::vector<AgentType> planners;
  std::vector<AgentType> strategies;
};

/// Ignores letter case. Null where there is none.
[[nodiscard]] const AgentType* find_type(std::span<const AgentType> types, std::string_view name);

/// The `name` of each item.
template <class Items>
[[nodiscard]] std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// Builds the agent. Throws `InputError` if one of the parameters that it knows is out of range.
[[nodiscard]] std::unique_ptr<Agent> make_agent(const AgentType& type, const Briefing& briefing);

[[nodiscard]] std::optional<double> find_number(const Params& params, std::string_view key);
[[nodiscard]] std::optional<std::string> find_choice(const Params& params, std::string_view key);

}  // namespace omnipitch
