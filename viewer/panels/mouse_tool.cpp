#include "omnipitch/viewer/panels/mouse_tool.h"

#include <fmt/core.h>

#include "omnipitch/viewer/gui/widgets.h"

namespace omnipitch::viewer {
namespace {

constexpr double least_drag = 4;        // points
constexpr double pick_margin = 7;       // points around a body, for small ones
constexpr double wheel_zoom = 1.2;      // for each notch
constexpr double throw_rate = 2.5;      // m/s for each metre of the drag
constexpr double fastest_throw = 10.0;  // m/s

/// The body whose hull, as `hull_of` gives it, is under the pointer.
template <class HullOf>
std::optional<BodyId> pick(const ViewerState& viewer, Vec2 pointer, HullOf hull_of) {
  const Vec2 place = viewer.camera.to_field(pointer);
  const double margin = px(pick_margin) / viewer.camera.pixels_per_metre();
  const World& world = viewer.run_view().world;
  std::optional<BodyId> nearest;
  double least = unlimited;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const std::optional<Hull> hull = hull_of(id);
    if (!hull || hull->gap_to(place) > margin) continue;
    const double gap = distance(hull->centre, place);
    if (!(gap < least)) continue;
    nearest = id;
    least = gap;
  }
  return nearest;
}

std::optional<BodyId> pick_body(const ViewerState& viewer, Vec2 pointer) {
  const RunView run = viewer.run_view();
  return pick(viewer, pointer, [&](BodyId id) {
    return run.state_of(id) != nullptr ? std::optional(run.frame.snapshot.scene.hull(run.world, id))
                                       : std::nullopt;
  });
}

Vec2 within_walls(const World& world, BodyId id, Vec2 place) {
  return world.bounds().grown(-world.bodies[id].radius).nearest(place);
}

void send_to(ViewerState& viewer, BodyId robot, Vec2 place) {
  const RunView run = viewer.run_view();
  const Vec2 goal = within_walls(run.world, robot, place);
  if (run.task_of(robot).goal != goal) viewer.feed.control(NewGoal{.robot = robot, .goal = goal});
}

Vec2 throw_velocity(Vec2 ball, Vec2 pointer) {
  return at_most((pointer - ball) * throw_rate, fastest_throw);
}

}  // namespace

std::optional<Vec2> MouseTool::use(ViewerState& viewer, const Input& input) {
  const MouseArea area = mouse_area("field", viewer.camera.viewport());
  const Vec2 movement = input.mouse.position.value_or(pointer_) - pointer_;
  pointer_ += movement;
  const Vec2 place = viewer.camera.to_field(pointer_);
  // The run may have been replaced by another during the drag.
  if (drag_ && drag_->body && viewer.run_view().state_of(*drag_->body) == nullptr)
    drag_ = DragState{};

  if (drag_) {
    update_drag(viewer, movement, !area.held);
  } else if (area.held) {
    drag_ = begin_drag(viewer, input.shift);
  }
  viewer.display.hovered = area.hovered && !drag_ ? pick_body(viewer, pointer_) : std::nullopt;

  if (std::exchange(was_middle_down_, input.mouse.middle) && area.hovered && !viewer.followed) {
    viewer.camera.pan(movement);
  }
  if (area.hovered && input.mouse.wheel != 0) {
    viewer.camera.zoom_by(std::pow(wheel_zoom, input.mouse.wheel), pointer_);
  }
  const bool sends = std::ranges::find(input.actions, Action::SendToPointer) != input.actions.end();
  if (sends && area.hovered && viewer.display.selected && viewer.can_intervene())
    send_to(viewer, *viewer.display.selected, place);

  if (drag_ && drag_->kind == DragKind::Lead && drag_->has_moved) return place + drag_->offset;
  return input.mouse.right && input.mouse.position ? std::optional(place) : std::nullopt;
}

