#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/bridge/base/vec3.h"

namespace omnipitch::bridge {

/// Red, green and blue from 0 to 255, in the x, y and z of a vector.
using Rgb = Vec3;

struct NamedColour {
  std::string name;
  Rgb rgb;
};

/// An index in `ColourConfig::named`.
using ColourId = std::uint8_t;

/// The colours that every file has, in this order.
namespace colour {
enum Standard : ColourId { Red, Green, Blue, Yellow, Pink, Orange, Cyan };
}

/// For drawing only: having no hue, they are never looked for.
inline constexpr ColourId paper_white = 252;
inline constexpr ColourId paper_black = 253;

[[nodiscard]] std::vector<NamedColour> standard_colours();

struct ColourConfig {
  std::vector<NamedColour> named = standard_colours();
  std::optional<Rgb> floor;  // under the light in which the colours were learned

  [[nodiscard]] Rgb rgb_of(ColourId id) const {
    if (id == paper_white) return {235, 235, 235};
    return id == paper_black ? Rgb{25, 25, 25} : named[id].rgb;
  }
};

}  // namespace omnipitch::bridge
