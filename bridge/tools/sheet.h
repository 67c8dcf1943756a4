#pragma once

#include <span>
#include <string>

#include "omnipitch/bridge/base/notifier.h"
#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// The bytes of a PDF file at true size: the floor tags, the chessboard, and a page for the marker
/// of each target but the ball. `warn` is told of a marker that needs larger paper than A4.
[[nodiscard]] std::string sheet_pdf(std::span<const Target> targets, const ColourConfig& colours,
                                    const Notifier& warn);

}  // namespace omnipitch::bridge
