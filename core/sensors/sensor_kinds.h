#pragma once

#include <span>
#include <variant>
#include <vector>

#include "omnipitch/core/math/range.h"
#include "omnipitch/core/model/neighbours.h"

// The sensors that a robot can carry. Robot files, the protocol, logs, the simulator and the bridge
// all go by this table. docs/extending.md adds a kind, step by step.

namespace omnipitch {

/// What a sensor measures: the scene around the robot that carries it.
struct SensorInput {
  const World& world;
  const Scene& scene;
  const Neighbours& neighbours;
  BodyId robot;
  std::uint64_t tick = 0;
  std::uint64_t seed = 0;  // the run's, for noise
};

/// One number of a `Sensor`. Its name is also its key in a robot file.
template <class Sensor>
struct SensorSetting {
  const char* name;
  std::variant<double Sensor::*, std::uint32_t Sensor::*> member;
  Range range;
  bool is_angle = false;  // in rad; a file gives it in degrees, as NAME_degrees

  [[nodiscard]] bool is_whole() const { return member.index() == 1; }

  [[nodiscard]] double get(const Sensor& sensor) const {
    return std::visit([&](auto field) -> double { return sensor.*field; }, member);
  }

  /// `value` is within the range.
  void set(Sensor& sensor, double value) const {
    if (is_whole()) {
      sensor.*std::get<1>(member) = static_cast<std::uint32_t>(value);
    } else {
      sensor.*std::get<0>(member) = value;
    }
  }
};

template <class Sensor>
struct SensorKind {
  const char* name;  // a robot file has one [[NAME]] table for each
  std::size_t most;  // on one robot
  std::span<const SensorSetting<Sensor>> settings;
  std::vector<Sensor> RobotSpec::* fitted;
  std::vector<double> Onboard::* readings;  // of all that are fitted, one after the other
  /// Appends what one sensor reads.
  void (*measure)(const Sensor&, const SensorInput&, std::vector<double>& readings);
};

extern const SensorKind<Sonar> sonar_kind;
extern const SensorKind<Lidar> lidar_kind;

template <class Visit>
void for_each_sensor_kind(Visit visit) {
  visit(sonar_kind);
  visit(lidar_kind);
}

/// Replaces the readings of every kind in the table.
inline void read_sensors(const SensorInput& input, Onboard& onboard) {
  const RobotSpec& spec = input.world.spec_of(input.robot);
  for_each_sensor_kind([&](const auto& kind) {
    std::vector<double>& readings = onboard.*kind.readings;
    readings.clear();
    for (const auto& sensor : spec.*kind.fitted) kind.measure(sensor, input, readings);
  });
}

}  // namespace omnipitch
