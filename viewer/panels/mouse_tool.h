#pragma once

#include "omnipitch/viewer/state/viewer_state.h"

namespace omnipitch::viewer {

/// What the mouse does on the field: it selects, pans, zooms, leads the driven body, and for an
/// operator moves bodies and goals.
class MouseTool {
 public:
  /// Call within the field's panel, before it is painted. Returns where the driven body should go.
  std::optional<Vec2> use(ViewerState& viewer, const Input& input);
  /// Shows a drag that has yet to take effect.
  void paint(const ViewerState& viewer) const;

 private:
  enum class DragKind : std::uint8_t { Pan, Lead, MoveBody, MoveGoal, Throw, Turn };
  struct DragState {
    DragKind kind = DragKind::Pan;
    std::optional<BodyId> body;  // that was pressed, or whose goal was
    Vec2 start;                  // pixels
    Vec2 offset;                 // m from the pointer to what it holds
    bool has_moved = false;      // enough to be a drag and not a click
  };

  [[nodiscard]] DragState begin_drag(const ViewerState& viewer, bool is_shifted) const;
  void update_drag(ViewerState& viewer, Vec2 movement, bool is_released);
  void place_body(ViewerState& viewer, Vec2 place, bool is_released);

  std::optional<DragState> drag_;
  Vec2 pointer_;  // pixels
  bool was_middle_down_ = false;
};

}  // namespace omnipitch::viewer
