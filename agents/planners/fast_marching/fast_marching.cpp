#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr double default_cell = 0.05;       // m
constexpr double default_margin = 0.03;     // m
constexpr double default_cell_count = 1e5;  // on a larger field the default cell grows
constexpr double max_cell_count = 4e6;
constexpr double min_lookahead = 0.08;   // m along the path to the point that the robot makes for
constexpr double lookahead_time = 0.15;  // s, added at the robot's speed

double cell_size_of(const Briefing& briefing) {
  const Vec2 half = briefing.world.pitch.outer_corner();
  const double area = 4 * half.x * half.y;
  const double cell = find_number(briefing.params, "cell")
                          .value_or(std::max(default_cell, std::sqrt(area / default_cell_count)));
  if (area / square(cell) > max_cell_count) {
    throw InputError("fast-marching needs a cell of at least " +
                     to_text(std::ceil(1000 * std::sqrt(area / max_cell_count)) / 1000) +
                     " m on a field this large");
  }
  return cell;
}

class FastMarching final : public SingleRobotPlanner {
 public:
  explicit FastMarching(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "fast-marching"),
        course_controller_(briefing.world, briefing.own.front().id),
        period_(find_number(briefing.params, "period").value_or(0.0)),
        map_(briefing.world, cell_size_of(briefing),
             briefing.world.bodies[briefing.own.front().id].radius +
                 find_number(briefing.params, "margin").value_or(default_margin)) {}

 private:
  void start(const PlannerInput& /*input*/) override { planned_at_ = -unlimited; }

  Command steer(const PlannerInput& input) override {
    const double frame_time = input.sensed.scene.time;
    if (frame_time > planned_at_ && frame_time >= planned_at_ + period_) {
      planned_at_ = frame_time;
      replan(input);
    }
    if (Canvas* canvas = input.now.canvas) {
      canvas->layer("marching path").path({path_.begin(), path_.end()}, planner_colours::plan);
    }
    if (path_.empty() || input.gap() < stop_distance) return {};
    return course_controller_.hold(follow(input), input.self);
  }

  void replan(const PlannerInput& input) {
    const World& world = input.now.world;
    map_.clear();
    input.for_each_obstacle(4 * length(world.pitch.outer_corner()),
                            [&](BodyId id, const BodyState& body, double /*grown_radius*/) {
                              map_.add({body.position, world.bodies[id].radius});
                            });
    path_ = map_.plan(input.self.position, input.destination.position);
  }

  /// Makes for a point a little way along the path, no faster than lets the robot stop at the end,
  /// and slow down for each narrow place to a speed from which it could stop within the clearance.
  Course follow(const PlannerInput& input) {
    const Vec2 here = input.self.position;
    while (path_.size() > 1 && distance(here, path_[1]) <= distance(here, path_[0])) {
      path_ = path_.subspan(1);
    }

    const double lead = min_lookahead + lookahead_time * length(input.self.velocity);
    Vec2 aim = path_.front();
    double room = unlimited;
    double travelled = 0.0;
    Vec2 previous = here;
    for (const Vec2 point : path_) {
      if (travelled < lead) aim = point;
      travelled += distance(previous, point);
      room = std::min(room, travelled / 2 + map_.clearance(point) + min_lookahead / 2);
      previous = point;
    }
    room = std::min(room, travelled - input.destination.contact);
    const double target_speed = std::max(0.0, dot(input.destination.velocity, unit(aim - here)));
    return {.heading = angle_of(aim - here),
            .speed = std::min(course_controller_.top_speed(),
                              course_controller_.speed_to_stop_in(room) + target_speed)};
  }

  CourseController course_controller_;
  double period_;  // s
  VoronoiMap map_;
  double planned_at_ = -unlimited;  // s, the time of the frame
  std::span<const Vec2> path_;      // what is left of it
};

}  // namespace

/// Follows the path of a `VoronoiMap`, planned anew for each frame from the sensor.
AgentType fast_marching_planner() {
  return {
      .name = "fast-marching",
      .summary = "descends a wave that runs from the goal, fastest far from obstacles",
      .params = {{.name = "cell",
                  .help = "m along a cell's side (0.05; more on a field over 250 m^2)",
                  .range = {.low = 0.005, .high = 10.0}},
                 {.name = "margin",
                  .help = "m by which obstacles grow, beyond the robot's radius (0.03)",
                  .range = {.low = 0.0, .high = 10.0}},
                 {.name = "period",
                  .help = "s between plans (0: each frame from the sensor)",
                  .range = {.low = 0.0, .high = 1e3}}},
      .make = [](const Briefing& briefing) { return std::make_unique<FastMarching>(briefing); }};
}

}  // namespace omnipitch
