#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

inline constexpr double degree = pi / 180;  // rad

/// Throws `InputError`, with the line and the key.
[[nodiscard]] BridgeConfig read_bridge(const Source& source);

/// The file's own camera or, where that is emulated, a parade of its markers.
[[nodiscard]] std::unique_ptr<Camera> open_any_camera(const BridgeConfig& config);

/// Listens to the league's vision packets.
[[nodiscard]] std::unique_ptr<Camera> open_league_camera(const CameraConfig& config);

// The parts of `read_bridge`.
[[nodiscard]] Vec3 read_triple(const Value& value, std::string_view shape, const Range& range = {});
/// [camera], [lens], [depth] and [pose]. `path` is the file's own.
[[nodiscard]] CameraConfig read_camera(const Table& file, const std::string& path);
/// An emulated floor brings its own line, so it needs only the protocol.
[[nodiscard]] LinkConfig read_link(const Value& link, bool is_emulated);

}  // namespace omnipitch::bridge
