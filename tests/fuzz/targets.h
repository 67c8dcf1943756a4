#pragma once

#include <string>
#include <vector>

#include "omnipitch/net/protocol/framing.h"

namespace omnipitch::fuzz {

/// One of our parsers. A refusal is fine; any other exception, a crash or a hang is a fault.
struct Target {
  const char* name;
  void (*feed)(Bytes input);
  std::vector<std::string> (*seeds)();  // valid inputs to start from
};

[[nodiscard]] std::vector<Target> targets();

}  // namespace omnipitch::fuzz
