#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// [camera], [lens], [depth] and [pose]. `path` is the file's own.
[[nodiscard]] CameraConfig read_camera(const Table& file, const std::string& path);

/// A table like [pose].
[[nodiscard]] CameraPose read_pose(const Value& value);

/// A table like [lens], for that kind of camera.
[[nodiscard]] Lens read_lens_of(const Value& value, CameraConfig camera);

}  // namespace omnipitch::bridge
