#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch::soccer {

[[nodiscard]] AgentType standard_strategy();
/// The same coach with `classic_config`.
[[nodiscard]] AgentType classic_strategy();

}  // namespace omnipitch::soccer
