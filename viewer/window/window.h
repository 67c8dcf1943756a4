#pragma once

#include <functional>

#include "omnipitch/viewer/offscreen.h"

namespace omnipitch::viewer {

/// Shows the feed in a window until the user closes it or `should_stop` says so.
/// Throws where there is no display.
void run_window(Feed& feed, const ViewOptions& options, const ScreenSize& size,
                const std::function<bool()>& should_stop);

}  // namespace omnipitch::viewer
