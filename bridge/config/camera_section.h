#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// [camera], [lens], [depth] and [pose]. `path` is the file's own.
[[nodiscard]] CameraConfig read_camera(const Table& file, const std::string& path);

}  // namespace omnipitch::bridge
