#pragma once

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The output of a navigation law.
struct Course {
  double heading = 0.0;  // rad
  double speed = 0.0;    // m/s; negative is backwards

  [[nodiscard]] Vec2 velocity() const { return direction(heading) * speed; }
};

/// The direction in which a robot moves, or faces if it hardly moves, in rad.
[[nodiscard]] double present_course(const BodyState& self);

/// Turns a heading and a speed into a command for any drive. The papers' laws take heading and
/// speed as inputs, but a differential drive has to turn first.
class CourseController {
 public:
  CourseController(const World& world, BodyId robot);

  [[nodiscard]] bool is_differential() const { return differential_; }
  [[nodiscard]] double top_speed() const { return drive_.top_speed(); }
  [[nodiscard]] double top_turn_rate() const { return limits_.max_turn_rate; }

  /// The fastest speed from which the robot comes to rest within `room` metres.
  [[nodiscard]] double speed_to_stop_in(double room) const;

  /// In rad/s: turns the shorter way, and comes to rest facing `heading`.
  [[nodiscard]] double turn_rate_to(double heading, const BodyState& self) const;

  /// Where the robot would come to rest if it braked now.
  [[nodiscard]] Vec2 stopping_point(const BodyState& self) const;

  /// A global velocity, or wheel speeds for a differential drive.
  [[nodiscard]] Command hold(const Course& course, const BodyState& self) const;

  /// Moves forwards and turns, in m/s and rad/s, as a differential drive does.
  [[nodiscard]] Command drive(double speed, double turn_rate) const;

 private:
  DriveModel drive_;
  Limits limits_;
  bool differential_;
  double dt_;  // s
};

/// Keeps a commanded heading continuous: adds to the law's heading the term c0 e^(-at), with c0
/// chosen so that the sum starts at the heading before.
class HeadingRegulator {
 public:
  /// `rate` is a, in 1/s; `unlimited` switches the term off.
  HeadingRegulator(double rate, double dt) : decay_(std::exp(-rate * dt)) {}

  /// The next heading starts from `heading`.
  void start_from(double heading);

  /// Call when the law changes: the next heading starts from the last.
  void restart() { restart_ = true; }

  /// Call once a tick.
  [[nodiscard]] double regulate(double law_heading);

  void persist(Archive& archive) { archive(restart_, offset_, last_); }

 private:
  double decay_;  // each tick
  bool restart_ = false;
  double offset_ = 0.0;  // rad
  double last_ = 0.0;    // rad
};

}  // namespace omnipitch
