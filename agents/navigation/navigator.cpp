#include "omnipitch/agents/navigation/navigator.h"

#include "omnipitch/agents/navigation/global/path_builder.h"
#include "omnipitch/agents/navigation/local/trajectory_sampler.h"
#include "omnipitch/agents/navigation/recovery/give_way.h"
#include "omnipitch/agents/navigation/recovery/progress_checker.h"

namespace omnipitch {
namespace navigation {
namespace {

constexpr double parked_within = 0.025;     // m of the end of its path, a differential drive rests
constexpr double farthest = 1e6;            // m; a request with more is a mistake
constexpr double nudge_after = 2.0;         // s without progress
constexpr double nudge_for = 1.0;           // s
constexpr double nudging_speed = 0.4;       // m/s
constexpr double least_turn_share = 0.125;  // of the wheels' speed, however fast the robot drives
constexpr Colour route_colour{.red = 90, .green = 200, .blue = 255, .alpha = 150};

/// False for a number that is not finite, too.
bool is_moderate(Vec2 v) { return dot(v, v) < square(farthest); }

bool is_valid(const MoveRequest& request, const World& world) {
  const auto is_valid_zone = [](const Zone& zone) {
    return is_moderate(zone.centre) && is_moderate(zone.half_size) && zone.radius >= 0.0 &&
           zone.radius < farthest;
  };
  return is_moderate(request.destination) && is_moderate(request.destination_velocity) &&
         is_moderate(request.arrival_velocity) && std::isfinite(request.boldness) &&
         (!request.target || *request.target < world.body_count()) &&
         std::ranges::all_of(request.keep_out, is_valid_zone);
}

/// In rad/s. Turning and driving share the wheels' speed.
double turn_while_driving(double facing, const BodyState& robot, const Mobility& mobility) {
  const double error = wrap_angle(facing - robot.heading - robot.omega * mobility.response / 2);
  const double spare =
      std::max(mobility.rim_speed - length(robot.velocity), least_turn_share * mobility.rim_speed);
  const double limit = spare / mobility.lever;
  return std::clamp(mobility.turn_rate_to_settle(error), -limit, limit);
}

/// Adds what rollouts leave out: the heading.
Command finish(Command command, bool is_there, const PlanningContext& context) {
  const BodyState& robot = context.estimator.now().body(context.robot);
  const Mobility& mobility = context.mobility;
  if (mobility.differential && is_there) command = {.mode = CommandMode::Local};
  if (context.request.facing && (is_there || !mobility.differential)) {
    command.omega = turn_while_driving(*context.request.facing, robot, mobility);
  }
  const bool is_finite = std::isfinite(command.velocity.x + command.velocity.y + command.omega);
  return is_finite ? command : Command{};
}

}  // namespace

/// A navigator's parts, and the order in which they work.
class Pipeline {
 public:
  Pipeline(const Briefing& briefing, BodyId robot, const NavigatorConfig& config)
      : config_(config),
        robot_(robot),
        mobility_(mobility_of(briefing.world, robot)),
        obstacles_(briefing.world, robot, config.padding),
        path_builder_(robot, config.routing),
        give_way_(robot, config.routing.give_way_after),
        sampler_(scramble(briefing.seed + robot)) {}

  Command steer(const Estimator& estimator, const MoveRequest& request) {
    const Observation& now = estimator.now();
    const BodyState& robot = now.body(robot_);
    if (!robot.present || !is_valid(request, now.world)) return {};

    // Where parked robots bar every way, edging up to them makes those that can dodge do so.
    if (path_builder_.barred_by_robots() && progress_.stalled_for() > nudge_after) {
      nudging_until_ = now.time + nudge_for;
    }
    const bool nudging = now.time < nudging_until_;
    const double max_speed = std::min(request.max_speed, nudging ? nudging_speed : unlimited);
    const Mobility mobility = mobility_.at(length(robot.velocity), max_speed);
    obstacles_.update(estimator, request);
    const LocalPath path = build_path(now, request, mobility);
    const PlanningContext context{.config = config_,
                                  .estimator = estimator,
                                  .robot = robot_,
                                  .request = request,
                                  .obstacles = obstacles_,
                                  .mobility = mobility,
                                  .path = path,
                                  .caution = progress_.caution(),
                                  .awaited = path_builder_.awaited(),
                                  .nudging = nudging};
    const Rollout rollout(mobility, robot, path, config_.costs.urgency);
    const Manoeuvre manoeuvre = sampler_.choose(context, rollout);
    if (now.canvas != nullptr) draw(context, rollout, *now.canvas);

    const bool is_there =
        manoeuvre.duration == 0.0 && path.drift == Vec2{} && path.length_left() < parked_within;
    return finish(rollout.command(manoeuvre), is_there, context);
  }

 private:
  LocalPath build_path(const Observation& now, const MoveRequest& request,
                       const Mobility& mobility) {
    // Robots that stand still usually move on, so the route ignores them until it is held up.
    const auto scope = progress_.was_held_up() ? StaticObstacles::Scope::StillRobots
                                               : StaticObstacles::Scope::StillObstacles;
    const std::optional<Vec2> passing_place = give_way_.passing_place(now);
    const LocalPath path = path_builder_.build_path(
        now, passing_place ? MoveRequest{.destination = *passing_place} : request, mobility,
        obstacles_, scope);
    progress_.update(now.time, path_builder_.destination(), path.length_left(), mobility.speed);
    if (request.boldness == 0.0) {
      obstacles_.set_scope(StaticObstacles::Scope::StillObstacles);
      give_way_.consider(now, obstacles_, unit(path.waypoints[0].position),
                         progress_.stalled_for());
    }
    return path;
  }

  void draw(const PlanningContext& context, const Rollout& rollout, Canvas& canvas) const {
    std::vector<Vec2> route{context.estimator.now().body(robot_).position};
    route.insert(route.end(), path_builder_.route().begin(), path_builder_.route().end());
    canvas.layer("route").path(std::move(route), route_colour);
    sampler_.draw(context, rollout, canvas.layer("rollouts"));
  }

  NavigatorConfig config_;
  BodyId robot_;
  Mobility mobility_;
  StaticObstacles obstacles_;
  PathBuilder path_builder_;
  ProgressChecker progress_;
  GiveWay give_way_;
  TrajectorySampler sampler_;
  double nudging_until_ = 0.0;  // s
};

}  // namespace navigation

Navigator::Navigator(const Briefing& briefing, BodyId robot, const NavigatorConfig& config)
    : pipeline_(std::make_unique<navigation::Pipeline>(briefing, robot, config)) {}
Navigator::~Navigator() = default;
Navigator::Navigator(Navigator&&) noexcept = default;
Navigator& Navigator::operator=(Navigator&&) noexcept = default;

Command Navigator::steer(const Estimator& estimator, const MoveRequest& request) {
  // In a crowd the pipeline has left the cache since the last tick. Asking for all of it at once is
  // quicker than waiting for each part in turn.
  constexpr std::size_t cache_line = 64;  // bytes
  for (std::size_t offset = 0; offset < sizeof *pipeline_; offset += cache_line) {
    __builtin_prefetch(reinterpret_cast<const char*>(pipeline_.get()) + offset);
  }
  return pipeline_->steer(estimator, request);
}

}  // namespace omnipitch
