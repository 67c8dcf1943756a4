#pragma once

#include <vector>

#include "omnipitch/bridge/vision/markers/marker.h"
#include "omnipitch/core/dynamics/kalman.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch::bridge {

/// How something moves, and how well it is seen. All are standard deviations.
struct MotionModel {
  double position_noise = 0.001;   // m
  double heading_noise = 0.01;     // rad
  double acceleration = 1.0;       // m/s^2 beyond the control inputs
  double turn_acceleration = 8.0;  // rad/s^2, likewise
  double top_speed = 4.0;          // m/s; what is found farther away than this allows was carried
};

/// A constant-velocity Kalman filter for one body's pose, which widens its covariance at a
/// manoeuvre. A robot that we drive gives its changes of velocity as control inputs, so its
/// estimate has no lag.
class MotionFilter {
 public:
  explicit MotionFilter(const MotionModel& model) : model_(model) {}

  [[nodiscard]] bool is_known() const { return state_.present; }
  /// Of the last detection, in s.
  [[nodiscard]] double seen_at() const { return time_; }

  /// How far from its prediction it may be found at `time`, in m.
  [[nodiscard]] double gate_radius(double time) const;

  void correct(const Detection& seen, double time);

  /// Its velocity is to change by `change` at `time`, which may be later than the next picture.
  void add_control_input(const Twist& change, double time);

  /// For any time from the last detection on.
  [[nodiscard]] BodyState predict(double time) const;

 private:
  struct Change {
    Twist twist;
    double time;
  };

  MotionModel model_;
  BodyState state_{.present = false};
  double time_ = -unlimited;
  Covariance linear_;
  Covariance angular_;
  std::vector<Change> changes_;  // since `time_`
};

}  // namespace omnipitch::bridge
