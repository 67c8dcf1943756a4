#include "omnipitch/bridge/rehearsal/emulated_hardware.h"

#include <algorithm>
#include <utility>

#include "omnipitch/bridge/vision/detector.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double time_slack = 1e-9;  // s, for rounding

World with_cars_as_robots(World world, const Cast& cast) {
  for (const Part& part : cast.parts) {
    Body& body = world.bodies[part.id];
    if (body.kind == BodyKind::Robot) continue;
    body.kind = BodyKind::Robot;
    body.model = static_cast<std::uint32_t>(world.models.size());
    world.models.push_back(part.model);
    world.models.back().radius = body.radius;
  }
  return world;
}

/// As a person would lay the floor out: all at rest, and each car facing the way of its script.
Scene laid_out(Scene scene, const World& world, const Cast& cast) {
  const Optics optics(cast.config.camera.lens, cast.config.camera.pose);
  for (BodyId id = 0; id < world.body_count(); ++id) {
    BodyState& state = scene.bodies[id];
    const Body& body = world.bodies[id];
    if (id == world.ball) continue;
    if (body.kind == BodyKind::Obstacle) state.heading = angle_of(state.velocity);
    state.velocity = {};
    state.present =
        state.present && std::ranges::find(cast.parts, id, &Part::id) != cast.parts.end();
    if (state.present && optics.margin(above(state.position, body.height)) < body.radius) {
      throw InputError(cast.config.name + ": " + quote(body.name) + " starts at (" +
                       to_text(state.position.x) + ", " + to_text(state.position.y) +
                       "), outside the camera's view");
    }
  }
  return scene;
}

std::vector<Segment> lines_of(const Pitch& pitch) {
  const auto [x, y] = pitch.corner();
  return {{{x, y}, {-x, y}},
          {{x, -y}, {-x, -y}},
          {{x, y}, {x, -y}},
          {{-x, y}, {-x, -y}},
          {{0, y}, {0, -y}}};
}

LinkConfig wired_to(LinkConfig config, const PseudoTerminal& line) {
  config.transport = Transport::Serial;
  config.address = line.path();
  return config;
}

}  // namespace

EmulatedFloor::Robot::Robot(const RobotConfig& config, const Notes& notes)
    : link(config.target.name, wired_to(*config.link, line), notes),
      firmware(emulate_firmware(*config.link)) {}

EmulatedFloor::EmulatedFloor(const Cast& cast, const World& world, const Scene& start,
                             std::uint64_t seed, const FieldFactory& simulate, const Notes& notes)
    : cast_(cast),
      world_(with_cars_as_robots(world, cast)),
      field_(simulate(world_, laid_out(start, world, cast), seed)),
      commands_(world.bodies.size()),
      renderer_(cast.config, lines_of(world.pitch), seed) {
  const RehearsalConfig& flaws = cast.config.rehearsal;
  Random random(derive_seed(seed, "wheels"));
  for (const RobotConfig& config : cast.config.robots) {
    auto& robot =
        robots_.emplace_back(config.link ? std::make_unique<Robot>(config, notes) : nullptr);
    if (!robot) continue;
    for (double& gain : robot->wheel_gains) gain = 1.0 + random.normal(flaws.wheel_error);
    robot->delayed.resize(std::lround(flaws.motor_delay * world.tick_rate) + 1);
  }
  expose(-cast.config.camera.latency);  // the camera was running before the start
}

void EmulatedFloor::end_tick() {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    if (robots_[robot]) converse(robot);
  }
  field_->step(commands_, {});

  const auto due =
      static_cast<std::uint64_t>((now() + time_slack) * cast_.config.camera.frame_rate);
  if (std::exchange(exposures_, due) != due && !suffers(MishapKind::Stall)) expose(now());
}

const Picture* EmulatedFloor::take_picture() {
  const auto has_arrived = [&](std::size_t i) {
    return i < under_way_.size() &&
           under_way_[i].time + cast_.config.camera.latency <= now() + time_slack;
  };
  while (has_arrived(1)) under_way_.pop_front();
  if (!has_arrived(0)) return nullptr;

  renderer_.draw(under_way_.front().figures, picture_);
  picture_.time = under_way_.front().time;
  under_way_.pop_front();
  return &picture_;
}

