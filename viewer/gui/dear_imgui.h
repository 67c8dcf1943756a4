#pragma once

#include <imgui.h>

#include "omnipitch/core/model/canvas.h"

// Dear ImGui, and conversions to and from its types. For source files only.
namespace omnipitch::viewer {

[[nodiscard]] inline ImVec2 to_imgui(Vec2 v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y)};
}
[[nodiscard]] inline ImU32 to_imgui(Colour c) { return IM_COL32(c.red, c.green, c.blue, c.alpha); }
[[nodiscard]] inline float to_imgui(double value) { return static_cast<float>(value); }
[[nodiscard]] inline Vec2 from_imgui(ImVec2 v) { return {v.x, v.y}; }

}  // namespace omnipitch::viewer
