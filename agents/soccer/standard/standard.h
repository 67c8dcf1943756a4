#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch::soccer {

[[nodiscard]] AgentType standard_strategy();

}  // namespace omnipitch::soccer
