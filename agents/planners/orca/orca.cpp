#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/orca/deadlock_breaker.h"
#include "omnipitch/agents/planners/orca/half_planes.h"
#include "omnipitch/core/model/catalog.h"

namespace omnipitch {
namespace {

constexpr double separation_time = 0.1;  // s in which two that overlap are to part
constexpr double drawn_velocity_time =
    0.5;  // s: a velocity is drawn as the way covered in this time

// The last velocity often lies on the edge of a wall's velocity obstacle. This much of it is clear.
constexpr double kept_velocity_share = 0.9;

constexpr double harmless_closing = 0.1;  // m/s towards a wall; a camera's noise may show as much

struct OrcaConfig {
  double horizon = 1.5;       // s
  double wall_horizon = 0.7;  // s
  double margin = 0.1;        // m
  double range = 4.0;         // m
  double neighbours = 15;
  double keep_right = 1.0;  // rad
};

OrcaConfig read_orca_config(const Params& params) {
  OrcaConfig config;
  const auto read = [&](std::string_view key, double& value) {
    value = find_number(params, key).value_or(value);
  };
  read("horizon", config.horizon);
  read("wall_horizon", config.wall_horizon);
  read("margin", config.margin);
  read("range", config.range);
  read("neighbours", config.neighbours);
  read("keep_right", config.keep_right);
  return config;
}

class Orca final : public SingleRobotPlanner {
 public:
  explicit Orca(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "orca"),
        config_(read_orca_config(briefing.params)),
        course_controller_(briefing.world, briefing.own.front().id),
        deadlock_breaker_(config_.keep_right, briefing.seed) {}

 private:
  Command steer(const PlannerInput& input) override {
    planes_.clear();
    add_walls(input);
    const std::size_t wall_count = planes_.size();
    // A drive shares its grip between braking and turning, so turning has to wait.
    const bool brakes = must_brake_for_wall(input.self.velocity);
    const bool meets_robots = !brakes && add_bodies(input);

    const double top_speed = course_controller_.top_speed();
    const Vec2 preferred = brakes ? input.self.velocity : preferred_velocity(input, 0.0);
    Vec2 chosen = best_velocity(planes_, wall_count, preferred, top_speed);

    const bool may_veer = meets_robots && preferred != Vec2{};
    const auto speed_share = [&] { return may_veer ? length(chosen) / length(preferred) : 1.0; };
    const double veer = deadlock_breaker_.veer(input.now.time, speed_share(), input.gap());
    if (may_veer && veer != 0.0) {
      chosen = best_velocity(planes_, wall_count, preferred_velocity(input, veer), top_speed);
    }
    deadlock_breaker_.update(input.now.time, speed_share());

    if (Canvas* canvas = input.now.canvas) draw(*canvas, input.self.position, chosen);
    if (chosen == Vec2{}) return {};
    return course_controller_.hold({.heading = angle_of(chosen), .speed = length(chosen)},
                                   input.self);
  }

  void persist_plan(Archive& archive) override { archive(deadlock_breaker_); }

  [[nodiscard]] Vec2 preferred_velocity(const PlannerInput& input, double veer) const {
    const double gap = input.gap();
    const double closing =
        gap < input.stop_distance() ? 0.0 : course_controller_.speed_to_stop_in(gap);
    const Vec2 along = rotated(unit(input.line_of_sight()), -veer);
    return at_most(along * closing + input.destination.velocity, course_controller_.top_speed());
  }

  /// Whether it closes on a wall so fast that it can only just stop. Only walls have planes yet.
  [[nodiscard]] bool must_brake_for_wall(Vec2 velocity) const {
    return std::ranges::any_of(planes_, [&](const HalfPlane& wall) {
      const double room = -dot(wall.point, wall.normal) * config_.wall_horizon;
      return -dot(velocity, wall.normal) >
             std::max(course_controller_.speed_to_stop_in(room), harmless_closing);
    });
  }

