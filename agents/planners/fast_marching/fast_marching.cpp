#include "omnipitch/agents/planners/fast_marching/fast_marching.h"

#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr double default_cell = 0.05;    // m
constexpr double default_margin = 0.03;  // m
constexpr double usual_cells = 1e5;      // on a larger field the default cell grows
constexpr double most_cells = 4e6;
constexpr double least_lead = 0.08;  // m along the path to the point that the robot makes for
constexpr double lead_time = 0.15;   // s, added at the robot's speed

double cell_size_of(const Briefing& briefing) {
  const Vec2 half = briefing.world.pitch.outer_corner();
  const double area = 4 * half.x * half.y;
  const double cell = find_number(briefing.params, "cell")
                          .value_or(std::max(default_cell, std::sqrt(area / usual_cells)));
  if (area / square(cell) > most_cells) {
    throw InputError("fast-marching needs a cell of at least " +
                     to_text(std::ceil(1000 * std::sqrt(area / most_cells)) / 1000) +
                     " m on a field this large");
  }
  return cell;
}

class FastMarching final : public SoloPlanner {
 public:
  explicit FastMarching(const Briefing& briefing)
      : SoloPlanner(briefing, "fast-marching"),
        helm_(briefing.world, briefing.own.front().id),
        period_(find_number(briefing.params, "period").value_or(0.0)),
        map_(briefing.world, cell_size_of(briefing),
             briefing.world.bodies[briefing.own.front().id].radius +
                 find_number(briefing.params, "margin").value_or(default_margin)) {}

 private:
  void start(const Situation& /*situation*/) override { planned_at_ = -unlimited; }

  Command steer(const Situation& situation) override {
    const double frame_time = situation.sensed.scene.time;
    if (frame_time > planned_at_ && frame_time >= planned_at_ + period_) {
      planned_at_ = frame_time;
      replan(situation);
    }
    if (Canvas* canvas = situation.now.canvas) {
      canvas->layer("marching path").path({path_.begin(), path_.end()}, ink::plan);
    }
    if (path_.empty() || situation.gap() < near_enough) return {};
    return helm_.hold(follow(situation), situation.self);
  }

  void replan(const Situation& situation) {
    const World& world = situation.now.world;
    map_.clear();
    situation.for_each_obstacle(4 * length(world.pitch.outer_corner()),
                                [&](BodyId id, const BodyState& body, double /*grown_radius*/) {
                                  map_.add({body.position, world.bodies[id].radius});
                                });
    path_ = map_.plan(situation.self.position, situation.destination.position);
  }

  /// Makes for a point a little way along the path, no faster than lets the robot stop at the end,
  /// and slow down for each narrow place to a speed from which it could stop within the clearance.
  Course follow(const Situation& situation) {
    const Vec2 here = situation.self.position;
    while (path_.size() > 1 && distance(here, path_[1]) <= distance(here, path_[0])) {
      path_ = path_.subspan(1);
    }

    const double lead = least_lead + lead_time * length(situation.self.velocity);
    Vec2 aim = path_.front();
    double room = unlimited;
    double travelled = 0.0;
    Vec2 previous = here;
    for (const Vec2 point : path_) {
      if (travelled < lead) aim = point;
      travelled += distance(previous, point);
      room = std::min(room, travelled / 2 + map_.clearance(point) + least_lead / 2);
      previous = point;
    }
    room = std::min(room, travelled - situation.destination.contact);
    const double escort = std::max(0.0, dot(situation.destination.velocity, unit(aim - here)));
    return {.heading = angle_of(aim - here),
            .speed = std::min(helm_.top_speed(), helm_.speed_to_stop_in(room) + escort)};
  }

  Helm helm_;
  double period_;  // s
  VoronoiMap map_;
  double planned_at_ = -unlimited;  // s, the time of the frame
  std::span<const Vec2> path_;      // what is left of it
};

}  // namespace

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
