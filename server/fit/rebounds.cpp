#include "omnipitch/server/fit/rebounds.h"

#include <algorithm>

#include "omnipitch/server/fit/least_squares.h"

namespace omnipitch::fit {
namespace {

constexpr double slowest_approach = 0.8;  // m/s along the normal; slower rebounds are livelier

/// The ball's motion on both sides of a blow.
struct Deflection {
  double time = 0.0;   // s
  Vec2 position;       // m
  Vec2 arriving;       // m/s
  Vec2 leaving;        // m/s
  double error = 0.0;  // m/s, of `leaving`
};

/// The ball leaves from somewhere on the path of the run before. It slides for a time that depends
/// on its spin, and then rolls.
std::optional<Deflection> fit_deflection(const Impact& impact, double sliding_decel,
                                         const RollingLaw& rolling) {
  constexpr double followed_for = 0.45;  // s
  constexpr std::size_t fewest_sightings = 10;
  enum Unknown : std::uint8_t { Delay, LeavingX, LeavingY, SlideTime, Count };
  if (impact.after.size() < fewest_sightings + 2) return std::nullopt;
  const GroundRun& before = impact.before;
  const double first_seen = impact.after.front().time;
  const Path path = part_of(impact.after.subspan(1, impact.after.size() - 2), first_seen,
                            first_seen + followed_for);
  const auto rough = fit_parabola(path, first_seen);
  if (!rough || path.size() < fewest_sightings) return std::nullopt;

  const auto misses = [&](const Numbers<Count>& x) {
    const Vec2 leaving{x[LeavingX], x[LeavingY]};
    const double slide_time = std::abs(x[SlideTime]);
    const double roll_speed = length(leaving) - sliding_decel * slide_time;
    const Vec2 from = before.position_at(first_seen + x[Delay]);
    std::vector<Vec2> residuals;
    for (const Sighting& seen : path) {
      const double t = seen.time - first_seen - x[Delay];
      const double slid = std::min(t, slide_time);
      const double way = length(leaving) * slid - sliding_decel * square(slid) / 2 +
                         roll_speed * (t - slid) - rolling.at(roll_speed) * square(t - slid) / 2;
      residuals.push_back(seen.position - (from + unit(leaving) * way));
    }
    return residuals;
  };
  const double usual_slide = length(rough->velocity) / 3 / sliding_decel;  // s
  const Numbers<Count> guess{-impact.view->frame_time, rough->velocity.x, rough->velocity.y,
                             usual_slide};
  const auto best = minimise(guess, [&](const Numbers<Count>& x) {
    std::vector<double> residuals{(x[SlideTime] - usual_slide) / 0.5};
    for (const Vec2 miss : misses(x))
      residuals.insert(residuals.end(), {miss.x / before.noise, miss.y / before.noise});
    return residuals;
  });
  // The end of the run before is itself uncertain, by about as much as one sighting.
  if (!is_only_noise(misses(best.value), 1.5 * before.noise)) return std::nullopt;

  const double time = first_seen + best.value[Delay];
  if (time < before.end() - 2 * impact.view->frame_time || time > path.front().time)
    return std::nullopt;
  return Deflection{.time = time,
                    .position = before.position_at(time),
                    .arriving = before.direction * before.speed_at(time),
                    .leaving = {best.value[LeavingX], best.value[LeavingY]},
                    .error = std::hypot(best.error[LeavingX], best.error[LeavingY])};
}

/// `normal` points out of a surface that moves at `surface` m/s. Nothing for what no rebound does.
std::optional<Measurement> restitution_of(const Deflection& ball, Vec2 normal, Vec2 surface) {
  constexpr double slack = 0.15;  // m/s
  const Vec2 in = to_frame(ball.arriving - surface, normal);
  const Vec2 out = to_frame(ball.leaving - surface, normal);
  const bool is_glancing = -in.x < std::max(slowest_approach, 0.35 * length(in));
  const bool keeps_sideways =
      out.y > std::min(in.y, 0.3 * in.y) - slack && out.y < std::max(in.y, 0.3 * in.y) + slack;
  if (is_glancing || !keeps_sideways || out.x <= 0 || out.x > -in.x + slack) return std::nullopt;
  return Measurement{.time = ball.time, .value = out.x / -in.x, .error = ball.error / -in.x};
}

std::optional<Measurement> off_hull(const Deflection& ball, const SeenRobot& robot,
                                    const Camera& camera, double touching_distance) {
  constexpr double half_front = 0.95;  // rad
  std::vector<Sighting> path;
  for (const VisionFrame& frame : camera.between(ball.time - 0.08, ball.time + 0.08)) {
    const auto same = std::ranges::find(frame.robots, robot.id, &SeenRobot::id);
    if (same != frame.robots.end()) path.push_back({frame.time, same->position});
  }
  const auto motion = fit_parabola(path, ball.time);
  if (!motion) return std::nullopt;
  const Vec2 outwards = ball.position - motion->position;
  if (std::abs(length(outwards) - touching_distance) > 0.02) return std::nullopt;
  if (std::abs(wrap_angle(angle_of(outwards) - robot.heading)) < half_front) return std::nullopt;
  return restitution_of(ball, unit(outwards), motion->velocity);
}

/// The log need not say where the walls are. They lie on both sides across `axis`, at the distance
/// from the centre at which the ball turned back most often.
void add_wall_rebounds(std::span<const Deflection> deflections, Vec2 axis,
                       std::vector<Measurement>& into) {
  constexpr double same_wall = 0.06;                     // m
  std::vector<std::pair<double, Measurement>> rebounds;  // with their distances first
  for (const Deflection& ball : deflections) {
    const double place = dot(ball.position, axis);
    if (const auto measured = restitution_of(ball, place > 0 ? -axis : axis, {}))
      rebounds.emplace_back(std::abs(place), *measured);
  }
  std::vector<Measurement> most;
  for (const auto& candidate : rebounds) {
    std::vector<Measurement> there;
    for (const auto& [place, measured] : rebounds) {
      if (std::abs(place - candidate.first) < same_wall) there.push_back(measured);
    }
    if (there.size() > most.size()) most = std::move(there);
  }
  into.insert(into.end(), most.begin(), most.end());
}

}  // namespace

Rebounds measure_rebounds(std::span<const Impact> impacts, double sliding_decel,
                          const RollingLaw& rolling, const Footage& footage) {
  constexpr double clearance = 0.06;  // m from a robot's hull, or from a goal's post
  Rebounds rebounds;
  std::vector<Deflection> in_the_open;
  for (const Impact& impact : impacts) {
    const auto ball = fit_deflection(impact, sliding_decel, rolling);
    if (!ball) continue;
    const Camera& camera = *impact.view->camera;
    const double touching = footage.touching_distance();
    if (const auto robot = camera.robot_near(ball->position, ball->time, touching + clearance)) {
      if (const auto measured = off_hull(*ball, *robot, camera, touching))
        rebounds.hulls.push_back(*measured);
    } else if (std::abs(ball->position.y) > footage.goal_width / 2 + clearance) {
      in_the_open.push_back(*ball);
    }
  }
  add_wall_rebounds(in_the_open, {1, 0}, rebounds.walls);
  add_wall_rebounds(in_the_open, {0, 1}, rebounds.walls);
  return rebounds;
}

}  // namespace omnipitch::fit
