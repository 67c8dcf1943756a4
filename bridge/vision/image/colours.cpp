#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

std::vector<NamedColour> standard_colours() {
  return {{"red", {200, 35, 35}},     {"green", {40, 185, 60}}, {"blue", {35, 80, 215}},
          {"yellow", {225, 210, 40}}, {"pink", {230, 60, 180}}, {"orange", {240, 120, 25}},
          {"cyan", {40, 195, 205}}};
}

}  // namespace omnipitch::bridge
