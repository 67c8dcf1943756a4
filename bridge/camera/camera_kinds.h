#pragma once

#include <filesystem>
#include <span>

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// One value of `kind` in a bridge file's [camera] table.
struct CameraKind {
  std::string name;
  std::vector<std::string> keys;  // its own; every kind has `device`, `frame_rate` and `latency`
  CameraOutput output = CameraOutput::Colour;
  bool is_emulated = false;

  /// Reads `device` and its own keys, and may set more of `config`. `folder` is the bridge file's.
  CameraFactory (*read)(const Table& table, const std::filesystem::path& folder,
                        CameraConfig& config);
};

[[nodiscard]] std::span<const CameraKind> camera_kinds();

}  // namespace omnipitch::bridge
