#pragma once

#include <cstdint>

#include <rapidcheck.h>

namespace omnipitch {

/// For a property that draws its case from a `Random`. RC_PARAMS="seed=2 max_success=5000" tries
/// other cases, and more.
[[nodiscard]] inline std::uint64_t any_seed() {
  return *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
}

}  // namespace omnipitch
