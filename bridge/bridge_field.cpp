#include "omnipitch/bridge/bridge_field.h"

#include <algorithm>
#include <utility>

#include "omnipitch/bridge/links/link.h"
#include "omnipitch/bridge/sensor_fusion.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

/// From the last exposure that showed a robot to its stop, in s. With a tick on top it is under
/// 0.2.
constexpr double blind_time = 0.17;
constexpr double fewest_frames_missed = 2.0;  // however slow the camera is
constexpr double oldest_report = 0.15;        // s
constexpr double resting_ball = 0.04;         // m/s; less is the tracker's noise
constexpr double note_gap = 1.0;              // s between notes on one robot

std::string place_text(Vec2 place) {
  const auto centimetres = [](double value) {
    return to_text(std::round(value * 100) / 100 + 0.0);
  };
  return "(" + centimetres(place.x) + ", " + centimetres(place.y) + ")";
}

}  // namespace

BridgeField::BridgeField(const World& world, const Scene& start, const Cast& cast,
                         std::shared_ptr<Floor> floor, const bool& armed, Notes notes)
    : world_(world),
      cast_(cast),
      floor_(std::move(floor)),
      armed_(armed),
      notes_(std::move(notes)),
      tracker_(cast.config, cast.config.targets(),
               {.walls = world.walls, .corner = world.pitch.outer_corner()}),
      requests_(world.bodies.size()),
      now_{.scene = start},
      neighbours_(world, now_.scene) {
  for (std::size_t robot = 0; robot < cast.parts.size(); ++robot) {
    const Part& part = cast.parts[robot];
    Track& track = tracker_.track(robot);
    track.expected_at = start.bodies[part.id].position;
    robots_.push_back({.driver = Driver(part.model, cast.config.safety, track, tracker_.optics())});
    set_benched(robot, false);
  }
  look();
}

void BridgeField::step(std::span<const Command> commands, std::span<const ObstacleMove> obstacles) {
  const double now = floor_->now();
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    drive(robot, command_for(robot, commands, obstacles), halt_for(robot, now), now);
  }
  floor_->end_tick();

  now_.scene.time = world_.time_at(++now_.tick);
  for (const ObstacleMove& move : obstacles) {
    now_.scene.bodies[move.id].position = move.position;
    now_.scene.bodies[move.id].velocity = move.velocity;
  }
  look();
}

void BridgeField::stand_still() {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot)
    drive(robot, {}, Halt::NotArmed, floor_->now());
  look();
}

void BridgeField::read_onboard(BodyId robot, Onboard& readings) const {
  const double now = floor_->now();
  const RobotSpec& spec = world_.spec_of(robot);
  const BodyState& state = now_.scene.bodies[robot];
  const Telemetry& telemetry = robots_[*robot_of(robot)].telemetry;

  readings.ball_sensor = telemetry.ball_sensor && now - telemetry.heard_at <= oldest_report;
  readings.wheels = telemetry.wheels;
  if (now - telemetry.wheels_at > oldest_report) {
    readings.wheels =
        Kinematics(spec.wheels)
            .rim_speeds({to_frame(state.velocity, direction(state.heading)), state.omega});
  }

  // Each sensor is worked out from what the camera shows. Real sonars then add what they hear.
  read_sensors({world_, now_.scene, neighbours_, robot}, readings);
  for (std::size_t i = 0; i < std::min(readings.sonars.size(), max_sonars); ++i) {
    readings.sonars[i] = fuse_ranges(readings.sonars[i], telemetry.sonars[i], now);
  }
}

void BridgeField::place(const Placement& placement) {
  const auto robot = robot_of(placement.id);
  if (!robot && placement.id != world_.ball) {
    now_.scene.bodies[placement.id] = placement.state;
    return neighbours_.invalidate();
  }
  if (robot) set_benched(*robot, !placement.state.present);
  if (!floor_->place(placement)) ask_for(placement);
}

std::optional<Vec2> BridgeField::mark(std::size_t index) const {
  const auto& sighting = tracker_.tracks().last(cast_.marked.size())[index].sighting;
  return sighting ? std::optional(sighting->position) : std::nullopt;
}

std::optional<std::size_t> BridgeField::robot_of(BodyId id) const {
  const auto part = std::ranges::find(cast_.parts, id, &Part::id);
  if (part == cast_.parts.end()) return std::nullopt;
  return part - cast_.parts.begin();
}

/// Until someone carries it off, a benched robot is in the way like any unmarked thing.
void BridgeField::set_benched(std::size_t robot, bool benched) {
  const BodyId id = cast_.parts[robot].id;
  Track& track = tracker_.track(robot);
  track.hull_radius =
      benched ? 0.0 : std::max(radius_of(track.target.marker), world_.bodies[id].radius);
  robots_[robot].benched = benched;
  if (benched) now_.scene.bodies[id].present = false;
}

