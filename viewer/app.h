#pragma once

#include <deque>

#include "omnipitch/viewer/panels/mouse_tool.h"

namespace omnipitch::viewer {

/// How the viewer starts.
struct ViewOptions {
  double trail = 1.5;  // s
  double zoom = 1.0;
  std::optional<std::string> select;  // a body's name
  std::optional<std::string> follow;
  std::optional<std::vector<std::string>> layers;  // to show, or just "all" or "none"
  bool is_bare = false;                            // only the field
};

/// All that is on the screen, and what the user's input does to it. It knows no window.
class App {
 public:
  App(Feed& feed, const ViewOptions& options);

  /// Draws one frame of `size` pixels, `seconds` after the last. The feed is not advanced.
  /// Throws `InputError` if the options name a body that the first frame lacks.
  const ImDrawData& draw(Gui& gui, Vec2 size, const Input& input, double seconds);

  /// Shows the words over the field for a few seconds.
  void announce(std::string words);
  [[nodiscard]] const ViewerState& state() const { return state_; }

 private:
  struct Notice {
    std::string words;
    double seconds_left = 0.0;
  };

  void set_up_scenario();
  void apply_options();
  void show_run(Box screen, const Input& input, double seconds);
  void show_field(const Box& box, const Input& input, double seconds);
  void show_notices(const Box& box, double seconds);

  ViewerState state_;
  ViewOptions options_;
  std::optional<std::string> scenario_;  // that the state is set up for
  MouseTool pointer_;
  std::deque<Notice> notices_;
};

}  // namespace omnipitch::viewer
