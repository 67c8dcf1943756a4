#include "omnipitch/bridge/camera/camera_kinds.h"

namespace omnipitch::bridge {

// Each is defined in a file of its own.
CameraKind kinect_camera_kind();
CameraKind usb_camera_kind();
CameraKind video_camera_kind();
CameraKind emulated_camera_kind();
CameraKind league_camera_kind();

std::span<const CameraKind> camera_kinds() {
  static const std::vector<CameraKind> kinds{
      kinect_camera_kind(),   usb_camera_kind(),    video_camera_kind(),
      emulated_camera_kind(), league_camera_kind(),
  };
  return kinds;
}

}  // namespace omnipitch::bridge
