#include "omnipitch/bridge/bridge_field.h"

#include <algorithm>
#include <utility>

#include "omnipitch/bridge/contacts.h"
#include "omnipitch/bridge/script_follower.h"
#include "omnipitch/bridge/sensor_fusion.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double stopped_speed = 0.05;   // m/s, of a robot
constexpr double placement_time = 0.1;   // s until pictures show a robot where it was put
constexpr double notice_interval = 1.0;  // s between messages on one robot

bool detects_ball(const Telemetry& telemetry, double now) {
  return telemetry.ball_sensor && now - telemetry.received_at <= telemetry_timeout;
}

std::string place_text(Vec2 place) {
  const auto centimetres = [](double value) {
    return to_text(std::round(value * 100) / 100 + 0.0);
  };
  return "(" + centimetres(place.x) + ", " + centimetres(place.y) + ")";
}

}  // namespace

BridgeField::BridgeField(const World& world, const Scene& start, const RobotBindings& bindings,
                         std::shared_ptr<Hardware> hardware, std::uint64_t seed, const bool& armed,
                         Notifier notify)
    : world_(world),
      bindings_(bindings),
      hardware_(std::move(hardware)),
      seed_(seed),
      armed_(armed),
      notify_(std::move(notify)),
      tracker_(bindings.config.vision, bindings.config.targets(), &world),
      ball_(world, bindings, tracker_),
      requests_(world.bodies.size()),
      is_physical_(world.bodies.size()),
      now_{.scene = start},
      neighbours_(world, now_.scene) {
  for (std::size_t robot = 0; robot < bindings.robots.size(); ++robot) {
    const RobotBinding& binding = bindings.robots[robot];
    Track& track = tracker_.track(robot);
    track.expected_at = start.bodies[binding.id].position;
    is_physical_[binding.id] = true;
    const double delay = bindings.config.robots[robot].wiring.delay;
    robots_.push_back({.controller = DriveController(binding.model, bindings.config.safety, delay,
                                                     track, tracker_.camera_model()),
                       .watchdog = Watchdog(binding.model.wheels, delay)});
    set_benched(robot, false);
  }
  for (const BodyId id : bindings.unmarked) is_physical_[id] = true;
  if (world.ball) tracker_.track(robots_.size()).expected_at = start.bodies[*world.ball].position;
  sense();
}

void BridgeField::step(std::span<const Command> commands, std::span<const ObstacleMove> obstacles) {
  const double now = hardware_->now();
  if (hardware_->was_suspended()) {
    for (Robot& robot : robots_) robot.watchdog.hold();
    notify_("the server was suspended, so all robots stay stopped until you arm them again");
  }
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    drive(robot, command_for(robot, commands, obstacles), stop_reason_for(robot, now), now);
  }
  hardware_->end_tick();

  now_.scene.time = world_.time_at(++now_.tick);
  for (const ObstacleMove& move : obstacles) {
    now_.scene.bodies[move.id].position = move.position;
    now_.scene.bodies[move.id].velocity = move.velocity;
    if (move.present) now_.scene.bodies[move.id].present = *move.present;
  }
  sense();
}

void BridgeField::stop_all() {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot)
    drive(robot, {}, StopReason::NotArmed, hardware_->now());
  freeze_.forget_orders();
  sense();
}

void BridgeField::release_all() {
  (void)hardware_->was_suspended();  // arming came after it
  for (Robot& robot : robots_) robot.watchdog.release();
  freeze_.forget_orders();
}

void BridgeField::read_onboard(BodyId robot, Onboard& readings) const {
  const double now = hardware_->now();
  const RobotSpec& spec = world_.spec_of(robot);
  const BodyState& state = now_.scene.bodies[robot];
  const Telemetry& telemetry = robots_[*robot_of(robot)].telemetry;

  readings.ball_sensor = detects_ball(telemetry, now);
  readings.wheels = telemetry.wheels;
  if (now - telemetry.wheels_at > telemetry_timeout) {
    readings.wheels =
        Kinematics(spec.wheels)
            .rim_speeds({to_frame(state.velocity, direction(state.heading)), state.omega});
  }

  // Each sensor is worked out from what the camera shows. Real sonars then refine that.
  read_sensors({.world = world_,
                .scene = now_.scene,
                .neighbours = neighbours_,
                .robot = robot,
                .tick = now_.tick,
                .seed = seed_},
               readings);
  for (std::size_t i = 0; i < std::min(readings.sonars.size(), max_sonars); ++i) {
    readings.sonars[i] = fuse_ranges(readings.sonars[i], telemetry.sonars[i], now);
  }
}

