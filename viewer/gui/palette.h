#pragma once

#include <array>

#include "omnipitch/core/model/canvas.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::viewer {

/// From 0xRRGGBB.
[[nodiscard]] constexpr Colour rgb(std::uint32_t code) {
  return {.red = static_cast<std::uint8_t>(code >> 16U),
          .green = static_cast<std::uint8_t>(code >> 8U),
          .blue = static_cast<std::uint8_t>(code)};
}

/// `colour` with this share of its opacity.
[[nodiscard]] constexpr Colour faded(Colour colour, double share) {
  if (!(share >= 1.0))
    colour.alpha = static_cast<std::uint8_t>(share > 0.0 ? colour.alpha * share : 0);
  return colour;
}

/// `share`, from 0 to 1, of the way from one to the other.
[[nodiscard]] constexpr Colour mixed(Colour from, Colour to, double share) {
  const auto mix = [share](int a, int b) { return static_cast<std::uint8_t>(a + (b - a) * share); };
  return {mix(from.red, to.red), mix(from.green, to.green), mix(from.blue, to.blue),
          mix(from.alpha, to.alpha)};
}

namespace palette {

inline constexpr Colour white = rgb(0xffffff);
inline constexpr Colour black = rgb(0x000000);

inline constexpr Colour backdrop = rgb(0x0b0f14);
inline constexpr Colour panel = rgb(0x131922);
inline constexpr Colour raised = rgb(0x1d2531);
inline constexpr Colour hovered = rgb(0x293444);
inline constexpr Colour separator = rgb(0x242d3a);
inline constexpr Colour text = rgb(0xe8edf4);
inline constexpr Colour muted = rgb(0x93a0b2);
inline constexpr Colour faint = rgb(0x5a6779);

inline constexpr Colour accent = rgb(0x45d6b0);
inline constexpr Colour caution = rgb(0xffb454);
inline constexpr Colour alarm = rgb(0xff6461);

inline constexpr Colour carpet = rgb(0x1c5a3d);
inline constexpr Colour carpet_stripe = rgb(0x1f6143);
inline constexpr Colour carpet_margin = rgb(0x174c34);
inline constexpr Colour floor = rgb(0x1a2431);
inline constexpr Colour floor_margin = rgb(0x151d28);
inline constexpr Colour wall = rgb(0xaab6c6);
inline constexpr Colour boundary = rgb(0x323e4e);

inline constexpr Colour blue = rgb(0x5cb0ff);
inline constexpr Colour yellow = rgb(0xffd53e);
inline constexpr Colour ball = rgb(0xff7b24);
inline constexpr Colour obstacle = rgb(0x8493a8);
inline constexpr Colour human = rgb(0xff6fae);
inline constexpr Colour hull = rgb(0x0e131a);

/// For robots without a team, in turn.
inline constexpr std::array robots{rgb(0x45d6b0), rgb(0xb69cff), rgb(0x5cc8ff),
                                   rgb(0xffc861), rgb(0xa8e05f), rgb(0xff9a85)};

[[nodiscard]] constexpr Colour of(Team team) {
  if (team == Team::None) return muted;
  return team == Team::Blue ? blue : yellow;
}

}  // namespace palette
}  // namespace omnipitch::viewer
