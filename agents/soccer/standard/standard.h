#pragma once

#include "omnipitch/core/catalog.h"

namespace omnipitch::soccer {

[[nodiscard]] AgentType standard_strategy();

}  // namespace omnipitch::soccer