Command BridgeField::command_for(std::size_t robot, std::span<const Command> commands,
                                 std::span<const ObstacleMove> obstacles) const {
  const Part& part = cast_.parts[robot];
  const BodyState& state = now_.scene.bodies[part.id];
  if (world_.bodies[part.id].kind == BodyKind::Robot) return commands[part.id];
  if (part.has_driver && commands[part.id].velocity == Vec2{}) return {};

  const auto move = std::ranges::find(obstacles, part.id, &ObstacleMove::id);
  if (move == obstacles.end()) return {};
  ObstacleMove present = *move;  // it is for the end of the tick
  present.position -= move->velocity * world_.dt();
  return follow_script(part.model, state, present);
}

Halt BridgeField::halt_for(std::size_t robot, double now) const {
  const CameraConfig& camera = cast_.config.camera;
  const double patience =
      std::max(blind_time, camera.latency + fewest_frames_missed / camera.frame_rate);
  if (!armed_) return Halt::NotArmed;
  if (robots_[robot].benched) return Halt::Benched;
  if (now - tracker_.time() > patience) return Halt::Stalled;
  if (now - tracker_.tracks()[robot].motion.seen_at() > patience) return Halt::Unseen;
  if (now - robots_[robot].telemetry.heard_at > longest_silence) return Halt::Silent;
  return tracker_.unmarked().overflows() ? Halt::Crowded : Halt::None;
}

void BridgeField::drive(std::size_t robot, const Command& command, Halt halt, double now) {
  if (!cast_.config.robots[robot].link) return;
  Robot& self = robots_[robot];
  const BodyId id = cast_.parts[robot].id;
  floor_->send(robot, self.driver.drive(command, now_.scene.bodies[id], halt, now, world_.dt()));

  halt = self.driver.halt();
  if (halt == self.told || now - self.told_at < note_gap) return;
  self.told = halt;
  if (describe(halt).empty()) return;
  self.told_at = now;
  notes_(quote(world_.bodies[id].name).append(" is stopped: ").append(describe(halt)));
}

void BridgeField::look() {
  if (const Picture* picture = floor_->take_picture()) tracker_.update(*picture);

  const double now = floor_->now();
  std::vector<BodyState>& bodies = now_.scene.bodies;
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    BodyState& state = bodies[cast_.parts[robot].id];
    const BodyState guess = tracker_.predict(robot, now);
    state = guess.present ? guess : BodyState{.position = state.position, .heading = state.heading};
    state.present = guess.present && !robots_[robot].benched;
    robots_[robot].telemetry = floor_->telemetry(robot);
  }
  for (std::size_t disc = 0; disc < cast_.unmarked.size(); ++disc) {
    bodies[cast_.unmarked[disc]] = tracker_.unmarked().predict(disc, now);
  }
  if (world_.ball) locate_ball(now);

  neighbours_.invalidate();
  now_.contacts.clear();
  infer_contacts(world_, now_.scene, now_.contacts);
}

/// A robot hides a ball that it holds from the camera, but its ball sensor knows, and sooner.
std::optional<BodyState> BridgeField::held_ball(double now) const {
  for (std::size_t robot = 0; robot < robots_.size(); ++robot) {
    const Telemetry& telemetry = robots_[robot].telemetry;
    const std::optional<Kicker>& kicker = cast_.parts[robot].model.kicker;
    const BodyState& holder = now_.scene.bodies[cast_.parts[robot].id];
    const bool holds = telemetry.ball_sensor && now - telemetry.heard_at <= oldest_report;
    if (!holds || !kicker || !holder.present) continue;

    const Vec2 offset =
        direction(holder.heading) * (kicker->face_distance + world_.ball_spec.radius);
    return BodyState{.position = holder.position + offset,
                     .velocity = holder.velocity + left_of(offset) * holder.omega};
  }
  return std::nullopt;
}

void BridgeField::locate_ball(double now) {
  BodyState& ball = now_.scene.bodies[*world_.ball];
  const double seen_at = tracker_.tracks()[robots_.size()].motion.seen_at();
  if (const auto held = held_ball(now)) {
    ball = *held;
    held_at_ = now;
  } else if (seen_at > held_at_ || now - held_at_ > oldest_report) {
    // Until then the pictures are older than the last that the sensor knew, so that stands.
    const BodyState guess = tracker_.predict(robots_.size(), now);
    ball = guess.present ? guess : BodyState{.position = ball.position, .present = false};
    if (length(ball.velocity) < resting_ball) ball.velocity = {};
  }
  now_.scene.ball_motion = {.roll_speed = length(ball.velocity)};
}

void BridgeField::ask_for(const Placement& placement) {
  const std::string name = quote(world_.bodies[placement.id].name);
  const std::string request =
      placement.state.present ? "please put " + name + " at " + place_text(placement.state.position)
                              : "please take " + name + " off the floor";
  if (std::exchange(requests_[placement.id], request) != request) notes_(request);
}

}  // namespace omnipitch::bridge