MouseTool::DragState MouseTool::begin_drag(const ViewerState& viewer, bool is_shifted) const {
  const RunView run = viewer.run_view();
  const Vec2 place = viewer.camera.to_field(pointer_);
  if (const auto body = pick_body(viewer, pointer_)) {
    const BodyKind body_kind = run.world.bodies[*body].kind;
    const bool is_running = viewer.feed.state().status.clock == message::Clock::Running;
    DragKind kind = viewer.can_intervene() ? DragKind::MoveBody : DragKind::Pan;
    if (body == viewer.display.driven && is_running) kind = DragKind::Lead;
    if (viewer.can_intervene() && is_shifted && body_kind == BodyKind::Ball) kind = DragKind::Throw;
    if (viewer.can_intervene() && is_shifted && body_kind == BodyKind::Robot) kind = DragKind::Turn;
    return {.kind = kind,
            .body = body,
            .start = pointer_,
            .offset = run.state_of(*body)->position - place};
  }
  const auto robot = pick(viewer, pointer_, [&](BodyId id) -> std::optional<Hull> {
    const std::optional<Vec2> goal = run.task_of(id).goal;
    if (!goal || run.state_of(id) == nullptr) return std::nullopt;
    return Hull{.centre = *goal, .radius = run.world.bodies[id].radius};
  });
  if (!robot || !viewer.can_intervene()) return {.start = pointer_};
  return {.kind = DragKind::MoveGoal,
          .body = robot,
          .start = pointer_,
          .offset = *run.task_of(*robot).goal - place};
}

void MouseTool::update_drag(ViewerState& viewer, Vec2 movement, bool is_released) {
  DragState& drag = *drag_;
  if (!drag.has_moved && distance(drag.start, pointer_) >= px(least_drag)) {
    drag.has_moved = true;
    movement = pointer_ - drag.start;
  }
  const Vec2 place = viewer.camera.to_field(pointer_);
  const bool is_running = viewer.feed.state().status.clock == message::Clock::Running;

  if (!drag.has_moved) {
    if (is_released) viewer.select(drag.body);
  } else if (drag.kind == DragKind::Pan) {
    viewer.followed.reset();
    viewer.camera.pan(movement);
  } else if (drag.kind == DragKind::MoveGoal) {
    send_to(viewer, *drag.body, place + drag.offset);
  } else if (drag.kind != DragKind::Lead && (is_running || is_released || movement != Vec2{})) {
    if (viewer.followed == drag.body)
      viewer.followed.reset();  // or the camera would chase the drag
    place_body(viewer, place, is_released);
  }
  if (is_released) drag_.reset();
}

/// While time runs this is repeated, so that the body stays under the pointer.
void MouseTool::place_body(ViewerState& viewer, Vec2 place, bool is_released) {
  const RunView run = viewer.run_view();
  const BodyId id = *drag_->body;
  BodyState state{.position = run.state_of(id)->position, .heading = run.state_of(id)->heading};
  if (drag_->kind == DragKind::MoveBody) state.position = place + drag_->offset;
  if (drag_->kind == DragKind::Turn) state.heading = angle_of(place - state.position);
  if (drag_->kind == DragKind::Throw && is_released)
    state.velocity = throw_velocity(state.position, place);
  state.position = within_walls(run.world, id, state.position);
  viewer.feed.control(Placement{.id = id, .state = state});
}

void MouseTool::paint(const ViewerState& viewer) const {
  if (!drag_ || !drag_->has_moved || drag_->kind != DragKind::Throw) return;
  const BodyState* ball = viewer.run_view().state_of(*drag_->body);
  if (ball == nullptr) return;
  Painter painter(viewer.camera);
  const Vec2 velocity = throw_velocity(ball->position, viewer.camera.to_field(pointer_));
  const Vec2 tip = ball->position + velocity / throw_rate;
  painter.arrow(ball->position, tip, palette::ball, painter.points(2));
  painter.label(tip + Vec2{0.0, painter.points(14)}, fmt::format("{:.1f} m/s", length(velocity)),
                {.font = Font::Caption, .align = Align::Centre});
}

}  // namespace omnipitch::viewer
