#pragma once

#include "omnipitch/bridge/camera/camera.h"

namespace omnipitch::bridge {

using CameraOpener = std::function<std::unique_ptr<Camera>()>;

/// Opens a camera now, or throws. Whenever it is lost later, this tells the operator and keeps
/// opening it again. The pictures' times go on rising.
[[nodiscard]] std::unique_ptr<Camera> keep_open(CameraOpener open, Notifier notify);

/// A factory that applies `keep_open` to `open`.
[[nodiscard]] CameraFactory reopening(
    std::function<std::unique_ptr<Camera>(const CameraConfig&)> open);

}  // namespace omnipitch::bridge
