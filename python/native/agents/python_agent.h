#pragma once

#include <nanobind/nanobind.h>

#include "omnipitch/core/model/agent.h"

namespace omnipitch::python {

/// Makes agents from an `omnipitch.experiments._Entrant`. `scenario` is the name that they are
/// told. Copy, call and destroy the factory, and destroy its agents, only with Python's lock. They
/// may decide without it.
[[nodiscard]] AgentFactory agents_from(const nanobind::object& entrant,
                                       const std::string& scenario);

}  // namespace omnipitch::python
