#include "omnipitch/agents/planners/common/course_controller.h"

namespace omnipitch {
namespace {

constexpr double settling_time = 0.1;  // s, for the last of a turn or of an approach
constexpr double braking_share = 0.8;  // of the limit; the rest is left for steering

/// The fastest rate from which `remaining` can be used up smoothly, braking at most so hard.
double approach_rate(double remaining, double braking, double dt) {
  if (remaining <= 0.0) return 0.0;
  if (braking == unlimited) return remaining / dt;
  return std::min(std::sqrt(2 * braking_share * braking * remaining),
                  remaining / std::max(settling_time, dt));
}

}  // namespace

double present_course(const BodyState& self) {
  constexpr double min_speed = 0.1;  // m/s
  return length(self.velocity) > min_speed ? angle_of(self.velocity) : self.heading;
}

CourseController::CourseController(const World& world, BodyId robot)
    : drive_(world.spec_of(robot)),
      limits_(world.spec_of(robot).limits),
      differential_(world.spec_of(robot).is_differential()),
      dt_(world.dt()) {}

double CourseController::speed_to_stop_in(double room) const {
  return approach_rate(room, drive_.top_acceleration(), dt_);
}

double CourseController::turn_rate_to(double heading, const BodyState& self) const {
  const double turn = wrap_angle(heading - self.heading);
  const double rate = approach_rate(std::abs(turn), limits_.max_turn_acceleration, dt_);
  return std::copysign(std::min(rate, limits_.max_turn_rate), turn);
}

Vec2 CourseController::stopping_point(const BodyState& self) const {
  return self.position + self.velocity * (length(self.velocity) / (2 * drive_.top_acceleration()));
}

Command CourseController::hold(const Course& course, const BodyState& self) const {
  if (!differential_) return {.velocity = course.velocity()};

  const double turn = wrap_angle(course.heading - self.heading);
  return drive(course.speed * std::max(0.0, std::cos(turn)), turn_rate_to(course.heading, self));
}

Command CourseController::drive(double speed, double turn_rate) const {
  if (!differential_)
    return {.mode = CommandMode::Local, .velocity = {speed, 0.0}, .omega = turn_rate};
  return {.mode = CommandMode::Wheels,
          .wheels = drive_.kinematics().rim_speeds({{speed, 0.0}, turn_rate})};
}

void HeadingRegulator::start_from(double heading) {
  last_ = heading;
  restart_ = true;
}

double HeadingRegulator::regulate(double law_heading) {
  if (restart_) offset_ = wrap_angle(last_ - law_heading);
  restart_ = false;
  offset_ *= decay_;
  last_ = wrap_angle(law_heading + offset_);
  return last_;
}

}  // namespace omnipitch
