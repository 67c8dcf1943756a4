#include "omnipitch/bridge/config/bridge_config.h"

namespace omnipitch::bridge {

std::vector<Target> BridgeConfig::targets() const {
  std::vector<Target> all;
  all.reserve(robots.size() + 1 + marks.size());
  for (const RobotConfig& robot : robots) all.push_back(robot.target);
  if (ball) all.push_back(*ball);
  for (const MarkConfig& mark : marks) all.push_back(mark.target);
  return all;
}

}  // namespace omnipitch::bridge
