#include "omnipitch/agents/planners/auto.h"

#include "omnipitch/agents/navigation/navigator.h"
#include "omnipitch/core/model/tunable.h"

namespace omnipitch {
namespace {

constexpr Range room_range{.low = 0, .high = 10, .unit = Unit::Metres, .usual_high = 3};
constexpr Range band_range{.low = 0.001, .high = 2, .unit = Unit::Metres};
constexpr Range cost_range{.low = 0, .high = 1000};

constexpr auto auto_tunables = std::to_array<Tunable<NavigatorConfig>>({
    {"obstacle_margin", "m that it always keeps from obstacles, still or moving", room_range,
     [](NavigatorConfig& c) -> double& { return c.padding.obstacle; }},
    {"robot_margin", "m that it always keeps from other robots", room_range,
     [](NavigatorConfig& c) -> double& { return c.padding.robot; }},
    {"wall_margin", "m that it always keeps from walls", room_range,
     [](NavigatorConfig& c) -> double& { return c.padding.wall; }},
    {"moving_comfort", "m more that it prefers from an obstacle that moves", band_range,
     [](NavigatorConfig& c) -> double& { return c.moving_band.width; }},
    {"robot_comfort", "m more that it prefers from another robot", band_range,
     [](NavigatorConfig& c) -> double& { return c.robot_band.width; }},
    {"still_comfort", "m more that it prefers from what stands still", band_range,
     [](NavigatorConfig& c) -> double& { return c.still_band.width; }},
    {"corner_clearance",
     "m by which a route rounds a corner, where there is room",
     {.low = 0.02, .high = 2, .unit = Unit::Metres},
     [](NavigatorConfig& c) -> double& { return c.routing.clearance; }},
    {"collision_cost", "s of delay that it accepts to avoid touching a body", cost_range,
     [](NavigatorConfig& c) -> double& { return c.costs.body_collision; }},
    {"turn_risk_cost", "s of delay for each second where an obstacle could turn into it",
     cost_range, [](NavigatorConfig& c) -> double& { return c.obstacle_reach.cost_rate; }},
    {"passing_left_cost", "s of delay for each metre of a dodge to the left of a robot", cost_range,
     [](NavigatorConfig& c) -> double& { return c.costs.passing_left; }},
    {"replan_period",
     "s between searches for a route, at least",
     {.low = 0, .high = 60, .unit = Unit::Seconds},
     [](NavigatorConfig& c) -> double& { return c.routing.replan_period; }},
    {"give_way_after",
     "s of stand-off in a single lane before it backs out",
     {.low = 0, .high = 600, .unit = Unit::Seconds, .usual_high = 100},
     [](NavigatorConfig& c) -> double& { return c.routing.give_way_after; }},
});

class Auto final : public Agent {
 public:
  explicit Auto(const Briefing& briefing)
      : estimator_(briefing, Estimator::SharingWork{}),
        navigator_(briefing, briefing.own.front().id, auto_config(briefing.params)) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    const Observation& now = estimator_.update(seen);
    commands.front() = navigator_.steer(estimator_, request_for(now));
    estimator_.remember(commands);
  }

  void persist(Archive& archive) override { archive(estimator_, navigator_, post_); }

 private:
  MoveRequest request_for(const Observation& now) {
    const OwnBody& own = now.own.front();
    const BodyState& robot = now.body(own.id);
    if (own.task.goal || own.task.target || !robot.present) {
      post_.reset();
    } else if (!post_) {
      post_ = robot.position;
    }
    return {.destination = own.task.goal.value_or(post_.value_or(robot.position)),
            .target = own.task.target,
            .facing = own.task.goal_heading,
            .tolerance = std::min(own.task.goal_tolerance, arrival_distance)};
  }

  Estimator estimator_;
  Navigator navigator_;
  std::optional<Vec2> post_;  // where a robot without a task waits, and returns after dodging
};

}  // namespace

NavigatorConfig auto_config(const Params& params) {
  return configure<NavigatorConfig>(auto_tunables, params);
}

AgentType auto_planner() {
  return {.name = "auto",
          .summary = "routes round what stands still, and dodges what moves; needs no tuning",
          .params = param_specs<NavigatorConfig>(auto_tunables),
          .make = [](const Briefing& briefing) { return std::make_unique<Auto>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
