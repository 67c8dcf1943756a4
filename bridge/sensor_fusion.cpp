#include "omnipitch/bridge/sensor_fusion.h"

namespace omnipitch::bridge {
namespace {

constexpr double sonar_zone = 0.5;           // m; farther echoes may come from anywhere in the beam
constexpr double sonar_timeout = 0.25;       // s
constexpr double camera_range_noise = 0.01;  // m, mostly from predicting over the latency
constexpr double sonar_noise = 0.005;        // m, when the echo is new
constexpr double sonar_ageing = 0.3;         // m/s by which that grows
constexpr double agreement_sigmas = 3.0;

constexpr double least_visible_gap = 0.002;  // m

void add_body_contacts(const World& world, const Scene& scene, BodyId id,
                       std::vector<Contact>& contacts) {
  const BodyState& state = scene.bodies[id];
  for (BodyId other = id + 1; other < world.body_count(); ++other) {
    const BodyState& second = scene.bodies[other];
    const bool has_robot =
        world.bodies[id].kind == BodyKind::Robot || world.bodies[other].kind == BodyKind::Robot;
    if (!has_robot || !second.present || other == world.ball) continue;

    const Vec2 between = second.position - state.position;
    if (length(between) - world.bodies[id].radius - world.bodies[other].radius > least_visible_gap)
      continue;
    contacts.push_back(
        {.body = id,
         .other = other,
         .closing_speed = std::max(0.0, dot(state.velocity - second.velocity, unit(between)))});
  }
}

void add_wall_contacts(const World& world, const BodyState& state, BodyId id,
                       std::vector<Contact>& contacts) {
  for (std::uint32_t index = 0; index < world.walls.size(); ++index) {
    const Wall& wall = world.walls[index];
    if (wall.gap_to(state.position) - world.bodies[id].radius > least_visible_gap) continue;
    const Vec2 towards = unit(nearest_point(wall.line, state.position) - state.position);
    contacts.push_back({.kind = ContactKind::Wall,
                        .body = id,
                        .other = index,
                        .closing_speed = std::max(0.0, dot(state.velocity, towards))});
  }
}

}  // namespace

double fuse_ranges(double camera_range, const SonarReading& echo, double now) {
  const double age = now - echo.time;
  if (age > sonar_timeout || echo.range > sonar_zone) return camera_range;

  // Where they disagree they sense different things, and the nearer one matters.
  const double sonar_variance = square(sonar_noise) + square(sonar_ageing * age);
  const double variance = sonar_variance + square(camera_range_noise);
  const double difference = camera_range - echo.range;
  if (square(difference) > square(agreement_sigmas) * variance)
    return std::min(camera_range, echo.range);
  return echo.range + difference * sonar_variance / variance;
}

void infer_contacts(const World& world, const Scene& scene, std::vector<Contact>& contacts) {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (!scene.bodies[id].present || id == world.ball) continue;
    add_body_contacts(world, scene, id, contacts);
    if (world.bodies[id].kind == BodyKind::Robot)
      add_wall_contacts(world, scene.bodies[id], id, contacts);
  }
}

}  // namespace omnipitch::bridge
