#pragma once

#include <string_view>

#include "omnipitch/core/files/sources.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch {

/// A model from configs/robots, such as "ssl".
inline RobotSpec bundled_model(std::string_view name) {
  return read_robot(Sources().open(robot_files, name));
}

}  // namespace omnipitch
