#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch::soccer {

[[nodiscard]] AgentType chaser_strategy();

}  // namespace omnipitch::soccer
