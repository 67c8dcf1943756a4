#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/config/bridge_config.h"

namespace omnipitch::bridge {

/// What an emulated camera shows without a scenario: two seconds in which every marker of the file
/// drives round a circle, past any foot among the mishaps.
/// With `tag_rectangle`, the floor tags lie at its corners.
[[nodiscard]] std::unique_ptr<Camera> open_demo_camera(const BridgeConfig& config,
                                                       std::optional<Vec2> tag_rectangle = {});

/// A recording of the chessboard, waved under the rehearsal's camera.
[[nodiscard]] std::unique_ptr<Camera> open_board_camera(const BridgeConfig& config);

}  // namespace omnipitch::bridge
