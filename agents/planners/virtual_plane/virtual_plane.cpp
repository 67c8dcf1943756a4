#include "omnipitch/agents/planners/virtual_plane/virtual_plane.h"

#include "omnipitch/agents/planners/virtual_plane/velocity_windows.h"

namespace omnipitch {
namespace {

// The quick evasive move: back off or press on at this share of the speed, turning hard.
constexpr double evasive_share = 0.5;
constexpr double facing_it = pi / 4;  // rad; a sonar within this of forward looks ahead

class VirtualPlane final : public SoloPlanner {
 public:
  explicit VirtualPlane(const Briefing& briefing)
      : SoloPlanner(briefing, "virtual-plane"),
        spec_(briefing.world.spec_of(briefing.own.front().id)),
        helm_(briefing.world, briefing.own.front().id),
        lookout_(read_lookout(briefing.params)),
        regulator_(find_number(briefing.params, "regulation").value_or(10.0), briefing.world.dt()),
        by_speed_(find_choice(briefing.params, "control") == "speed"),
        speed_(
            std::min(helm_.top_speed(), find_number(briefing.params, "speed").value_or(unlimited))),
        given_final_heading_(find_number(briefing.params, "final_heading")),
        gain_(find_number(briefing.params, "gain").value_or(given_final_heading_ ? 2.0 : 1.0)),
        sonar_limit_(find_number(briefing.params, "sonar_limit").value_or(0.08)) {}

 private:
  void start(const Situation& situation) override {
    final_heading_ = given_final_heading_.value_or(angle_of(situation.line_of_sight()));
    // An omnidirectional robot at rest can set off in any direction.
    if (spec_.is_differential()) regulator_.start_from(situation.self.heading);
  }

  /// The paper's Algorithm 1.
  Command steer(const Situation& situation) override {
    const BodyState& self = situation.self;
    const Course wanted = course_to_destination(situation);
    if (wanted.speed == 0.0) return {};

    find_cones(situation, lookout_, cones_);
    const std::optional<Escape> escape =
        by_speed_ ? choose_speed(wanted, length(self.velocity), helm_.top_speed(), cones_)
                  : choose_heading(wanted, present_course(self), cones_);
    if (situation.now.canvas != nullptr) draw(*situation.now.canvas, situation, escape);

    if (const std::optional<Command> evasion = sonar_override(situation)) {
      regulator_.start_from(self.heading);
      return *evasion;
    }
    if (!escape) return helm_.hold({.heading = regulator_.regulate(wanted.heading)}, self);

    if (escape->side != side_ && !by_speed_) regulator_.smooth_over();
    side_ = escape->side;
    return helm_.hold({regulator_.regulate(escape->course.heading), escape->course.speed}, self);
  }

  [[nodiscard]] Course course_to_destination(const Situation& situation) const {
    const Vec2 sight = situation.line_of_sight();
    const double receding = std::max(0.0, dot(unit(sight), situation.destination.velocity));
    const double closing = helm_.speed_to_stop_in(situation.gap() - near_enough);
    return {.heading = linear_navigation(angle_of(sight), gain_, final_heading_),
            .speed = std::min(speed_, receding + closing)};
  }

  /// A quick move away from the nearest echo, if it is very near and a collision is on its way.
  [[nodiscard]] std::optional<Command> sonar_override(const Situation& situation) const {
    const std::vector<double>& ranges = situation.own.onboard.sonars;
    const auto nearest = std::ranges::min_element(ranges);
    if (nearest == ranges.end() || *nearest >= sonar_limit_) return std::nullopt;

    const auto threat = std::ranges::find_if(cones_, [&](const CollisionCone& cone) {
      return is_collision_course(situation.self.velocity, cone);
    });
    if (threat == cones_.end()) return std::nullopt;

    const double echo = wrap_angle(spec_.sonars[nearest - ranges.begin()].angle);
    const bool is_ahead = std::abs(echo) < facing_it;
    const double bearing = is_ahead ? wrap_angle(threat->bearing - situation.self.heading) : echo;
    return helm_.drive(speed_ * (is_ahead ? -evasive_share : evasive_share),
                       -std::copysign(helm_.top_turn_rate(), bearing));
  }

  void draw(Canvas& canvas, const Situation& situation, const std::optional<Escape>& escape) const {
    const Vec2 here = situation.self.position;
    Layer& sight = canvas.layer("line of sight");
    sight.line(here, situation.destination.position, ink::guide);
    if (escape) sight.line(here, here + escape->course.velocity(), ink::plan);

    Layer& plane = canvas.layer("virtual plane");
    plane.circle(here, lookout_.range + spec_.radius, ink::guide);
    for (const CollisionCone& cone : cones_) {
      const bool threatens = is_collision_course(situation.self.velocity, cone);
      draw_cone(plane, here, cone, cone.distance, threatens ? ink::danger : ink::clear);
      plane.line(here, here + situation.self.velocity - cone.velocity, ink::choice);
    }
  }

  const RobotSpec& spec_;
  Helm helm_;
  Lookout lookout_;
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

AgentType virtual_plane_planner() {
  return {
      .name = "virtual-plane",
      .summary = "keeps out of moving obstacles' collision cones, by heading or by speed",
      .params =
          with_lookout_params({{.name = "control",
                                .help = "what changes to avoid an obstacle (heading)",
                                .choices = {"heading", "speed"}},
                               {.name = "speed",
                                .help = "m/s while the way is clear (the robot's top speed)",
                                .range = positive(1e3)},
                               {.name = "final_heading",
                                .help = "rad on which to arrive (along the first line of sight)",
                                .range = {.low = -2 * pi, .high = 2 * pi}},
                               {.name = "gain",
                                .help = "M of the navigation law (1, or 2 with a final_heading)",
                                .range = {.low = 1.0, .high = 10.0}},
                               {.name = "regulation",
                                .help = "1/s at which the heading settles on the law's (10)",
                                .range = positive(unlimited)},
                               {.name = "sonar_limit",
                                .help = "m of sonar range below which it evades at once (0.08)",
                                .range = {.low = 0.0, .high = 10.0}}}),
      .make = [](const Briefing& briefing) { return std::make_unique<VirtualPlane>(briefing); }};
}

}  // namespace omnipitch