void BridgeField::place(const Placement& placement) {
  const auto robot = robot_of(placement.id);
  if (!robot && placement.id != world_.ball) {
    now_.scene.bodies[placement.id] = sensed_.bodies[placement.id] = placement.state;
    return neighbours_.invalidate();
  }
  if (robot) set_benched(*robot, !placement.state.present);
  publish(hardware_->now());
  if (!hardware_->place(placement)) return request_placement(placement);
  if (robot) robots_[*robot].placed_at = hardware_->now();
}

std::optional<Vec2> BridgeField::mark(std::size_t index) const {
  const auto& detection = tracker_.tracks().last(bindings_.goal_robots.size())[index].detection;
  return detection ? std::optional(detection->position) : std::nullopt;
}

std::optional<std::size_t> BridgeField::robot_of(BodyId id) const {
  const auto binding = std::ranges::find(bindings_.robots, id, &RobotBinding::id);
  if (binding == bindings_.robots.end()) return std::nullopt;
  return binding - bindings_.robots.begin();
}

/// Until someone carries it off, a benched robot is in the way like any unmarked thing.
void BridgeField::set_benched(std::size_t robot, bool benched) {
  const BodyId id = bindings_.robots[robot].id;
  Track& track = tracker_.track(robot);
  track.hull_radius =
      benched ? 0.0 : std::max(track.target.marker.radius, world_.bodies[id].radius);
  robots_[robot].benched = benched;
  if (benched) now_.scene.bodies[id].present = false;
}

Command BridgeField::command_for(std::size_t robot, std::span<const Command> commands,
                                 std::span<const ObstacleMove> obstacles) const {
  const RobotBinding& binding = bindings_.robots[robot];
  const BodyState& state = now_.scene.bodies[binding.id];
  if (const auto retreat = robots_[robot].watchdog.override_at(hardware_->now())) return *retreat;
  if (world_.bodies[binding.id].kind == BodyKind::Robot) return commands[binding.id];
  if (binding.has_driver && commands[binding.id].velocity == Vec2{}) return {};

  const auto move = std::ranges::find(obstacles, binding.id, &ObstacleMove::id);
  if (move == obstacles.end()) return {};
  ObstacleMove present = *move;  // it is for the end of the tick
  present.position -= move->velocity * world_.dt();
  return follow_script(binding.model, state, present);
}

StopReason BridgeField::stop_reason_for(std::size_t robot, double now) const {
  return find_stop_reason({.is_armed = armed_,
                           .is_benched = robots_[robot].benched,
                           .is_held = robots_[robot].watchdog.is_holding(),
                           .is_picture_frozen = freeze_.is_frozen(),
                           .picture_age = now - tracker_.time(),
                           .detection_age = now - tracker_.tracks()[robot].filter.seen_at(),
                           .reply_age = now - robots_[robot].telemetry.received_at,
                           .unmarked_overflows = tracker_.unmarked().overflows()},
                          bindings_.config.vision.camera);
}

void BridgeField::drive(std::size_t robot, const Command& command, StopReason stop_reason,
                        double now) {
  if (!bindings_.config.robots[robot].link) return;
  Robot& self = robots_[robot];
  const BodyId id = bindings_.robots[robot].id;
  const Order order =
      self.controller.drive(command, now_.scene.bodies[id], stop_reason, now, world_.dt());
  hardware_->send(robot, bindings_.config.robots[robot].wiring.to_outputs(order));
  freeze_.add_order(order, now, world_.dt());
  self.watchdog.check().add_order(order.wheels, now, world_.dt());
  const bool is_judged = stop_reason == StopReason::None || stop_reason == StopReason::Unseen;
  const bool cannot_retreat =
      self.watchdog.override_at(now) && self.controller.stop_reason() != StopReason::None;
  if (!is_judged || cannot_retreat) self.watchdog.excuse();

  report_stop(robot, now);
}

void BridgeField::report_stop(std::size_t robot, double now) {
  Robot& self = robots_[robot];
  const BodyId id = bindings_.robots[robot].id;
  const StopReason stop_reason = self.controller.stop_reason();
  if (stop_reason == self.reported_reason || now - self.reported_at < notice_interval) return;
  // Neither of these is a stop: one only slows down, and the other has yet to start.
  const bool is_braking =
      stop_reason == StopReason::NearEdge && length(now_.scene.bodies[id].velocity) > stopped_speed;
  const bool was_just_placed =
      stop_reason == StopReason::Unseen && tracker_.time() < self.placed_at + placement_time;
  if (is_braking || was_just_placed) return;

  self.reported_reason = stop_reason;
  if (describe(stop_reason).empty()) return;
  self.reported_at = now;
  notify_(quote(world_.bodies[id].name).append(" is stopped: ").append(describe(stop_reason)));
}

