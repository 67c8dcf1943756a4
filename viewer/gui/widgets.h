#pragma once

#include <functional>

#include "omnipitch/viewer/gui/text.h"

// Dear ImGui's widgets, each placed in a box of pixels, and the few shapes that it has no widget
// for. An `id` is unique within its panel or list row.
namespace omnipitch::viewer {

/// A fixed area that takes all drawing for as long as this object lives.
class Panel {
 public:
  /// One that floats lies over the others, and scrolls too.
  enum class Kind : std::uint8_t { Fixed, Scrolling, Floating };

  Panel(const char* id, const Box& box, Colour background, Kind kind = Kind::Fixed);
  ~Panel();
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
};

void fill(const Box& box, Colour colour, double rounding = 0.0);
void fill_disc(Vec2 centre, double radius, Colour colour);
void outline(const Box& box, Colour colour, double rounding);

/// Text in a rounded box, with its top middle at `top`. Returns the box.
Box badge(Vec2 top, std::string_view text, Colour colour, double room);

struct MouseArea {
  bool hovered = false;
  bool held = false;
  bool clicked = false;
  Vec2 pointer;
};

/// What the left button does to the box.
MouseArea mouse_area(const char* id, const Box& box);

/// A line of explanation at the pointer.
void tooltip(std::string_view text);

enum class Icon : std::uint8_t {
  Play,
  Pause,
  StepBack,
  StepOn,
  Restart,
  Minus,
  Plus,
  Close,
  Panel
};

// Each says whether it was clicked.
bool icon_button(Icon icon, const Box& box, std::string_view explanation, bool enabled = true);
bool text_button(const char* label, const Box& box, bool is_on = false);
/// A row's background, which lights up under the pointer. The caller draws the rest.
bool selectable(const Box& row, bool is_selected = false);

void checkbox(const Box& row, std::string_view label, bool& is_on, Colour colour);

/// Takes the next `height` pixels of a scrolling panel, between its margins.
[[nodiscard]] Box next_row(double height);

/// Takes `count` rows, and calls `draw` for those that can be seen.
void list_rows(const char* id, std::size_t count, double height,
               const std::function<void(std::size_t, const Box&)>& draw);

}  // namespace omnipitch::viewer
