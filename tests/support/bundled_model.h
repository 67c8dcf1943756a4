#pragma once

#include <string_view>

#include "omnipitch/server/config/robot_reader.h"
#include "omnipitch/server/config/sources.h"

namespace omnipitch {

/// A model from configs/robots, such as "ssl".
inline RobotSpec bundled_model(std::string_view name) {
  return read_robot(Sources().open(robot_files, name));
}

}  // namespace omnipitch
