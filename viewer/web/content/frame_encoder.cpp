#include "omnipitch/viewer/web/content/frame_encoder.h"

#include <algorithm>

#include "omnipitch/viewer/common/appearance.h"
#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/common/palette.h"
#include "omnipitch/viewer/web/content/scenery.h"

namespace omnipitch::web {
namespace {

constexpr double millimetres = 1000;    // in a metre
constexpr double heading_steps = 100;   // in a rad
constexpr std::int32_t absent = 1000;   // in place of a heading
constexpr double usual_picture = 1000;  // points along the world's longer side, for marks' sizes

constexpr std::size_t most_goals = 100;            // more would hide the field
constexpr std::size_t most_layers = 200;           // in one frame
constexpr std::size_t most_drawn_points = 50'000;  // likewise

/// Small enough that second differences fit as well.
std::int32_t whole(double value) {
  constexpr double largest = 5e8;
  if (!std::isfinite(value)) return 0;
  return static_cast<std::int32_t>(std::lround(std::clamp(value, -largest, largest)));
}

/// Null for a body that is unknown, or not on the field.
const BodyState* present_state(const Frame& frame, BodyId id) {
  const std::vector<BodyState>& states = frame.snapshot.scene.bodies;
  const bool is_there = id < states.size() && states[id].present && is_finite(states[id].position);
  return is_there ? &states[id] : nullptr;
}

Json shapes_of(const Drawing& drawing) {
  Json shapes = Json::array();
  for (auto [shape, style] : drawing.shapes) {
    if (!style.round_ends) style.width = 0.0;  // the page chooses one that suits its scale
    add_shape(shapes, shape, style, millimetres);
  }
  return shapes;
}

}  // namespace

FrameEncoder::FrameEncoder(const World& world, std::span<const Seat> seats)
    : world_(world), seats_(seats) {
  for (BodyId id = 0; id < world.body_count(); ++id)
    colours_.push_back(viewer::seated_colour(world, seats, id));
}

std::vector<std::int32_t> FrameEncoder::poses(const Frame& frame) const {
  std::vector<std::int32_t> row;
  row.reserve(3 * world_.bodies.size() + 1);
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (const BodyState* state = present_state(frame, id)) {
      row.insert(row.end(),
                 {whole(state->position.x * millimetres), whole(state->position.y * millimetres),
                  whole(wrap_angle(state->heading) * heading_steps)});
    } else {
      row.insert(row.end(), {0, 0, absent});
    }
  }
  row.push_back(whole(frame.snapshot.scene.ball_motion.height * millimetres));
  return row;
}

Json FrameEncoder::status(const Frame& frame) const {
  if (!has_goals(world_.pitch)) {
    const viewer::Totals totals = viewer::totals_of(world_, frame);
    return {{"tasks", totals.robots_with_tasks},
            {"arrived", totals.arrived},
            {"collisions", totals.collisions}};
  }
  const MatchState& match = frame.match;
  return {{"goals", {match.blue.goals, match.yellow.goals}},
          {"clock", viewer::clock_text(viewer::match_clock(match, frame.snapshot.scene.time))},
          {"stage", viewer::describe(match.stage)},
          {"play", match.stage == Stage::Practice ? "" : viewer::describe_play(match)},
          {"colour", css_colour(viewer::colour_of_play(match))}};
}

ShapeGroups FrameEncoder::marks(const Frame& frame) const {
  ShapeGroups groups;
  const auto add = [&](const std::string& name, const Drawing& drawing) {
    if (!drawing.shapes.empty()) groups[name] = shapes_of(drawing);
  };
  if (const BodyState* ball = world_.ball ? present_state(frame, *world_.ball) : nullptr)
    add("referee", viewer::draw_referee_marks(frame.match, ball->position, draw_options()));
  if (viewer::totals_of(world_, frame).robots_with_tasks <= most_goals) {
    for (BodyId id = 0; id < world_.body_count() && id < frame.tasks.size(); ++id)
      add(std::to_string(id), draw_task(frame, id));
  }
  return groups;
}

Drawing FrameEncoder::draw_task(const Frame& frame, BodyId id) const {
  const Task& task = frame.tasks[id];
  const DrawOptions options = draw_options();
  if (task.goal) return draw_goal(world_.bodies[id], task, colours_[id], options);
  if (!task.target || *task.target >= world_.body_count()) return {};
  const BodyState* target = present_state(frame, *task.target);
  if (target == nullptr) return {};
  const double radius = goal_mark_radius(world_.bodies[*task.target], options.metres_per_point);
  return draw_goal_mark({target->position, radius}, colours_[id], options);
}

ShapeGroups FrameEncoder::layers(const Frame& frame, const LayerChoice& wanted) const {
  ShapeGroups groups;
  std::size_t points = 0;
  const auto add = [&](const std::string& name, const Shape& shape, ShapeStyle style) {
    points += shape.points.size();
    if (points > most_drawn_points || (groups.size() >= most_layers && !groups.contains(name)))
      return;
    style.width = 0.0;  // the page chooses one that suits its scale
    add_shape(groups.try_emplace(name, Json::array()).first->second, shape, style, millimetres);
  };

  for (const SeatDrawing& drawing : frame.drawings) {
    const Team team = drawing.seat < seats_.size() ? seats_[drawing.seat].team : Team::None;
    const std::string owner = team == Team::None ? "" : std::string(name_of(team)) + ": ";
    for (const Layer& layer : drawing.canvas.layers) {
      if (wanted && !wanted->contains(layer.name)) continue;
      const std::string name = owner + layer.name;
      for (const Shape& shape : layer.shapes) add(name, shape, {});
    }
  }
  if (const std::string scan = "scan"; !wanted || wanted->contains(scan)) {
    for (const auto& [shape, style] :
         draw_scans(world_, frame.snapshot.scene, draw_options()).shapes) {
      add(scan, shape, style);
    }
  }
  return groups;
}

Json FrameEncoder::events(std::span<const Event> happened) const {
  Json list = Json::array();
  for (const Event& event : happened) {
    list.push_back({{"time", event.time},
                    {"what", viewer::describe(event.type)},
                    {"details", viewer::describe_details(event, world_)},
                    {"colour", css_colour(palette::of(event.team))},
                    {"isGoal", event.type == EventType::Goal},
                    {"isFoul", is_foul(event.type)}});
  }
  return list;
}

DrawOptions FrameEncoder::draw_options() const {
  return {.metres_per_point = extent_of(world_) / usual_picture, .body_colours = colours_};
}

}  // namespace omnipitch::web
