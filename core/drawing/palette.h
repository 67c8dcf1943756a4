#pragma once

#include <array>

#include "omnipitch/core/model/canvas.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch {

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

inline constexpr Colour blue = rgb(0x5cb0ff);
inline constexpr Colour yellow = rgb(0xffd53e);
inline constexpr Colour no_team = rgb(0x93a0b2);
inline constexpr Colour ball = rgb(0xff7b24);
inline constexpr Colour obstacle = rgb(0x8493a8);
inline constexpr Colour hull = rgb(0x0e131a);
inline constexpr Colour wheel = rgb(0x5a6779);

/// For robots without a team, in turn.
inline constexpr std::array robots{rgb(0x45d6b0), rgb(0xb69cff), rgb(0x5cc8ff),
                                   rgb(0xffc861), rgb(0xa8e05f), rgb(0xff9a85)};

[[nodiscard]] constexpr Colour of(Team team) {
  switch (team) {
    case Team::Blue: return blue;
    case Team::Yellow: return yellow;
    case Team::None: break;
  }
  return no_team;
}

}  // namespace palette

/// The colours that differ between a screen and a printed page.
struct Theme {
  Colour background;  // outside the boundary wall
  Colour floor;
  Colour floor_margin;  // between the floor's outline and the boundary wall
  Colour grid;          // a little of it is mixed into the floor
  Colour carpet;        // the floor of a field with goals
  Colour carpet_stripe;
  Colour carpet_margin;
  Colour marking;  // the lines on the carpet
  Colour wall;
  Colour boundary;
  Colour free;  // a map's cells
  Colour occupied;
  Colour unknown;
  bool has_shadows = false;
};

inline constexpr Theme dark_theme{.background = rgb(0x0b0f14),
                                  .floor = rgb(0x1a2431),
                                  .floor_margin = rgb(0x151d28),
                                  .grid = palette::white,
                                  .carpet = rgb(0x1c5a3d),
                                  .carpet_stripe = rgb(0x1f6143),
                                  .carpet_margin = rgb(0x174c34),
                                  .marking = rgb(0xcddad4),
                                  .wall = rgb(0xaab6c6),
                                  .boundary = rgb(0x323e4e),
                                  .free = rgb(0x233040),
                                  .occupied = rgb(0x9ca9ba),
                                  .unknown = rgb(0x0f141b),
                                  .has_shadows = true};

inline constexpr Theme light_theme{.background = palette::white,
                                   .floor = rgb(0xfafbfc),
                                   .floor_margin = rgb(0xf3f5f7),
                                   .grid = palette::black,
                                   .carpet = rgb(0xeef6f0),
                                   .carpet_stripe = rgb(0xf4faf5),
                                   .carpet_margin = rgb(0xe4efe7),
                                   .marking = rgb(0x9db8a7),
                                   .wall = rgb(0x24292f),
                                   .boundary = rgb(0x9aa4af),
                                   .free = rgb(0xfafbfc),
                                   .occupied = rgb(0x424a53),
                                   .unknown = rgb(0xdde2e7)};

}  // namespace omnipitch
