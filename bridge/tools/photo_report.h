#pragma once

#include <string>

#include "omnipitch/bridge/vision/photograph.h"

// What `omnipitch detect` prints.
namespace omnipitch::bridge {

/// A line for each thing that was found, not seen or turned down.
[[nodiscard]] std::string photo_text(const PhotoFindings& findings);

[[nodiscard]] std::string photo_json(const PhotoFindings& findings);

}  // namespace omnipitch::bridge
