#pragma once

#include "omnipitch/bridge/links/link.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// A robot's `link`. A rehearsal brings its own serial line, so then it needs no transport.
[[nodiscard]] LinkConfig read_link(const Value& link, bool is_emulated);

}  // namespace omnipitch::bridge
