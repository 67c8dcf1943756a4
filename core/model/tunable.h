#pragma once

#include <span>

#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

/// One number of an agent's `Config` that users can set in `params`.
template <class Config>
struct Tunable {
  const char* name;
  const char* help;  // with its unit
  Range range;
  double& (*field)(Config&);
};

/// For `AgentType::params`. Each help text ends in the default that `Config` gives.
template <class Config>
[[nodiscard]] std::vector<ParamSpec> param_specs(std::span<const Tunable<Config>> tunables) {
  Config defaults;
  std::vector<ParamSpec> specs;
  for (const Tunable<Config>& tunable : tunables) {
    specs.push_back({.name = tunable.name,
                     .help = concat(tunable.help, " (", to_text(tunable.field(defaults)), ")"),
                     .range = tunable.range});
  }
  return specs;
}

/// The default `Config`, changed by those of `params` that are among the tunables.
template <class Config>
[[nodiscard]] Config configure(std::span<const Tunable<Config>> tunables, const Params& params) {
  Config config;
  for (const Tunable<Config>& tunable : tunables) {
    if (const auto value = find_number(params, tunable.name)) tunable.field(config) = *value;
  }
  return config;
}

}  // namespace omnipitch