void BridgeField::watch(std::size_t robot, double now) {
  Robot& self = robots_[robot];
  const BodyId id = bindings_.robots[robot].id;
  if (!tracker_.tracks()[robot].detection || self.benched) return;
  // A link that dies is told apart by its silence, a little later.
  if (now - self.telemetry.received_at > 2 * telemetry_timeout) return;
  if (tracker_.time() < self.placed_at + placement_time) return self.watchdog.excuse();

  switch (self.watchdog.update(count_blockers(world_, now_.scene, id, is_physical_), now)) {
    case Watchdog::Verdict::None: return;
    case Watchdog::Verdict::BacksOff:
      notify_(quote(world_.bodies[id].name) + " is pushing against something, and backs off");
      break;
    case Watchdog::Verdict::Faulty: report_fault(robot); break;
  }
  self.controller.assume_rest();
}

void BridgeField::report_fault(std::size_t robot) {
  const auto name_of = [&](std::size_t index) {
    return quote(bindings_.config.robots[index].target.name);
  };
  const Watchdog& watchdog = robots_[robot].watchdog;
  std::string cause = watchdog.cause();
  for (std::size_t other = 0; other < robots_.size(); ++other) {
    const MotionCheck& theirs = robots_[other].watchdog.check();
    if (other != robot && watchdog.check().is_obeyed_by(theirs) && !theirs.is_obeyed_by(theirs))
      cause = name_of(other) + " moves in its place; their links or their tops may be swapped";
  }
  notify_(concat(name_of(robot), " is stopped until you arm again: ", cause,
                 ". 'omnipitch nudge' checks the wiring"));
}

void BridgeField::sense() {
  const Picture* picture = hardware_->take_picture();
  const bool is_new = picture != nullptr && picture->time > tracker_.time();
  if (is_new) {
    tracker_.update(*picture);
    freeze_.add_picture(*picture);
  }

  const double now = hardware_->now();
  std::vector<BodyState>& bodies = now_.scene.bodies;
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    BodyState& state = bodies[bindings_.robots[robot].id];
    const BodyState guess = tracker_.predict(robot, now);
    state = guess.present ? guess : BodyState{.position = state.position, .heading = state.heading};
    state.present = guess.present && !robots_[robot].benched;
    robots_[robot].telemetry =
        bindings_.config.robots[robot].wiring.to_wheels(hardware_->telemetry(robot));
    if (const auto& seen = tracker_.tracks()[robot].detection; seen && is_new)
      robots_[robot].watchdog.check().add_detection(*seen, tracker_.time());
  }
  for (std::size_t disc = 0; disc < bindings_.unmarked.size(); ++disc) {
    bodies[bindings_.unmarked[disc]] = tracker_.unmarked().predict(disc, now);
  }
  ball_.locate(now_.scene, find_ball_holder(now), now);

  neighbours_.invalidate();
  now_.contacts.clear();
  infer_contacts(world_, now_.scene, now_.contacts);
  publish(now);

  if (!is_new || freeze_.repeats()) return;
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) watch(robot, now);
}

/// Agents get a guess at a hidden ball. The referee does not, so that it makes no call on a guess.
void BridgeField::publish(double now) {
  sensed_ = now_.scene;
  ball_.guess_if_hidden(sensed_, now);
}

/// The robot whose ball sensor detects the ball, or null.
const RobotBinding* BridgeField::find_ball_holder(double now) const {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    const RobotBinding& binding = bindings_.robots[robot];
    const bool can_hold = binding.model.kicker && now_.scene.bodies[binding.id].present;
    if (can_hold && detects_ball(robots_[robot].telemetry, now)) return &binding;
  }
  return nullptr;
}

void BridgeField::request_placement(const Placement& placement) {
  const std::string name = quote(world_.bodies[placement.id].name);
  const std::string request =
      placement.state.present ? "please put " + name + " at " + place_text(placement.state.position)
                              : "please take " + name + " off the floor";
  if (std::exchange(requests_[placement.id], request) != request) notify_(request);
}

}  // namespace omnipitch::bridge
