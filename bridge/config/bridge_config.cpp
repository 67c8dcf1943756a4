#include "omnipitch/bridge/config/bridge_config.h"

namespace omnipitch::bridge {

std::vector<NamedColour> standard_colours() {
  return {{"red", {200, 35, 35}},     {"green", {40, 185, 60}}, {"blue", {35, 80, 215}},
          {"yellow", {225, 210, 40}}, {"pink", {230, 60, 180}}, {"orange", {240, 120, 25}},
          {"cyan", {40, 195, 205}}};
}

std::vector<Target> BridgeConfig::targets() const {
  std::vector<Target> all;
  all.reserve(robots.size() + 1 + marks.size());
  for (const RobotConfig& robot : robots) all.push_back(robot.target);
  if (ball) all.push_back(*ball);
  for (const MarkConfig& mark : marks) all.push_back(mark.target);
  return all;
}

}  // namespace omnipitch::bridge
