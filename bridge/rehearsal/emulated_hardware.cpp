#include "omnipitch/bridge/rehearsal/emulated_hardware.h"

#include <algorithm>
#include <utility>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double time_slack = 1e-9;  // s, for rounding

World with_cars_as_robots(World world, const RobotBindings& bindings) {
  for (const RobotBinding& binding : bindings.robots) {
    Body& body = world.bodies[binding.id];
    if (body.kind == BodyKind::Robot) continue;
    body.kind = BodyKind::Robot;
    body.model = static_cast<std::uint32_t>(world.models.size());
    world.models.push_back(binding.model);
    world.models.back().radius = body.radius;
    world.models.back().footprint.clear();  // the scenario's obstacle is round
  }
  return world;
}

/// As a person would lay the floor out: all at rest, and each car facing the way of its script.
Scene initial_scene(Scene scene, const World& world, const RobotBindings& bindings) {
  const CameraModel camera_model = bindings.config.true_camera();
  for (BodyId id = 0; id < world.body_count(); ++id) {
    BodyState& state = scene.bodies[id];
    const Body& body = world.bodies[id];
    if (id == world.ball) continue;
    if (body.kind == BodyKind::Obstacle) state.heading = angle_of(state.velocity);
    state.velocity = {};
    state.present = state.present && std::ranges::find(bindings.robots, id, &RobotBinding::id) !=
                                         bindings.robots.end();
    if (state.present && camera_model.margin(above(state.position, body.height)) < body.radius) {
      throw InputError(bindings.config.name + ": " + quote(body.name) + " starts at (" +
                       to_text(state.position.x) + ", " + to_text(state.position.y) +
                       "), outside the camera's view");
    }
  }
  return scene;
}

std::vector<Segment> lines_of(const World& world) {
  if (world.map) return {};
  const auto [x, y] = world.pitch.corner();
  return {{{x, y}, {-x, y}},
          {{x, -y}, {-x, -y}},
          {{x, y}, {x, -y}},
          {{-x, y}, {-x, -y}},
          {{0, y}, {0, -y}}};
}

LinkConfig wired_to(LinkConfig config, const PseudoTerminal& line) {
  config.port.transport = Transport::Serial;
  config.port.address = line.path();
  return config;
}

}  // namespace

EmulatedHardware::Robot::Robot(const RobotConfig& config, const Notifier& notify)
    : link(config.target.name, wired_to(*config.link, line), notify),
      firmware(config.link->protocol.make_emulator()) {}

EmulatedHardware::EmulatedHardware(const RobotBindings& bindings, const World& world,
                                   const Scene& start, std::uint64_t seed,
                                   const FieldFactory& simulate, const Notifier& notify)
    : bindings_(bindings),
      world_(with_cars_as_robots(world, bindings)),
      field_(simulate(world_, initial_scene(start, world, bindings), seed)),
      commands_(world.bodies.size()),
      renderer_(bindings.config, lines_of(world), seed) {
  if (world.map) renderer_.paint_map(*world.map);
  const RehearsalConfig& rehearsal = bindings.config.rehearsal;
  Random random(derive_seed(seed, "wheels"));
  for (const RobotConfig& config : bindings.config.robots) {
    auto& robot =
        robots_.emplace_back(config.link ? std::make_unique<Robot>(config, notify) : nullptr);
    if (!robot) continue;
    for (double& gain : robot->wheel_gains) gain = 1.0 + random.normal(rehearsal.wheel_error);
    robot->delayed.resize(std::lround(rehearsal.motor_delay * world.tick_rate) + 1);
  }
  expose(-bindings.config.vision.camera.latency);  // the camera was running before the start
}

void EmulatedHardware::end_tick() {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    if (robots_[robot]) exchange_messages(robot);
  }
  field_->step(commands_, {});

  const auto due =
      static_cast<std::uint64_t>((now() + time_slack) * bindings_.config.vision.camera.frame_rate);
  if (std::exchange(exposures_, due) != due && !has_mishap(MishapKind::Stall)) expose(now());
}

const Picture* EmulatedHardware::take_picture() {
  const auto has_arrived = [&](std::size_t i) {
    return i < in_transit_.size() &&
           in_transit_[i].time + bindings_.config.vision.camera.latency <= now() + time_slack;
  };
  while (has_arrived(1)) in_transit_.pop_front();
  if (!has_arrived(0)) return nullptr;

  if (!has_mishap(MishapKind::Freeze) || picture_.rgb.empty())
    renderer_.draw(in_transit_.front().bodies, picture_);
  picture_.time = in_transit_.front().time;
  in_transit_.pop_front();
  return &picture_;
}

void EmulatedHardware::send(std::size_t robot, const Order& order) {
  robots_[robot]->order = order;
  robots_[robot]->given_at = now();
}

Telemetry EmulatedHardware::telemetry(std::size_t robot) const {
  return robots_[robot] ? robots_[robot]->link.telemetry() : Telemetry{};
}

bool EmulatedHardware::place(const Placement& placement) {
  field_->place(placement);
  return true;
}

