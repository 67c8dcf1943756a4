#include <fmt/core.h>

#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/gui/dear_imgui.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

constexpr double plot_height = 96;       // points
constexpr double degrees = 180 / pi;     // in a radian
constexpr double fastest_plotted = 1e4;  // m/s

/// Without the minus sign of a number that rounds to zero.
std::string fixed(double value, int decimals) {
  const bool is_zero = std::abs(value) < 0.5 * std::pow(10.0, -decimals);
  return fmt::format("{:.{}f}", is_zero ? 0.0 : value, decimals);
}

std::string pair_text(Vec2 v, std::string_view unit) {
  return fmt::format("{}, {} {}", fixed(v.x, 3), fixed(v.y, 3), unit);
}

std::string describe_role(const RunView& run, BodyId id) {
  const Body& body = run.world.bodies[id];
  const Seat* seat = run.seat_of(id);
  std::string role = body.kind == BodyKind::Obstacle ? "obstacle" : "";
  if (body.kind == BodyKind::Robot && body.model < run.world.models.size())
    role = run.world.spec_of(id).name;
  return seat != nullptr ? role + " · " + seat->agent : role;
}

/// Pairs of seconds ago and speed, from old to new.
std::vector<Vec2> recent_speeds(const RunView& run, BodyId id) {
  std::vector<Vec2> speeds;
  for (const History::Sample& sample : run.history->samples()) {
    const double age = run.time() - sample.time;
    const bool is_plotted = age >= 0 && age <= plotted_time;
    if (id >= sample.bodies.size() || !is_plotted) continue;
    const double speed = sample.bodies[id].speed;
    speeds.push_back({age, speed < fastest_plotted ? speed : 0.0});
  }
  return speeds;
}

void draw_curve(const std::vector<ImVec2>& points, float floor, Colour colour) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 plain = ImGui::GetFontTexUvWhitePixel();
  for (std::size_t i = 1; i < points.size(); ++i) {
    list.PrimReserve(6, 4);  // without smoothing, which would show as seams
    list.PrimQuadUV(points[i - 1], points[i], {points[i].x, floor}, {points[i - 1].x, floor}, plain,
                    plain, plain, plain, to_imgui(faded(colour, 0.16)));
  }
  list.AddPolyline(points.data(), static_cast<int>(points.size()), to_imgui(colour), 0,
                   to_imgui(1.5 * px(1)));
}

void show_speed_plot(const RunView& run, BodyId id, Box box) {
  const std::vector<Vec2> speeds = recent_speeds(run, id);
  const Body& body = run.world.bodies[id];
  double top = 1.0;  // m/s; it covers a robot's limit, so that the scale holds still
  if (body.kind == BodyKind::Robot && body.model < run.world.models.size()) {
    top = std::min(fastest_plotted, std::max(top, run.world.spec_of(id).limits.max_speed));
  }
  for (const Vec2 speed : speeds) top = std::max(top, speed.y * 0.98);
  top = std::ceil(top);

  const TextStyle axis{.font = Font::Small, .colour = palette::faint};
  const Box labels = box.cut_bottom(px(20));
  write(labels, fmt::format("{:g} s ago", plotted_time), axis);
  write(labels, "now", {.font = axis.font, .colour = axis.colour, .align = Align::Right});
  fill(box, palette::backdrop, px(6));
  const Box plot = box.grown(-px(6), -px(8));
  for (const double share : {0.0, 0.5, 1.0}) {
    const double y = plot.high.y - share * plot.height();
    fill({{plot.low.x, y}, {plot.high.x, y + px(1)}}, palette::raised);
  }

  std::vector<ImVec2> points;
  points.reserve(speeds.size());
  for (const auto [age, speed] : speeds) {
    points.push_back(
        to_imgui(plot.high - Vec2{plot.width() * age / plotted_time, plot.height() * speed / top}));
  }
  draw_curve(points, to_imgui(plot.high.y), run.colour_of(id));
  write(plot.low + Vec2{px(2), px(10)}, fmt::format("{:g} m/s", top),
        {.font = Font::Small, .colour = palette::muted});
}

void show_motion(const RunView& run, BodyId id, const BodyState& state) {
  const BodyKind kind = run.world.bodies[id].kind;
  property_row("Position", pair_text(state.position, "m"));
  property_row("Velocity", pair_text(state.velocity, "m/s"));
  if (kind == BodyKind::Robot) {
    property_row("Heading", fmt::format("{}°, {} rad/s", fixed(state.heading * degrees, 1),
                                        fixed(state.omega, 2)));
  }
  if (kind == BodyKind::Ball)
    property_row("Height", fixed(run.frame.snapshot.scene.ball_motion.height, 3) + " m");
  property_row("Speed", fixed(length(state.velocity), 2) + " m/s");
}

void show_task(const RunView& run, BodyId id) {
  const Task task = run.task_of(id);
  const Progress progress = run.progress_of(id);
  if (task.goal) property_row("Goal", pair_text(*task.goal, "m"));
  if (task.goal_tolerance != arrival_distance)
    property_row("Within", fixed(task.goal_tolerance, 3) + " m");
  if (task.goal_heading) {
    property_row("Facing", fmt::format("{}° ± {}°", fixed(*task.goal_heading * degrees, 1),
                                       fixed(task.heading_tolerance * degrees, 1)));
  }
  if (task.target && *task.target < run.world.body_count())
    property_row("Target", run.world.bodies[*task.target].name);
  if (progress.arrived_at)
    property_row("Arrived at", fixed(*progress.arrived_at, 2) + " s", palette::accent);
  if (run.world.bodies[id].kind != BodyKind::Robot) return;
  // Contact between players is normal; the referee says when it is a foul.
  const bool is_error = progress.collisions > 0 && run.world.bodies[id].team == Team::None;
  property_row("Collisions", std::to_string(progress.collisions),
               is_error ? palette::alarm : palette::text);
}

}  // namespace

void show_inspector(ViewerState& viewer, BodyId id) {
  const RunView run = viewer.run_view();
  Box title = next_row(px(60));
  title.cut_top(px(8));
  const auto button_box = [&](double width) {
    return Box::around(title.cut_right(px(width + 4)).centre(), {px(width), px(26)});
  };
  if (icon_button(Icon::Close, button_box(26), "Select nothing (Esc)")) viewer.select(std::nullopt);
  if (text_button("Follow", button_box(60), viewer.followed.has_value()))
    viewer.perform(Action::Follow);
  fill_disc(title.cut_left(px(30)).left_middle() + Vec2{px(10), 0.0}, px(10), run.colour_of(id));
  const std::string role = describe_role(run, id);
  if (!role.empty())
    write(title.cut_bottom(px(16)).left_middle() - Vec2{0.0, px(6)}, role,
          {.font = Font::Small, .colour = palette::muted}, title.width());
  write(title, run.world.bodies[id].name, {.font = Font::Title});

  show_task(run, id);
  if (const BodyState* state = run.state_of(id)) {
    show_motion(run, id, *state);
  } else {
    property_row("Position", "off the field", palette::muted);
  }
  Box plot = next_row(px(plot_height + 26));
  plot.cut_top(px(6));
  show_speed_plot(run, id, plot);
}

}  // namespace omnipitch::viewer
