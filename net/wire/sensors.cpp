#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

/// Sonars have fields of their own in the schema. Every other kind goes by its name.
template <class Visit>
void for_each_named_kind(Visit visit) {
  for_each_sensor_kind([&](const auto& kind) {
    if (std::string_view(kind.name) != sonar_kind.name) visit(kind);
  });
}

template <class Spec>
Offset<Sensor> pack_sensor(Builder& out, const SensorKind<Spec>& kind, const Spec& sensor) {
  const auto settings = pack_each(out, kind.settings, [&](Builder& to, const auto& setting) {
    return CreateSensorSettingDirect(to, setting.name, setting.get(sensor));
  });
  return CreateSensor(out, out.CreateString(kind.name), settings);
}

template <class Spec>
Spec unpack_sensor(const SensorKind<Spec>& kind, const Sensor& packed) {
  Spec sensor;
  for (const SensorSetting* given : *packed.settings()) {
    for (const auto& setting : kind.settings) {
      if (unpack(given->name()) != setting.name) continue;
      if (!setting.range.contains(given->value())) malformed("a sensor's setting is out of range");
      setting.set(sensor, given->value());
    }
  }
  return sensor;
}

template <class Table>
Offset<Tables<Table>> pack_unless_empty(Builder& out, const std::vector<Offset<Table>>& tables) {
  return tables.empty() ? Offset<Tables<Table>>{} : out.CreateVector(tables);
}

}  // namespace

Offset<Tables<Sensor>> pack_sensors(Builder& out, const omnipitch::RobotSpec& spec) {
  std::vector<Offset<Sensor>> sensors;
  for_each_named_kind([&](const auto& kind) {
    for (const auto& sensor : spec.*kind.fitted) sensors.push_back(pack_sensor(out, kind, sensor));
  });
  return pack_unless_empty(out, sensors);
}

void unpack_sensors(const Tables<Sensor>* sensors, omnipitch::RobotSpec& into) {
  if (sensors == nullptr) return;
  for_each_named_kind([&](const auto& kind) {
    for (const Sensor* sensor : *sensors) {
      if (unpack(sensor->kind()) != kind.name) continue;
      if ((into.*kind.fitted).size() == kind.most) malformed("a robot has too many sensors");
      (into.*kind.fitted).push_back(unpack_sensor(kind, *sensor));
    }
  });
}

Offset<Tables<Readings>> pack_readings(Builder& out, const Onboard& onboard) {
  std::vector<Offset<Readings>> readings;
  for_each_named_kind([&](const auto& kind) {
    const std::vector<double>& values = onboard.*kind.readings;
    if (!values.empty()) readings.push_back(CreateReadingsDirect(out, kind.name, &values));
  });
  return pack_unless_empty(out, readings);
}

void unpack_readings(const Tables<Readings>* readings, Onboard& into) {
  for_each_named_kind([&](const auto& kind) {
    (into.*kind.readings).clear();
    if (readings == nullptr) return;
    for (const Readings* packed : *readings) {
      if (unpack(packed->kind()) != kind.name) continue;
      const auto& values = aligned(packed->values());
      (into.*kind.readings).assign(values.begin(), values.end());
    }
  });
}

}  // namespace omnipitch::wire
