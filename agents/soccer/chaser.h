#pragma once

#include "omnipitch/core/catalog.h"

namespace omnipitch::soccer {

[[nodiscard]] AgentType chaser_strategy();

}  // namespace omnipitch::soccer
