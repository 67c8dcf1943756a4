#include "physics/rig.h"

#include <algorithm>

#include "omnipitch/physics/simulated_field.h"

namespace omnipitch {

Rig::Rig(const Pitch& pitch, std::uint64_t seed)
    : world{.pitch = pitch, .walls = walls_of(pitch)}, seed_(seed) {}

BodyId Rig::add(const Body& body, const BodyState& state) {
  world.bodies.push_back(body);
  start_.bodies.push_back(state);
  commands.emplace_back();
  return world.body_count() - 1;
}

BodyId Rig::add_robot(const RobotSpec& spec, const BodyState& state) {
  const auto model = static_cast<std::uint32_t>(world.models.size());
  world.models.push_back(spec);
  return add({.radius = spec.radius, .height = spec.height, .model = model}, state);
}

BodyId Rig::add_ball(const Ball& ball) {
  const double radius = world.ball_spec.radius;
  start_.ball_motion = ball.motion;
  world.ball = add({.kind = BodyKind::Ball, .radius = radius, .height = 2 * radius},
                   {.position = ball.position, .velocity = ball.velocity});
  return *world.ball;
}

BodyId Rig::add_obstacle(double radius, const BodyState& state) {
  const BodyId id = add({.kind = BodyKind::Obstacle, .radius = radius}, state);
  moves_.push_back({.id = id, .position = state.position, .velocity = state.velocity});
  return id;
}

std::uint32_t Rig::add_wall(const Wall& wall) {
  world.walls.push_back(wall);
  return static_cast<std::uint32_t>(world.walls.size() - 1);
}

Field& Rig::field() {
  if (!field_) field_ = make_simulated_field(world, start_, seed_);
  return *field_;
}

void Rig::step() {
  for (ObstacleMove& move : moves_) move.position += move.velocity * world.dt();
  field().step(commands, moves_);
  history_.insert(history_.end(), now().contacts.begin(), now().contacts.end());
}

void Rig::run(double seconds, const std::function<void()>& watch) {
  for (long tick = 0; tick < std::lround(seconds * world.tick_rate); ++tick) {
    step();
    if (watch) watch();
  }
}

Onboard Rig::onboard(BodyId robot) {
  Onboard readings;
  field().read_onboard(robot, readings);
  return readings;
}

Vec2 Rig::ball_from(BodyId robot) {
  return rotated(ball().position - body(robot).position, -body(robot).heading);
}

std::vector<Contact> Rig::contacts(ContactKind kind) const {
  std::vector<Contact> found = history_;
  std::erase_if(found, [&](const Contact& contact) { return contact.kind != kind; });
  return found;
}

}  // namespace omnipitch
