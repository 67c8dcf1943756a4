#include "omnipitch/agents/planners/orca/orca.h"

#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/agents/planners/orca/half_planes.h"

namespace omnipitch {
namespace {

constexpr double parting_time = 0.1;  // s in which two that overlap are to part
constexpr double picture_time = 0.5;  // s: a velocity is drawn as the way covered in this time

struct OrcaSettings {
  double horizon = 1.5;       // s
  double wall_horizon = 0.7;  // s
  double margin = 0.1;        // m
  double range = 4.0;         // m
  double neighbours = 15;
  double keep_right = 1.0;  // rad
};

OrcaSettings read_orca_settings(const Params& params) {
  OrcaSettings settings;
  const auto read = [&](std::string_view key, double& value) {
    value = find_number(params, key).value_or(value);
  };
  read("horizon", settings.horizon);
  read("wall_horizon", settings.wall_horizon);
  read("margin", settings.margin);
  read("range", settings.range);
  read("neighbours", settings.neighbours);
  read("keep_right", settings.keep_right);
  return settings;
}

class Orca final : public SoloPlanner {
 public:
  explicit Orca(const Briefing& briefing)
      : SoloPlanner(briefing, "orca"),
        settings_(read_orca_settings(briefing.params)),
        helm_(briefing.world, briefing.own.front().id) {}

 private:
  void start(const Situation& /*situation*/) override { hindrance_ = 0.0; }

  Command steer(const Situation& situation) override {
    planes_.clear();
    add_walls(situation);
    const std::size_t wall_count = planes_.size();
    const bool meets_robots = add_bodies(situation);

    const Vec2 preferred =
        preferred_velocity(situation, meets_robots ? settings_.keep_right * hindrance_ : 0.0);
    const Vec2 chosen = best_velocity(planes_, wall_count, preferred, helm_.top_speed());
    hindrance_ = preferred == Vec2{} ? 0.0 : std::max(0.0, 1 - length(chosen) / length(preferred));
    if (Canvas* canvas = situation.now.canvas) draw(*canvas, situation.self.position, chosen);
    if (chosen == Vec2{}) return {};
    return helm_.hold({.heading = angle_of(chosen), .speed = length(chosen)}, situation.self);
  }

  [[nodiscard]] Vec2 preferred_velocity(const Situation& situation, double veer) const {
    const double gap = situation.gap();
    const double closing = gap < near_enough ? 0.0 : helm_.speed_to_stop_in(gap);
    const Vec2 along = rotated(unit(situation.line_of_sight()), -veer);
    return at_most(along * closing + situation.destination.velocity, helm_.top_speed());
  }

  void add_walls(const Situation& situation) {
    const World& world = situation.now.world;
    const Vec2 here = situation.self.position;
    const double radius = world.bodies[situation.own.id].radius + arrival_distance / 2;
    for (const Wall& wall : world.walls) {
      if (wall.gap_to(here) - radius > helm_.top_speed() * settings_.wall_horizon) continue;
      planes_.push_back(wall_half_plane(nearest_point(wall.line, here) - here,
                                        radius + wall.thickness / 2, settings_.wall_horizon));
    }
  }

  /// Returns whether any of them is a robot.
  bool add_bodies(const Situation& situation) {
    const BodyState& self = situation.self;
    nearby_.clear();
    situation.for_each_obstacle(
        settings_.range, [&](BodyId id, const BodyState& body, double grown) {
          nearby_.emplace_back(distance(self.position, body.position) - grown, id);
        });
    std::ranges::sort(nearby_);
    nearby_.resize(std::min(nearby_.size(), static_cast<std::size_t>(settings_.neighbours)));

    bool meets_robots = false;
    const std::vector<Body>& bodies = situation.now.world.bodies;
    for (const auto& [gap, id] : nearby_) {
      const BodyState& other = situation.now.body(id);
      const Approach approach{
          .offset = other.position - self.position,
          .velocity = self.velocity - other.velocity,
          .radius = bodies[id].radius + bodies[situation.own.id].radius + settings_.margin};
      const bool shares = bodies[id].kind == BodyKind::Robot;
      planes_.push_back(
          reciprocal_half_plane(approach, self.velocity, shares ? 0.5 : 1.0,
                                gap > settings_.margin ? settings_.horizon : parting_time));
      meets_robots = meets_robots || shares;
    }
    return meets_robots;
  }

  /// The plane of velocities, with its origin on the robot.
  void draw(Canvas& canvas, Vec2 origin, Vec2 chosen) const {
    constexpr double hatch = 0.05;  // m, on the forbidden side
    const double radius = helm_.top_speed() * picture_time;
    Layer& layer = canvas.layer("half-planes");
    layer.circle(origin, radius, ink::guide);
    for (const HalfPlane& plane : planes_) {
      const Vec2 foot = plane.normal * (dot(plane.point, plane.normal) * picture_time);
      if (length(foot) >= radius) continue;
      const Vec2 half = left_of(plane.normal) * std::sqrt(square(radius) - dot(foot, foot));
      const Vec2 middle = origin + foot;
      const Vec2 back = plane.normal * -hatch;
      layer.area({middle - half, middle + half, middle + half + back, middle - half + back},
                 ink::danger);
    }
    layer.line(origin, origin + chosen * picture_time, ink::choice);
  }

  OrcaSettings settings_;
  Helm helm_;
  double hindrance_ = 0.0;  // share of its preferred speed that it had to give up last tick
  std::vector<std::pair<double, BodyId>> nearby_;  // by gap
  std::vector<HalfPlane> planes_;                  // the walls' first
};

}  // namespace

AgentType orca_planner() {
  constexpr Range seconds{.low = 0.01, .high = 100.0};
  return {
      .name = "orca",
      .summary = "the permitted velocity nearest to the preferred; robots share each avoidance",
      .params =
          {{.name = "horizon", .help = "s for which it stays off bodies (1.5)", .range = seconds},
           {.name = "wall_horizon", .help = "s, the same for walls (0.7)", .range = seconds},
           {.name = "margin", .help = "m kept from bodies (0.1)", .range = {.low = 0, .high = 10}},
           {.name = "range", .help = "m within which bodies count (4)", .range = positive(1e3)},
           {.name = "neighbours",
            .help = "how many of the nearest count (15)",
            .range = {.low = 0, .high = 1e3}},
           {.name = "keep_right",
            .help = "rad by which it veers when robots bring it to a stop (1)",
            .range = {.low = -pi / 2, .high = pi / 2}}},
      .make = [](const Briefing& briefing) { return std::make_unique<Orca>(briefing); }};
}

}  // namespace omnipitch
