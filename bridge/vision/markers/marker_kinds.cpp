#include "omnipitch/bridge/vision/markers/marker_kinds.h"

#include "omnipitch/core/model/catalog.h"

namespace omnipitch::bridge {

// Each is defined in a file of its own.
MarkerKind two_colour_marker_kind();
MarkerKind butterfly_marker_kind();
MarkerKind square_marker_kind();
MarkerKind tag_marker_kind();

std::span<const MarkerKind> marker_kinds() {
  static const std::vector<MarkerKind> kinds{
      two_colour_marker_kind(),
      butterfly_marker_kind(),
      square_marker_kind(),
      tag_marker_kind(),
  };
  return kinds;
}

ColourId read_colour(const Value& value, const ColourConfig& colours) {
  return static_cast<ColourId>(value.choice("colour", names_of(colours.named)));
}

}  // namespace omnipitch::bridge
