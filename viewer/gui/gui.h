#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "omnipitch/core/math/box.h"

struct ImDrawData;
struct ImFont;
struct ImGuiContext;

namespace omnipitch::viewer {

enum class Font : std::uint8_t { Caption, Small, Body, Strong, Title, Score };

/// The opacity of every glyph, as one texture.
struct Atlas {
  const std::uint8_t* alpha = nullptr;
  int width = 0;
  int height = 0;
};

struct Mouse {
  std::optional<Vec2> position;  // pixels; nothing outside the window
  bool left = false;
  bool right = false;
  bool middle = false;
  double wheel = 0.0;  // notches away from the user since the last frame
};

/// A Dear ImGui context with the viewer's fonts and style. Between `begin_frame` and `end_frame`,
/// all that draws goes to it.
class Gui {
 public:
  /// `scale` is the number of pixels in a point: 2 on most high-density screens.
  explicit Gui(double scale);
  ~Gui();
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;

  /// `size` is in pixels, and `seconds` have passed since the last frame.
  void begin_frame(Vec2 size, const Mouse& mouse = {}, double seconds = 0.0);
  [[nodiscard]] const ImDrawData& end_frame();

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] const Atlas& atlas() const { return atlas_; }
  [[nodiscard]] ImFont& font(Font font) const { return *fonts_.at(static_cast<std::size_t>(font)); }
  /// A bold font of digits that looks sharp when it is scaled to `height` pixels.
  [[nodiscard]] ImFont& digits(double height) const;

  /// The one whose frame was begun last.
  [[nodiscard]] static const Gui& current();

 private:
  void load_fonts();

  double scale_;
  ImGuiContext* context_;
  std::vector<ImFont*> fonts_;
  std::vector<ImFont*> digits_;  // from small to large
  Atlas atlas_;
};

/// Points as whole pixels.
[[nodiscard]] inline double px(double points) {
  return std::round(points * Gui::current().scale());
}

}  // namespace omnipitch::viewer