void EmulatedFloor::send(std::size_t robot, const Order& order) {
  robots_[robot]->order = order;
  robots_[robot]->given_at = now();
}

Telemetry EmulatedFloor::telemetry(std::size_t robot) const {
  return robots_[robot] ? robots_[robot]->link.telemetry() : Telemetry{};
}

bool EmulatedFloor::place(const Placement& placement) {
  field_->place(placement);
  return true;
}

bool EmulatedFloor::suffers(MishapKind kind, const std::string& robot) const {
  return std::ranges::any_of(cast_.config.rehearsal.mishaps, [&](const Mishap& mishap) {
    return mishap.kind == kind && mishap.robot == robot && mishap.holds_at(now());
  });
}

Report EmulatedFloor::senses_of(BodyId id) {
  field_->read_onboard(id, onboard_);
  Report senses{.wheels = onboard_.wheels, .ball_sensor = onboard_.ball_sensor};
  for (std::size_t i = 0; i < std::min(onboard_.sonars.size(), max_sonars); ++i) {
    if (onboard_.sonars[i] < world_.spec_of(id).sonars[i].range)
      senses.sonars[i] = onboard_.sonars[i];
  }
  return senses;
}

void EmulatedFloor::converse(std::size_t robot) {
  Robot& self = *robots_[robot];
  const BodyId id = cast_.parts[robot].id;
  self.link.pump(self.order, self.given_at, now());

  self.heard.clear();
  self.line.read(self.heard);
  if (suffers(MishapKind::Unplug, world_.bodies[id].name)) self.heard.clear();
  self.unread.insert(self.unread.end(), self.heard.begin(), self.heard.end());
  self.answer.clear();
  self.firmware->run(self.unread, senses_of(id), now(), self.answer);
  self.line.write(self.answer);
  if (!self.answer.empty()) self.link.listen(now());

  self.delayed[truth().tick % self.delayed.size()] = self.firmware->order();
  Order order = self.delayed[(truth().tick + 1) % self.delayed.size()];
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel)
    order.wheels[wheel] *= self.wheel_gains[wheel];
  commands_[id] = {.mode = CommandMode::Wheels,
                   .wheels = order.wheels,
                   .kick_speed = order.kick_speed,
                   .kick_angle = order.kick_angle,
                   .dribbler = order.dribbler};
}

void EmulatedFloor::expose(double time) {
  const BridgeConfig& config = cast_.config;
  const Scene& scene = truth().scene;
  std::vector<Figure>& figures = under_way_.emplace_back(Exposure{.time = time}).figures;

  for (std::size_t mark = 0; mark < config.marks.size(); ++mark) {
    figures.push_back(
        {.marker = config.marks[mark].target.marker, .position = cast_.goals[mark], .height = 0.0});
  }
  for (std::size_t robot = 0; robot < cast_.parts.size(); ++robot) {
    const Target& target = config.robots[robot].target;
    const BodyId id = cast_.parts[robot].id;
    const BodyState& state = scene.bodies[id];
    const std::optional<Kicker>& kicker = world_.spec_of(id).kicker;
    if (!state.present) continue;
    figures.push_back({.marker = target.marker,
                       .position = state.position,
                       .heading = state.heading,
                       .height = target.height.value_or(world_.bodies[id].height),
                       .radius = world_.bodies[id].radius,
                       .face = kicker ? kicker->face_distance : unlimited});
    if (suffers(MishapKind::Cover, target.name)) figures.back().marker.reset();
  }
  if (world_.ball && scene.bodies[*world_.ball].present) {
    figures.push_back({.marker = config.ball->marker,
                       .position = scene.bodies[*world_.ball].position,
                       .height = scene.ball_motion.height + world_.ball_spec.radius});
  }
  add_feet(config.rehearsal, now(), figures);
}

}  // namespace omnipitch::bridge
