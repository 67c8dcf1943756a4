#include "omnipitch/agents/navigator/navigator.h"

#include "omnipitch/agents/navigator/dodger.h"
#include "omnipitch/agents/navigator/router.h"
#include "omnipitch/agents/navigator/tuning.h"

namespace omnipitch {
namespace {

constexpr double least_speed = 0.01;  // m/s
constexpr double settled = 0.03;      // m from the end of the route

bool is_finite(Vec2 v) { return std::isfinite(v.x) && std::isfinite(v.y); }

/// The fastest turn that can still stop at the heading `facing`, in rad/s.
double turn_towards(double facing, const BodyState& robot, const Mobility& mobility) {
  const double error = wrap_angle(facing - robot.heading - robot.omega * mobility.response / 2);
  const double braking = 0.8 * mobility.turn_acceleration;
  const double slack = braking * mobility.response;
  const double rate = std::sqrt(square(slack) + 2 * braking * std::abs(error)) - slack;
  const double spare =
      std::max(mobility.rim_speed - length(robot.velocity), mobility.rim_speed / 8);
  return std::copysign(std::min({rate, mobility.turn_rate, spare / mobility.lever}), error);
}

}  // namespace

class Navigator::Pilot {
 public:
  Pilot(const Briefing& briefing, BodyId robot)
      : robot_(robot),
        mobility_(mobility_of(briefing.world, robot)),
        barriers_(briefing.world, robot),
        dodger_(scramble(briefing.seed + robot)) {}

  Command steer(const Estimator& estimator, const MoveRequest& request) {
    const Observation& now = estimator.now();
    const BodyState& robot = now.body(robot_);
    if (!robot.present || !is_finite(request.destination)) return {};

    Mobility mobility = mobility_;
    mobility.speed = std::max(least_speed, std::min(mobility.speed, request.max_speed));
    barriers_.look(estimator, request);
    const Course course = plot(now, request, mobility);

    const double left = course.length_left();
    if (left < best_ - 0.1 || left < 0.05 || distance(goal_, last_goal_) > 0.3) {
      best_ = left;
      last_goal_ = goal_;
      stalled_ = std::max(0.0, stalled_ - 0.5);
      progress_at_ = now.time;
    }
    if (now.time - progress_at_ > 0.5)
      stalled_ = std::min(stalled_ + now.world.dt(), 4 * tuning::patience);
    const double caution =
        std::clamp(2.0 - stalled_ / tuning::patience * 1.0 - 0.5, tuning::least_caution, 1.0);

    const Rollout rollout(mobility, robot, course);
    const Hazards hazards(estimator, robot_, request, barriers_, mobility, caution);
    const Manoeuvre manoeuvre =
        dodger_.choose({now, robot.position, mobility, course, rollout, hazards});
    Command command = rollout.command(manoeuvre);
    const bool parked = manoeuvre.duration == 0.0 && left < settled && course.drift == Vec2{};
    if (mobility.differential && parked) command = {.mode = CommandMode::Local};
    if (request.facing && (!mobility.differential || parked)) {
      command.omega = turn_towards(*request.facing, robot, mobility);
    }
    return find_fault(command) ? Command{} : command;
  }

 private:
  Course plot(const Observation& now, const MoveRequest& request, const Mobility& mobility) {
    const BodyState& robot = now.body(robot_);
    Vec2 destination = request.destination;
    Vec2 drift = request.destination_velocity;
    double standoff = 0.0;
    if (request.target) {
      const BodyState& target = now.body(*request.target);
      destination = target.present ? target.position : robot.position;
      drift = target.present ? target.velocity : Vec2{};
      standoff = now.world.bodies[robot_].radius + now.world.bodies[*request.target].radius +
                 tuning::standoff;
    }
    goal_ = destination;

    const Vec2 momentum = robot.velocity * (length(robot.velocity) / (2 * mobility.braking));
    const std::span<const Vec2> route = router_.update(
        barriers_,
        {now.time, robot.position, momentum, destination,
         stalled_ > 0.5 ? Barriers::Scope::StillRobots : Barriers::Scope::StillObstacles});

    const double pass_speed = std::min(length(request.arrival_velocity), mobility.speed);
    if (route.size() == 1 && pass_speed > least_speed && drift == Vec2{}) {
      const Vec2 along = unit(request.arrival_velocity);
      const Vec2 local = to_frame(robot.position - route[0], along);
      const double run_out = square(pass_speed) / (2 * mobility.planned_braking());
      const double run_up =
          std::min(square(pass_speed) / mobility.acceleration, 2 * std::abs(local.y));
      const std::array points{route[0] - along * run_up, route[0], route[0] + along * run_out};
      const bool lined_up = std::abs(local.y) < 0.05;
      return lay_course(robot.position,
                        std::span(points).subspan(!lined_up     ? 0
                                                  : local.x < 0 ? 1
                                                                : 2),
                        mobility, pass_speed);
    }

    Course course = lay_course(robot.position, route, mobility, unlimited);
    if (route.size() == 1) {
      const double time_to_go = course.length_left() / mobility.speed;
      course.drift = drift * std::min(1.0, tuning::lead_time / (time_to_go + 1e-9));
      course.standoff = std::max(0.0, standoff - distance(route[0], destination));
    }
    return course;
  }

  BodyId robot_;
  Mobility mobility_;
  Barriers barriers_;
  Router router_;
  Dodger dodger_;
  Vec2 goal_, last_goal_;
  double best_ = unlimited, stalled_ = 0.0, progress_at_ = 0.0;
};

Navigator::Navigator(const Briefing& briefing, BodyId robot)
    : pilot_(std::make_unique<Pilot>(briefing, robot)) {}
Navigator::~Navigator() = default;
Navigator::Navigator(Navigator&&) noexcept = default;
Navigator& Navigator::operator=(Navigator&&) noexcept = default;

Command Navigator::steer(const Estimator& estimator, const MoveRequest& request) {
  return pilot_->steer(estimator, request);
}

}  // namespace omnipitch
