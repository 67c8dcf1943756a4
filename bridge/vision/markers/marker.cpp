#include "omnipitch/bridge/vision/markers/marker.h"

#include <algorithm>

namespace omnipitch::bridge {

std::string_view describe(MissReason reason) {
  switch (reason) {
    case MissReason::NoColour: return "no such colour";
    case MissReason::NoTag: return "no such tag";
    case MissReason::NoHeight: return "no depth to give its height";
    case MissReason::TooSmall: return "too small";
    case MissReason::TooLarge: return "too large";
    case MissReason::WrongShape: return "wrong shape";
    case MissReason::OtherNumber: return "only other numbers";
    case MissReason::LookAlike: return "only a look-alike";
    case MissReason::TwoCandidates: return "two candidates";
  }
  return {};
}

double Patch::depth_of(Vec2 point) const {
  const Vec2 offset = point - centre;
  if (size != Vec2{})
    return std::min(size.x / 2 - std::abs(offset.x), size.y / 2 - std::abs(offset.y));
  const double in_disc = radius - length(offset);
  return half == Vec2{} ? in_disc : std::min(in_disc, dot(offset, half));
}

}  // namespace omnipitch::bridge