bool EmulatedHardware::has_mishap(MishapKind kind, const std::string& robot) const {
  return std::ranges::any_of(bindings_.config.rehearsal.mishaps, [&](const Mishap& mishap) {
    return mishap.kind == kind && mishap.robot == robot && mishap.holds_at(now());
  });
}

std::size_t EmulatedHardware::reached_by_link_of(std::size_t robot) const {
  const std::vector<RobotConfig>& robots = bindings_.config.robots;
  const std::string& name = robots[robot].target.name;
  for (const Mishap& mishap : bindings_.config.rehearsal.mishaps) {
    if (mishap.kind != MishapKind::Cross || !mishap.holds_at(now())) continue;
    if (mishap.robot != name && mishap.other != name) continue;
    for (std::size_t other = 0; other < robots.size(); ++other) {
      if (robots[other].target.name == (mishap.robot == name ? mishap.other : mishap.robot))
        return other;
    }
  }
  return robot;
}

WheelSpeeds EmulatedHardware::miswired(WheelSpeeds speeds, BodyId id) const {
  for (const Mishap& mishap : bindings_.config.rehearsal.mishaps) {
    if (mishap.robot != world_.bodies[id].name || !mishap.holds_at(now())) continue;
    if (mishap.kind == MishapKind::Swap) std::swap(speeds[0], speeds[1]);
    for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
      if (mishap.wheel.value_or(wheel) != wheel) continue;
      if (mishap.kind == MishapKind::Reverse) speeds[wheel] *= -1;
      if (mishap.kind == MishapKind::Lift) speeds[wheel] = 0.0;
    }
  }
  return speeds;
}

SensorReport EmulatedHardware::read_sensors_of(BodyId id) {
  field_->read_onboard(id, onboard_);
  SensorReport sensors{.wheels = miswired(onboard_.wheels, id),
                       .ball_sensor = onboard_.ball_sensor};
  for (std::size_t i = 0; i < std::min(onboard_.sonars.size(), max_sonars); ++i) {
    if (onboard_.sonars[i] < world_.spec_of(id).sonars[i].range)
      sensors.sonars[i] = onboard_.sonars[i];
  }
  return sensors;
}

void EmulatedHardware::exchange_messages(std::size_t robot) {
  Robot& self = *robots_[robot];
  const BodyId id = bindings_.robots[reached_by_link_of(robot)].id;
  self.link.update(self.order, self.given_at, now());

  self.received.clear();
  self.line.read(self.received);
  if (has_mishap(MishapKind::Unplug, world_.bodies[id].name)) self.received.clear();
  self.unread.insert(self.unread.end(), self.received.begin(), self.received.end());
  self.answer.clear();
  self.firmware->run(self.unread, read_sensors_of(id), now(), self.answer);
  self.line.write(self.answer);
  if (!self.answer.empty()) self.link.receive(now());

  self.delayed[truth().tick % self.delayed.size()] = self.firmware->order();
  Order order = self.delayed[(truth().tick + 1) % self.delayed.size()];
  const RehearsalConfig& rehearsal = bindings_.config.rehearsal;
  order.wheels = miswired(order.wheels, id);
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    double& speed = order.wheels[wheel];
    speed = std::copysign(std::max(std::abs(speed) - rehearsal.dead_band, 0.0), speed);
    speed *= self.wheel_gains[wheel] * rehearsal.speed_scale;
  }
  commands_[id] = {.mode = CommandMode::Wheels,
                   .wheels = order.wheels,
                   .kick_speed = order.kick_speed,
                   .kick_angle = order.kick_angle,
                   .dribbler = order.dribbler};
}

void EmulatedHardware::expose(double time) {
  const BridgeConfig& config = bindings_.config;
  const Scene& scene = truth().scene;
  std::vector<RenderBody>& bodies = in_transit_.emplace_back(Exposure{.time = time}).bodies;

  for (std::size_t mark = 0; mark < config.marks.size(); ++mark) {
    bodies.push_back({.marker = config.marks[mark].target.marker,
                      .position = bindings_.goals[mark],
                      .height = 0.0});
  }
  for (std::size_t robot = 0; robot < bindings_.robots.size(); ++robot) {
    const Target& target = config.robots[robot].target;
    const BodyId id = bindings_.robots[robot].id;
    const BodyState& state = scene.bodies[id];
    const std::optional<Kicker>& kicker = world_.spec_of(id).kicker;
    if (!state.present) continue;
    bodies.push_back({.marker = target.marker,
                      .position = state.position,
                      .heading = state.heading,
                      .height = target.height.value_or(world_.bodies[id].height),
                      .radius = world_.bodies[id].radius,
                      .face = kicker ? kicker->face_distance : unlimited,
                      .footprint = world_.spec_of(id).footprint});
    if (has_mishap(MishapKind::Cover, target.name)) bodies.back().marker.reset();
  }
  if (world_.ball && scene.bodies[*world_.ball].present) {
    bodies.push_back({.marker = config.ball->marker,
                      .position = scene.bodies[*world_.ball].position,
                      .height = scene.ball_motion.height + world_.ball_spec.radius});
  }
  add_mishap_bodies(config, now(), bodies);
}

}  // namespace omnipitch::bridge
