#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/fast_marching/two_level_planner.h"
#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/model/catalog.h"

namespace omnipitch {
namespace {

constexpr double default_cell = 0.05;    // m
constexpr double default_margin = 0.03;  // m
constexpr double max_cells_each_frame = 40'000;
constexpr double min_lookahead = 0.08;   // m along the path to the point that the robot makes for
constexpr double lookahead_time = 0.15;  // s, added at the robot's speed

/// The paper's method: one wave over the whole field for each frame from the sensor.
class WholeFieldPlanner final : public PathSource {
 public:
  WholeFieldPlanner(VoronoiMap map, double period) : map_(std::move(map)), period_(period) {}

  void restart() override { planned_at_ = -unlimited; }

  std::optional<std::span<const Vec2>> update(const PlannerInput& input,
                                              const ScanMap* /*scan_map*/) override {
    const double frame_time = input.sensed.scene.time;
    if (frame_time <= planned_at_ || frame_time < planned_at_ + period_) return std::nullopt;
    planned_at_ = frame_time;

    const World& world = input.now.world;
    map_.clear();
    input.for_each_obstacle(2 * length(world.bounds().size()),
                            [&](BodyId id, const BodyState& body, double /*grown_radius*/) {
                              map_.add({body.position, world.bodies[id].radius});
                            });
    return map_.plan(input.self.position, input.destination.position);
  }

  [[nodiscard]] double clearance(Vec2 point) const override { return map_.clearance(point); }

  void persist(Archive& archive) override { archive(map_, planned_at_); }

 private:
  VoronoiMap map_;
  double period_;                   // s
  double planned_at_ = -unlimited;  // s, the time of the frame
};

std::unique_ptr<PathSource> make_path_source(const Briefing& briefing) {
  const World& world = briefing.world;
  const BodyId robot = briefing.own.front().id;
  const double cell = find_number(briefing.params, "cell").value_or(default_cell);
  const double margin = find_number(briefing.params, "margin").value_or(default_margin);
  const double period = find_number(briefing.params, "period").value_or(0.0);

  const Vec2 cells = world.bounds().size() / cell;
  if (world.map || world.bodies[robot].sees == Sight::Lidar ||
      cells.x * cells.y > max_cells_each_frame) {
    return std::make_unique<TwoLevelPlanner>(SpeedMap(world, robot, cell, margin), period);
  }
  return std::make_unique<WholeFieldPlanner>(
      VoronoiMap(world, cell, world.bodies[robot].radius + margin), period);
}

class FastMarching final : public SingleRobotPlanner {
 public:
  explicit FastMarching(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "fast-marching"),
        course_controller_(briefing.world, briefing.own.front().id),
        source_(make_path_source(briefing)) {}

 private:
  void start(const PlannerInput& /*input*/) override {
    path_.clear();
    source_->restart();
  }

  Command steer(const PlannerInput& input) override {
    if (const auto fresh = source_->update(input, scan_map())) {
      path_.assign(fresh->begin(), fresh->end());
    }
    if (Canvas* canvas = input.now.canvas) {
      canvas->layer("marching path").path(path_, planner_colours::plan);
    }
    if (path_.empty() || input.gap() < input.stop_distance()) return {};
    return course_controller_.hold(follow(input), input.self);
  }

  void persist_plan(Archive& archive) override { archive(*source_, path_); }

  /// Makes for a point a little way along the path, no faster than lets the robot stop at the end,
  /// and slow down for each narrow place to a speed from which it could stop within the clearance.
  Course follow(const PlannerInput& input) {
    const Vec2 here = input.self.position;
    // The path bends through the middle of the goal's cell, which would spoil the last centimetres.
    if (!input.destination.body && input.gap() < arrival_distance &&
        path_.back() == input.destination.position) {
      return {.heading = angle_of(input.line_of_sight()),
              .speed = std::min(course_controller_.top_speed(),
                                course_controller_.speed_to_stop_in(input.gap()))};
    }
    auto nearest = path_.begin();
    while (nearest + 1 != path_.end() && distance(here, nearest[1]) <= distance(here, *nearest)) {
      ++nearest;
    }
    path_.erase(path_.begin(), nearest);

    const double lead = min_lookahead + lookahead_time * length(input.self.velocity);
    Vec2 aim = path_.front();
    double room = unlimited;
    double travelled = 0.0;
    Vec2 previous = here;
    for (const Vec2 point : path_) {
      if (travelled < lead) aim = point;
      travelled += distance(previous, point);
      room = std::min(room, travelled / 2 + source_->clearance(point) + min_lookahead / 2);
      previous = point;
      // Nothing further on can slow it down.
      const double least_room_beyond = travelled / 2 - input.destination.contact;
      if (travelled >= lead && course_controller_.speed_to_stop_in(least_room_beyond) >=
                                   course_controller_.speed_to_stop_in(room)) {
        break;
      }
    }
    room = std::min(room, travelled - input.destination.contact);
    const double target_speed = std::max(0.0, dot(input.destination.velocity, unit(aim - here)));
    return {.heading = angle_of(aim - here),
            .speed = std::min(course_controller_.top_speed(),
                              course_controller_.speed_to_stop_in(room) + target_speed)};
  }

  CourseController course_controller_;
  std::unique_ptr<PathSource> source_;
  std::vector<Vec2> path_;  // what is left of it
};

}  // namespace

/// Follows a path down a wave from the goal, planned anew as the sensor reports.
AgentType fast_marching_planner() {
  return {.name = "fast-marching",
          .summary = "descends a wave that runs from the goal, fastest far from obstacles",
          .params = {{.name = "cell",
                      .help = "m along a cell's side (0.05)",
                      .range = Range{.low = 0.005, .high = 10.0}.in(Unit::Metres).usually(0, 2)},
                     {.name = "margin",
                      .help = "m by which obstacles grow, beyond the robot's radius (0.03)",
                      .range = Range{.low = 0.0, .high = 10.0}.in(Unit::Metres).usually(0, 3)},
                     {.name = "period",
                      .help = "s between plans (0: each frame, or 0.1 on a map or a large field)",
                      .range = Range{.low = 0.0, .high = 1e3}.in(Unit::Seconds).usually(0, 30)}},
          .make = [](const Briefing& briefing) { return std::make_unique<FastMarching>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
