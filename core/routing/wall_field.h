#pragma once

#include "omnipitch/core/model/world.h"
#include "omnipitch/core/routing/distance_field.h"

namespace omnipitch {

/// The lattice for a robot that is `half_width` metres to each side: as coarse as it can be while
/// no square has room for the robot on both sides of a wall. Over about a kilometre it is coarser.
[[nodiscard]] double lattice_spacing(const World& world, double half_width);

/// The world's walls, each thicker by `padding` metres on every side, with their indices as ids.
/// Where the walls are indexed, this is worked out once for all who ask with the same figures.
[[nodiscard]] std::shared_ptr<const DistanceField> wall_field(const World& world,
                                                              const DistanceField::Scale& scale,
                                                              double padding = 0.0);

}  // namespace omnipitch
