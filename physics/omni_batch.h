#pragma once

#include <span>

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/math/instructions.h"

namespace omnipitch {

/// Moves omni robots of one model several at once, just as `DriveModel::advance` moves each.
/// `commands` and `bodies` are by body. Robots that are absent stay as they are.
void advance_omni_batch(const DriveModel& model, std::span<const BodyId> robots,
                        std::span<const Command> commands, double dt, std::span<BodyState> bodies,
                        Instructions instructions = best_instructions());

}  // namespace omnipitch
