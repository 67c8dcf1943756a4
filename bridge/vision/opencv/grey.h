#pragma once

#include <opencv2/imgproc.hpp>

#include "omnipitch/bridge/camera/picture.h"

// Only for this folder's sources: OpenCV's headers are slow to compile.
namespace omnipitch::bridge {

[[nodiscard]] inline cv::Mat grey_of(const Picture& picture, const cv::Rect& part) {
  // OpenCV's threads would compete with the tick and the links.
  [[maybe_unused]] static const bool is_serial = (cv::setNumThreads(0), true);
  const cv::Mat rgb = cv::Mat(picture.rgb).reshape(3, picture.height);
  cv::Mat grey;
  cv::cvtColor(rgb(part), grey, cv::COLOR_RGB2GRAY);
  return grey;
}

}  // namespace omnipitch::bridge
