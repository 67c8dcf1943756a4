#include "omnipitch/agents/planners/virtual_plane/velocity_windows.h"
#include "omnipitch/core/model/catalog.h"

namespace omnipitch {
namespace {

// The quick evasive move: back off or press on at this share of the speed, turning hard.
constexpr double evasive_share = 0.5;
constexpr double forward_sonar_angle = pi / 4;  // rad; a sonar within this of forward looks ahead

class VirtualPlane final : public SingleRobotPlanner {
 public:
  explicit VirtualPlane(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "virtual-plane"),
        spec_(briefing.world.spec_of(briefing.own.front().id)),
        course_controller_(briefing.world, briefing.own.front().id),
        active_region_(read_active_region(briefing.params)),
        regulator_(find_number(briefing.params, "regulation").value_or(10.0), briefing.world.dt()),
        by_speed_(find_choice(briefing.params, "control") == "speed"),
        speed_(std::min(course_controller_.top_speed(),
                        find_number(briefing.params, "speed").value_or(unlimited))),
        given_final_heading_(find_number(briefing.params, "final_heading")),
        gain_(find_number(briefing.params, "gain").value_or(given_final_heading_ ? 2.0 : 1.0)),
        sonar_limit_(find_number(briefing.params, "sonar_limit").value_or(0.08)) {}

 private:
  void start(const PlannerInput& input) override {
    final_heading_ = given_final_heading_.value_or(angle_of(input.line_of_sight()));
    // An omnidirectional robot at rest can set off in any direction.
    if (spec_.is_differential()) regulator_.start_from(input.self.heading);
  }

  /// The paper's Algorithm 1.
  void persist_plan(Archive& archive) override { archive(regulator_, final_heading_, side_); }

  Command steer(const PlannerInput& input) override {
    const BodyState& self = input.self;
    const Course wanted = course_to_destination(input);
    if (wanted.speed == 0.0) return {};

    find_cones(input, active_region_, cones_);
    const std::optional<FreeCourse> free_course =
        by_speed_
            ? choose_speed(wanted, length(self.velocity), course_controller_.top_speed(), cones_)
            : choose_heading(wanted, present_course(self), cones_);
    if (input.now.canvas != nullptr) draw(*input.now.canvas, input, free_course);

    if (const std::optional<Command> evasion = sonar_override(input)) {
      regulator_.start_from(self.heading);
      return *evasion;
    }
    if (!free_course)
      return course_controller_.hold({.heading = regulator_.regulate(wanted.heading)}, self);

    if (free_course->side != side_ && !by_speed_) regulator_.restart();
    side_ = free_course->side;
    return course_controller_.hold(
        {regulator_.regulate(free_course->course.heading), free_course->course.speed}, self);
  }

  [[nodiscard]] Course course_to_destination(const PlannerInput& input) const {
    const Vec2 sight = input.line_of_sight();
    const double receding = std::max(0.0, dot(unit(sight), input.destination.velocity));
    const double closing = course_controller_.speed_to_stop_in(input.gap() - input.stop_distance());
    return {.heading = linear_navigation(angle_of(sight), gain_, final_heading_),
            .speed = std::min(speed_, receding + closing)};
  }

  /// A quick move away from the nearest echo, if it is very near and a collision is on its way.
  [[nodiscard]] std::optional<Command> sonar_override(const PlannerInput& input) const {
    const std::vector<double>& ranges = input.own.onboard.sonars;
    const auto nearest = std::ranges::min_element(ranges);
    if (nearest == ranges.end() || *nearest >= sonar_limit_) return std::nullopt;

    const auto threat = std::ranges::find_if(cones_, [&](const CollisionCone& cone) {
      return is_collision_course(input.self.velocity, cone);
    });
    if (threat == cones_.end()) return std::nullopt;

    const double echo = wrap_angle(spec_.sonars[nearest - ranges.begin()].angle);
    const bool is_ahead = std::abs(echo) < forward_sonar_angle;
    const double bearing = is_ahead ? wrap_angle(threat->bearing - input.self.heading) : echo;
    return course_controller_.drive(speed_ * (is_ahead ? -evasive_share : evasive_share),
                                    -std::copysign(course_controller_.top_turn_rate(), bearing));
  }

  void draw(Canvas& canvas, const PlannerInput& input,
            const std::optional<FreeCourse>& free_course) const {
    const Vec2 here = input.self.position;
    Layer& sight = canvas.layer("line of sight");
    sight.line(here, input.destination.position, planner_colours::guide);
    if (free_course) sight.line(here, here + free_course->course.velocity(), planner_colours::plan);

    Layer& plane = canvas.layer("virtual plane");
    plane.circle(here, active_region_.range + spec_.radius, planner_colours::guide);
    for (const CollisionCone& cone : cones_) {
      const bool threatens = is_collision_course(input.self.velocity, cone);
      draw_cone(plane, here, cone, cone.distance,
                threatens ? planner_colours::danger : planner_colours::clear);
      plane.line(here, here + input.self.velocity - cone.velocity, planner_colours::choice);
    }
  }

  const RobotSpec& spec_;
  CourseController course_controller_;
  ActiveRegion active_region_;
  HeadingRegulator regulator_;
  bool by_speed_;
  double speed_;                               // m/s
  std::optional<double> given_final_heading_;  // rad
  double gain_;                                // M
  double sonar_limit_;                         // m
  double final_heading_ = 0.0;                 // rad
  double side_ = 0.0;                          // of the last escape
  std::vector<CollisionCone> cones_;
};

}  // namespace

/// Belkhouche's virtual plane, from "Reactive Path Planning in a Dynamic Environment", with a sonar
/// override: each moving obstacle becomes a still one, which is avoided by heading or by speed.
AgentType virtual_plane_planner() {
  return {.name = "virtual-plane",
          .summary = "keeps out of moving obstacles' collision cones, by heading or by speed",
          .params = with_active_region_params(
              {{.name = "control",
                .help = "what changes to avoid an obstacle (heading)",
                .choices = {"heading", "speed"}},
               {.name = "speed",
                .help = "m/s while the way is clear (the robot's top speed)",
                .range = positive(1e3).in(Unit::MetresPerSecond).usually(0, 20)},
               {.name = "final_heading",
                .help = "rad on which to arrive (along the first line of sight)",
                .range = Range{.low = -2 * pi, .high = 2 * pi}.in(Unit::Radians)},
               {.name = "gain",
                .help = "M of the navigation law (1, or 2 with a final_heading)",
                .range = {.low = 1.0, .high = 10.0}},
               {.name = "regulation",
                .help = "1/s at which the heading settles on the law's (10)",
                .range = positive(unlimited).in(Unit::PerSecond)},
               {.name = "sonar_limit",
                .help = "m of sonar range below which it evades at once (0.08)",
                .range = Range{.low = 0.0, .high = 10.0}.in(Unit::Metres).usually(0, 3)}}),
          .make = [](const Briefing& briefing) { return std::make_unique<VirtualPlane>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
