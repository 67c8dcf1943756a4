#pragma once

#include "omnipitch/server/fit/footage.h"

namespace omnipitch::fit {

/// A camera exposes its frames at a steady rate, but may stamp them as they reach its computer.
/// This evens the times out by the frames' numbers, if the ball's motion is then smoother.
void even_out_frame_times(Camera& camera);

}  // namespace omnipitch::fit
