#pragma once

#include <string>
#include <string_view>

#include "omnipitch/viewer/common/palette.h"
#include "omnipitch/viewer/gui/gui.h"

// Text may come from anywhere: it is shown as one line, as it is, and cut short where it is long.
namespace omnipitch::viewer {

enum class Align : std::uint8_t { Left, Centre, Right };

struct TextStyle {
  Font font = Font::Body;
  Colour colour = palette::text;
  Align align = Align::Left;
};

/// In pixels.
[[nodiscard]] double text_width(std::string_view text, Font font);

/// As one line of at most `room` pixels.
[[nodiscard]] std::string fitted_text(std::string_view text, Font font, double room);

/// Writes with the line's middle at the height of `anchor`. Returns its width.
double write(Vec2 anchor, std::string_view text, const TextStyle& style, double room = unlimited);

/// The same within a box, ending in an ellipsis if it does not fit.
double write(const Box& box, std::string_view text, const TextStyle& style);

}  // namespace omnipitch::viewer
