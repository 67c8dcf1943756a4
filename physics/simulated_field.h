#pragma once

#include "omnipitch/core/model/field.h"

namespace omnipitch {

/// The simulated `FieldFactory`. The seed feeds the sensors' noise and the ball's scatter.
[[nodiscard]] std::unique_ptr<Field> make_simulated_field(const World& world, const Scene& start,
                                                          std::uint64_t seed);

}  // namespace omnipitch
