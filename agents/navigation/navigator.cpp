#include "omnipitch/agents/navigation/navigator.h"

#include "omnipitch/agents/navigation/global/path_builder.h"
#include "omnipitch/agents/navigation/local/trajectory_sampler.h"
#include "omnipitch/agents/navigation/recovery/give_way.h"
#include "omnipitch/agents/navigation/recovery/progress_checker.h"

namespace omnipitch {
namespace navigation {
namespace {

constexpr double parked_within = 0.025;  // m of the end of its course, a differential drive rests
constexpr double farthest = 1e6;         // m; a request with more is a mistake
constexpr double nudge_after = 2.0;      // s without progress
constexpr double nudge_for = 1.0;        // s
constexpr double nudging_speed = 0.4;    // m/s
constexpr double turn_braking_share = 0.8;
constexpr double least_turn_share = 0.125;  // of the wheels' speed, however fast the robot drives
constexpr Colour route_ink{.red = 90, .green = 200, .blue = 255, .alpha = 150};

/// False for a number that is not finite, too.
bool is_moderate(Vec2 v) { return dot(v, v) < square(farthest); }

bool is_sound(const MoveRequest& request, const World& world) {
  const auto is_sound_zone = [](const Zone& zone) {
    return is_moderate(zone.centre) && is_moderate(zone.half_size) && zone.radius >= 0.0 &&
           zone.radius < farthest;
  };
  return is_moderate(request.destination) && is_moderate(request.destination_velocity) &&
         is_moderate(request.arrival_velocity) && std::isfinite(request.boldness) &&
         (!request.target || *request.target < world.body_count()) &&
         std::ranges::all_of(request.keep_out, is_sound_zone);
}

/// The fastest turn that can still stop at the heading `facing`, in rad/s.
double turn_towards(double facing, const BodyState& robot, const Mobility& mobility) {
  const double error = wrap_angle(facing - robot.heading - robot.omega * mobility.response / 2);
  const double braking = turn_braking_share * mobility.turn_acceleration;
  const double slack = braking * mobility.response;
  const double rate = std::sqrt(square(slack) + 2 * braking * std::abs(error)) - slack;
  const double spare =
      std::max(mobility.rim_speed - length(robot.velocity), least_turn_share * mobility.rim_speed);
  return std::copysign(std::min({rate, mobility.turn_rate, spare / mobility.lever}), error);
}

/// Adds what rollouts leave out: the heading.
Command finish(Command command, bool is_there, const Outlook& outlook) {
  const BodyState& robot = outlook.estimator.now().body(outlook.robot);
  const Mobility& mobility = outlook.mobility;
  if (mobility.differential && is_there) command = {.mode = CommandMode::Local};
  if (outlook.request.facing && (is_there || !mobility.differential)) {
    command.omega = turn_towards(*outlook.request.facing, robot, mobility);
  }
  const bool is_finite = std::isfinite(command.velocity.x + command.velocity.y + command.omega);
  return is_finite ? command : Command{};
}

}  // namespace

/// A navigator's parts, and the order in which they work.
class Pilot {
 public:
  Pilot(const Briefing& briefing, BodyId robot)
      : robot_(robot),
        mobility_(mobility_of(briefing.world, robot)),
        barriers_(briefing.world, robot),
        plotter_(robot),
        give_way_(robot),
        dodger_(scramble(briefing.seed + robot)) {}

  Command steer(const Estimator& estimator, const MoveRequest& request) {
    const Observation& now = estimator.now();
    const BodyState& robot = now.body(robot_);
    if (!robot.present || !is_sound(request, now.world)) return {};

    // Where parked robots bar every way, edging up to them makes those that can dodge do so.
    if (plotter_.barred_by_robots() && patience_.stalled_for() > nudge_after) {
      nudging_until_ = now.time + nudge_for;
    }
    const bool nudging = now.time < nudging_until_;
    const double max_speed = std::min(request.max_speed, nudging ? nudging_speed : unlimited);
    const Mobility mobility = mobility_.at(length(robot.velocity), max_speed);
    barriers_.look(estimator, request);
    const Course course = plot(now, request, mobility);
    const Outlook outlook{.estimator = estimator,
                          .robot = robot_,
                          .request = request,
                          .barriers = barriers_,
                          .mobility = mobility,
                          .course = course,
                          .caution = patience_.caution(),
                          .awaited = plotter_.awaited(),
                          .nudging = nudging};
    const Rollout rollout(mobility, robot, course);
    const Manoeuvre manoeuvre = dodger_.choose(outlook, rollout);
    if (now.canvas != nullptr) draw(outlook, rollout, *now.canvas);

    const bool is_there =
        manoeuvre.duration == 0.0 && course.drift == Vec2{} && course.length_left() < parked_within;
    return finish(rollout.command(manoeuvre), is_there, outlook);
  }

 private:
  Course plot(const Observation& now, const MoveRequest& request, const Mobility& mobility) {
    // Robots that stand still usually move on, so the route ignores them until it is held up.
    const auto scope =
        patience_.worn() ? Barriers::Scope::StillRobots : Barriers::Scope::StillObstacles;
    const std::optional<Vec2> lay_by = give_way_.lay_by(now);
    const Course course = plotter_.plot(now, lay_by ? MoveRequest{.destination = *lay_by} : request,
                                        mobility, barriers_, scope);
    patience_.update(now.time, plotter_.destination(), course.length_left(), mobility.speed);
    if (request.boldness == 0.0) {
      barriers_.set_scope(Barriers::Scope::StillObstacles);
      give_way_.consider(now, barriers_, unit(course.waypoints[0].position),
                         patience_.stalled_for());
    }
    return course;
  }

  void draw(const Outlook& outlook, const Rollout& rollout, Canvas& canvas) const {
    std::vector<Vec2> route{outlook.estimator.now().body(robot_).position};
    route.insert(route.end(), plotter_.route().begin(), plotter_.route().end());
    canvas.layer("route").path(std::move(route), route_ink);
    dodger_.draw(outlook, rollout, canvas.layer("rollouts"));
  }

  BodyId robot_;
  Mobility mobility_;
  Barriers barriers_;
  Plotter plotter_;
  Patience patience_;
  GiveWay give_way_;
  Dodger dodger_;
  double nudging_until_ = 0.0;  // s
};

}  // namespace navigation

Navigator::Navigator(const Briefing& briefing, BodyId robot)
    : pilot_(std::make_unique<navigation::Pilot>(briefing, robot)) {}
Navigator::~Navigator() = default;
Navigator::Navigator(Navigator&&) noexcept = default;
Navigator& Navigator::operator=(Navigator&&) noexcept = default;

Command Navigator::steer(const Estimator& estimator, const MoveRequest& request) {
  // In a crowd the pilot has left the cache since the last tick. Asking for all of it at once is
  // quicker than waiting for each part in turn.
  constexpr std::size_t cache_line = 64;  // bytes
  for (std::size_t offset = 0; offset < sizeof *pilot_; offset += cache_line) {
    __builtin_prefetch(reinterpret_cast<const char*>(pilot_.get()) + offset);
  }
  return pilot_->steer(estimator, request);
}

}  // namespace omnipitch
