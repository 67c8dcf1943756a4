#pragma once

#include <nlohmann/json.hpp>

#include "omnipitch/core/drawing/drawing.h"

// What the page is told is JSON. page/types.d.ts describes it.
namespace omnipitch::web {

using Json = nlohmann::json;

/// Bytes in a string that are not UTF-8 are replaced.
[[nodiscard]] std::string text_of(const Json& value);
/// The same in zlib's format, which a browser can undo by itself.
[[nodiscard]] std::string compressed(const Json& value);

/// "#rrggbbaa"
[[nodiscard]] std::string css_colour(Colour colour);

/// Appends the shape to `list`, with its lengths in whole multiples of 1 / `steps_per_metre`.
/// Leaves it out if a number in it is not finite.
void add_shape(Json& list, const Shape& shape, const ShapeStyle& style, double steps_per_metre);

}  // namespace omnipitch::web