  void add_walls(const PlannerInput& input) {
    const World& world = input.now.world;
    const Vec2 here = input.self.position;
    const double radius = world.bodies[input.own.id].radius + arrival_distance / 2;
    const double range = radius + course_controller_.top_speed() * config_.wall_horizon;
    world.for_each_wall_near(here, range, [&](const Wall& wall) {
      if (wall.gap_to(here) > range) return;
      planes_.push_back(wall_half_plane({wall.line.from - here, wall.line.to - here},
                                        input.self.velocity * kept_velocity_share,
                                        radius + wall.thickness / 2, config_.wall_horizon));
    });
  }

  /// Returns whether any of them is a robot.
  bool add_bodies(const PlannerInput& input) {
    const BodyState& self = input.self;
    nearby_.clear();
    input.for_each_obstacle(config_.range, [&](BodyId id, const BodyState& body, double grown) {
      nearby_.emplace_back(distance(self.position, body.position) - grown, id);
    });
    std::ranges::sort(nearby_);
    nearby_.resize(std::min(nearby_.size(), static_cast<std::size_t>(config_.neighbours)));

    bool meets_robots = false;
    const std::vector<Body>& bodies = input.now.world.bodies;
    for (const auto& [gap, id] : nearby_) {
      const BodyState& other = input.now.body(id);
      const RelativeMotion approach{
          .offset = other.position - self.position,
          .velocity = self.velocity - other.velocity,
          .radius = bodies[id].radius + bodies[input.own.id].radius + config_.margin};
      const bool shares = bodies[id].kind == BodyKind::Robot;
      planes_.push_back(
          reciprocal_half_plane(approach, self.velocity, shares ? 0.5 : 1.0,
                                gap > config_.margin ? config_.horizon : separation_time));
      meets_robots = meets_robots || shares;
    }
    return meets_robots;
  }

  /// The plane of velocities, with its origin on the robot.
  void draw(Canvas& canvas, Vec2 origin, Vec2 chosen) const {
    constexpr double hatch = 0.05;  // m, on the forbidden side
    const double radius = course_controller_.top_speed() * drawn_velocity_time;
    Layer& layer = canvas.layer("half-planes");
    layer.circle(origin, radius, planner_colours::guide);
    for (const HalfPlane& plane : planes_) {
      const Vec2 foot = plane.normal * (dot(plane.point, plane.normal) * drawn_velocity_time);
      if (length(foot) >= radius) continue;
      const Vec2 half = left_of(plane.normal) * std::sqrt(square(radius) - dot(foot, foot));
      const Vec2 middle = origin + foot;
      const Vec2 back = plane.normal * -hatch;
      layer.area({middle - half, middle + half, middle + half + back, middle - half + back},
                 planner_colours::danger);
    }
    layer.line(origin, origin + chosen * drawn_velocity_time, planner_colours::choice);
  }

  OrcaConfig config_;
  CourseController course_controller_;
  DeadlockBreaker deadlock_breaker_;
  std::vector<std::pair<double, BodyId>> nearby_;  // by gap
  std::vector<HalfPlane> planes_;                  // the walls' first
};

}  // namespace

/// Optimal reciprocal collision avoidance, by van den Berg, Guy, Lin and Manocha.
AgentType orca_planner() {
  constexpr Range seconds{.low = 0.01, .high = 100.0, .unit = Unit::Seconds};
  return {
      .name = "orca",
      .summary = "the permitted velocity nearest to the preferred; robots share each avoidance",
      .params = {{.name = "horizon",
                  .help = "s for which it stays off bodies (1.5)",
                  .range = seconds},
                 {.name = "wall_horizon", .help = "s, the same for walls (0.7)", .range = seconds},
                 {.name = "margin",
                  .help = "m kept from bodies (0.1)",
                  .range = Range{.low = 0, .high = 10}.in(Unit::Metres).usually(0, 3)},
                 {.name = "range",
                  .help = "m within which bodies count (4)",
                  .range = positive(1e3).in(Unit::Metres)},
                 {.name = "neighbours",
                  .help = "how many of the nearest count (15)",
                  .range = {.low = 0, .high = 1e3}},
                 {.name = "keep_right",
                  .help = "rad by which it veers when robots bring it to a stop (1)",
                  .range = Range{.low = -pi / 2, .high = pi / 2}.in(Unit::Radians)}},
      .make = [](const Briefing& briefing) { return std::make_unique<Orca>(briefing); },
      .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
