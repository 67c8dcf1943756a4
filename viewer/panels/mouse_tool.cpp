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

/// The body whose place, as `place_of` gives it, is under the pointer.
template <class PlaceOf>
std::optional<BodyId> pick(const Desk& desk, Vec2 pointer, PlaceOf place_of) {
  const World& world = desk.subject().world;
  std::optional<BodyId> nearest;
  double least = unlimited;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const std::optional<Vec2> place = place_of(id);
    if (!place) continue;
    const double gap = distance(desk.camera.to_screen(*place), pointer);
    const double reach = world.bodies[id].radius * desk.camera.pixels_per_metre() + px(pick_margin);
    if (gap > reach || !(gap < least)) continue;
    nearest = id;
    least = gap;
  }
  return nearest;
}

std::optional<BodyId> pick_body(const Desk& desk, Vec2 pointer) {
  const Subject run = desk.subject();
  return pick(desk, pointer, [&](BodyId id) {
    const BodyState* state = run.state_of(id);
    return state != nullptr ? std::optional(state->position) : std::nullopt;
  });
}

Vec2 within_walls(const World& world, BodyId id, Vec2 place) {
  const Vec2 corner = world.pitch.outer_corner();
  return Box{-corner, corner}.grown(-world.bodies[id].radius).nearest_to(place);
}

void send_to(Desk& desk, BodyId robot, Vec2 place) {
  const Subject run = desk.subject();
  const Vec2 goal = within_walls(run.world, robot, place);
  if (run.task_of(robot).goal != goal) desk.feed.control(NewGoal{.robot = robot, .goal = goal});
}

Vec2 throw_velocity(Vec2 ball, Vec2 pointer) {
  return at_most((pointer - ball) * throw_rate, fastest_throw);
}

}  // namespace

std::optional<Vec2> PointerTool::use(Desk& desk, const Input& input) {
  const Touch touch = sense("field", desk.camera.viewport());
  const Vec2 movement = input.mouse.position.value_or(pointer_) - pointer_;
  pointer_ += movement;
  const Vec2 place = desk.camera.to_field(pointer_);
  // The run may have been replaced by another under the hand.
  if (grip_ && grip_->body && desk.subject().state_of(*grip_->body) == nullptr) grip_ = Grip{};

  if (grip_) {
    pull(desk, movement, !touch.held);
  } else if (touch.held) {
    grip_ = take_grip(desk, input.shift);
  }
  desk.look.hovered = touch.hovered && !grip_ ? pick_body(desk, pointer_) : std::nullopt;

  if (std::exchange(was_middle_down_, input.mouse.middle) && touch.hovered && !desk.followed) {
    desk.camera.pan(movement);
  }
  if (touch.hovered && input.mouse.wheel != 0) {
    desk.camera.zoom_by(std::pow(wheel_zoom, input.mouse.wheel), pointer_);
  }
  const bool sends = std::ranges::find(input.actions, Action::SendToPointer) != input.actions.end();
  if (sends && touch.hovered && desk.look.selected && desk.can_intervene())
    send_to(desk, *desk.look.selected, place);

  if (grip_ && grip_->drag == Drag::Lead && grip_->has_moved) return place + grip_->offset;
  return input.mouse.right && input.mouse.position ? std::optional(place) : std::nullopt;
}

PointerTool::Grip PointerTool::take_grip(const Desk& desk, bool is_shifted) const {
  const Subject run = desk.subject();
  const Vec2 place = desk.camera.to_field(pointer_);
  if (const auto body = pick_body(desk, pointer_)) {
    const BodyKind kind = run.world.bodies[*body].kind;
    const bool is_running = desk.feed.state().status.clock == message::Clock::Running;
    Drag drag = desk.can_intervene() ? Drag::MoveBody : Drag::Pan;
    if (body == desk.look.driven && is_running) drag = Drag::Lead;
    if (desk.can_intervene() && is_shifted && kind == BodyKind::Ball) drag = Drag::Throw;
    if (desk.can_intervene() && is_shifted && kind == BodyKind::Robot) drag = Drag::Turn;
    return {.drag = drag,
            .body = body,
            .start = pointer_,
            .offset = run.state_of(*body)->position - place};
  }
  const auto robot = pick(desk, pointer_, [&](BodyId id) {
    return run.state_of(id) != nullptr ? run.task_of(id).goal : std::nullopt;
  });
  if (!robot || !desk.can_intervene()) return {.start = pointer_};
  return {.drag = Drag::MoveGoal,
          .body = robot,
          .start = pointer_,
          .offset = *run.task_of(*robot).goal - place};
}

void PointerTool::pull(Desk& desk, Vec2 movement, bool is_released) {
  Grip& grip = *grip_;
  if (!grip.has_moved && distance(grip.start, pointer_) >= px(least_drag)) {
    grip.has_moved = true;
    movement = pointer_ - grip.start;
  }
  const Vec2 place = desk.camera.to_field(pointer_);
  const bool is_running = desk.feed.state().status.clock == message::Clock::Running;

  if (!grip.has_moved) {
    if (is_released) desk.select(grip.body);
  } else if (grip.drag == Drag::Pan) {
    desk.followed.reset();
    desk.camera.pan(movement);
  } else if (grip.drag == Drag::MoveGoal) {
    send_to(desk, *grip.body, place + grip.offset);
  } else if (grip.drag != Drag::Lead && (is_running || is_released || movement != Vec2{})) {
    if (desk.followed == grip.body) desk.followed.reset();  // or the hand would chase itself
    place_body(desk, place, is_released);
  }
  if (is_released) grip_.reset();
}

/// While time runs this is repeated, so that the body stays in the hand.
void PointerTool::place_body(Desk& desk, Vec2 place, bool is_released) {
  const Subject run = desk.subject();
  const BodyId id = *grip_->body;
  BodyState state{.position = run.state_of(id)->position, .heading = run.state_of(id)->heading};
  if (grip_->drag == Drag::MoveBody) state.position = place + grip_->offset;
  if (grip_->drag == Drag::Turn) state.heading = angle_of(place - state.position);
  if (grip_->drag == Drag::Throw && is_released)
    state.velocity = throw_velocity(state.position, place);
  state.position = within_walls(run.world, id, state.position);
  desk.feed.control(Placement{.id = id, .state = state});
}

void PointerTool::paint(const Desk& desk) const {
  if (!grip_ || !grip_->has_moved || grip_->drag != Drag::Throw) return;
  const BodyState* ball = desk.subject().state_of(*grip_->body);
  if (ball == nullptr) return;
  Pen pen(desk.camera);
  const Vec2 velocity = throw_velocity(ball->position, desk.camera.to_field(pointer_));
  const Vec2 tip = ball->position + velocity / throw_rate;
  pen.arrow(ball->position, tip, palette::ball, pen.points(2));
  pen.label(tip + Vec2{0.0, pen.points(14)}, fmt::format("{:.1f} m/s", length(velocity)),
            {.face = Face::Caption, .align = Align::Centre});
}

}  // namespace omnipitch::viewer
