#include "omnipitch/server/fit/robot_limits.h"

#include <algorithm>
#include <map>

#include "omnipitch/server/fit/path.h"

namespace omnipitch::fit {
namespace {

constexpr double window_step = 0.07;  // s

/// One robot as one camera saw it, except while it touched another.
struct RobotPath {
  std::vector<Sighting> places;
  std::vector<Sighting> headings;  // as x, in rad and without wrapping
};

std::map<std::uint32_t, RobotPath> robot_paths(const Camera& camera, double radius) {
  const double crowded = 2 * radius + 0.015;  // m between centres
  std::map<std::uint32_t, RobotPath> paths;
  for (const VisionFrame& frame : camera.frames) {
    for (const SeenRobot& robot : frame.robots) {
      const auto is_rival = [&](const SeenRobot& other) {
        const Vec2 apart = other.position - robot.position;
        return &other != &robot && (other.id == robot.id || dot(apart, apart) < square(crowded));
      };
      if (std::ranges::any_of(frame.robots, is_rival)) continue;
      RobotPath& path = paths[robot.id];
      const double last = path.headings.empty() ? 0.0 : path.headings.back().position.x;
      path.places.push_back({frame.time, robot.position});
      path.headings.push_back({frame.time, {last + wrap_angle(robot.heading - last), 0.0}});
    }
  }
  return paths;
}

/// A short part of a robot's path.
struct Window {
  Parabola motion;
  double misfit = 0.0;  // the root of its mean squared residual
};

std::vector<Window> windows_of(Path path, double duration) {
  constexpr std::size_t fewest_sightings = 6;
  std::vector<Window> windows;
  double next = -unlimited;
  for (const Sighting& centre : path) {
    if (centre.time < next) continue;
    next = centre.time + window_step;
    const Path part = part_of(path, centre.time - duration / 2, centre.time + duration / 2);
    if (part.size() < fewest_sightings || duration_of(part) < 0.8 * duration) continue;
    const auto motion = fit_parabola(part, centre.time);
    if (!motion) continue;
    double squares = 0.0;
    for (const Sighting& seen : part)
      squares += square(distance(seen.position, motion->position_at(seen.time)));
    windows.push_back({*motion, std::sqrt(squares / static_cast<double>(part.size() - 3))});
  }
  return windows;
}

/// Drops the windows that hold a crash, a teleport or a wrong detection. Returns the usual misfit.
double keep_smooth(std::vector<Window>& windows, double allowance) {
  std::vector<double> misfits;
  misfits.reserve(windows.size());
  for (const Window& window : windows) misfits.push_back(window.misfit);
  const double usual = median(misfits);
  std::erase_if(windows, [&](const Window& one) { return one.misfit > 2 * usual + allowance; });
  return usual;
}

/// The level at which the highest readings gather. `least` is what counts as moving at all, and
/// `share` the quantile of those readings from which the search starts.
Estimate ceiling_of(std::vector<Measurement> readings, double least, double share) {
  std::erase_if(readings,
                [&](const Measurement& one) { return one.value < least + 4 * one.error; });
  std::vector<double> values;
  std::vector<double> errors;
  for (const Measurement& one : readings) {
    values.push_back(one.value);
    errors.push_back(one.error);
  }
  // Noise lifts a high quantile above a true limit. A few steps of mean shift bring it back.
  double level = quantile(values, share);
  const double noise = median(errors);
  for (int step = 0; step < 4; ++step) {
    std::vector<double> near = values;
    std::erase_if(near, [&](double value) { return std::abs(value - level) > 2.5 * noise; });
    if (!near.empty()) level = median(near);
  }

  std::vector<Measurement> peaks;  // one for each manoeuvre
  double last_time = -unlimited;
  for (const Measurement& one : readings) {
    if (one.value < 0.9 * level) continue;
    if (std::abs(one.time - last_time) > 4 * window_step) peaks.push_back(one);
    peaks.back().value = std::max(peaks.back().value, one.value);
    last_time = one.time;
  }
  Estimate ceiling = combine(peaks);
  ceiling.value = level;
  return ceiling;
}

/// The sizes of a velocity and its changes, in each window.
struct Readings {
  std::vector<Measurement> speeds;
  std::vector<Measurement> gains;
  std::vector<Measurement> losses;

  void add(const Parabola& motion, double noise) {
    constexpr double straight = 0.9;  // the cosine between acceleration and velocity
    const double speed = length(motion.velocity);
    speeds.push_back({motion.time, speed, motion.velocity_error * noise});
    const Measurement change{motion.time, length(motion.acceleration),
                             motion.acceleration_error * noise};
    // Around a standstill, a window holds both braking and speeding up.
    if (speed < change.value * 2 * window_step) return;
    const double alignment = dot(unit(motion.velocity), unit(motion.acceleration));
    if (alignment > straight) gains.push_back(change);
    if (alignment < -straight) losses.push_back(change);
  }
};

}  // namespace

RobotLimits measure_robot_limits(const Footage& footage) {
  Readings driving;
  Readings turning;
  for (const Camera& camera : footage.cameras) {
    for (const auto& [id, path] : robot_paths(camera, footage.robot_radius)) {
      std::vector<Window> windows = windows_of(path.places, 0.24);
      const double position_noise = keep_smooth(windows, 0.001) / std::sqrt(2.0);
      for (const Window& window : windows) driving.add(window.motion, position_noise);

      windows = windows_of(path.headings, 0.14);
      const double heading_noise = keep_smooth(windows, 0.015);
      for (const Window& window : windows) turning.add(window.motion, heading_noise);
    }
  }
  std::vector<Measurement> turn_changes = turning.gains;
  turn_changes.insert(turn_changes.end(), turning.losses.begin(), turning.losses.end());
  return {.speed = ceiling_of(driving.speeds, 0.1, 0.995),
          .acceleration = ceiling_of(driving.gains, 0.3, 0.95),
          .braking = ceiling_of(driving.losses, 0.3, 0.97),
          .turn_rate = ceiling_of(turning.speeds, 0.5, 0.995),
          .turn_acceleration = ceiling_of(turn_changes, 2.0, 0.95)};
}

}  // namespace omnipitch::fit
