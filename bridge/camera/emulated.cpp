#include "omnipitch/bridge/camera/camera_kinds.h"

// A rendered Kinect. In a run, `EmulatedHardware` draws the pictures; this factory serves the
// commands that have no scenario.
namespace omnipitch::bridge {
namespace {

CameraFactory read_emulated(const Table& table, const std::filesystem::path& /*folder*/,
                            CameraConfig& /*config*/) {
  // A Kinect's serial number may stay in the file while it is rehearsed.
  if (const auto serial = table.find("device"); serial && !serial->is_text())
    serial->reject("text in quotes");
  return [](const CameraConfig&, const CameraServices& services) { return services.open_demo(); };
}

}  // namespace

CameraKind emulated_camera_kind() {
  return {.name = "emulated",
          .output = CameraOutput::Kinect,
          .is_emulated = true,
          .read = read_emulated};
}

}  // namespace omnipitch::bridge
