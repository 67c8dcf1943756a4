#include <algorithm>

#include "omnipitch/core/math/range.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

Offset<Task> pack_task(Builder& out, const omnipitch::Task& task) {
  const Vec2 goal = pack(task.goal.value_or(omnipitch::Vec2{}));
  return CreateTask(out, task.goal ? &goal : nullptr, pack(task.target), pack(task.arrive_in),
                    task.goal_heading, task.goal_tolerance, task.heading_tolerance);
}

omnipitch::Task unpack_task(const Task& task) {
  const auto heading = task.goal_heading();
  constexpr Range tolerances{.low = 0};
  if (!Range{}.contains(heading.value_or(0.0)) || !tolerances.contains(task.goal_tolerance()) ||
      !tolerances.contains(task.heading_tolerance())) {
    malformed("a task's heading or tolerance is out of range");
  }
  return {.goal = task.goal() != nullptr ? std::optional(unpack(task.goal())) : std::nullopt,
          .target = unpack_id(task.target()),
          .arrive_in = unpack_time(task.arrive_in()),
          .goal_heading = heading,
          .goal_tolerance = task.goal_tolerance(),
          .heading_tolerance = task.heading_tolerance()};
}

WheelSpeeds unpack_wheel_speeds(const flatbuffers::Vector<double>* speeds) {
  WheelSpeeds result{};
  if (speeds == nullptr) return result;
  if (speeds->size() > max_wheels) {
    malformed(std::to_string(speeds->size()) + " wheel speeds; a robot has at most " +
              std::to_string(max_wheels));
  }
  std::copy_n(aligned(speeds).begin(), speeds->size(), result.begin());
  return result;
}

}  // namespace

Offset<Scene> pack(Builder& out, const omnipitch::Scene& scene) {
  const auto bodies = pack_structs(out, scene.bodies, [](const omnipitch::BodyState& body) {
    return BodyState(pack(body.position), pack(body.velocity), body.heading, body.omega,
                     body.present);
  });
  const omnipitch::BallMotion& ball = scene.ball_motion;
  const BallMotion motion(ball.height, ball.climb, ball.roll_speed, ball.bounced);
  return CreateScene(out, scene.time, bodies, &motion, scene.ball_unseen_for);
}

void unpack(const Scene& scene, omnipitch::Scene& into) {
  into.time = scene.time();
  into.bodies.clear();
  for (const BodyState* body : aligned(scene.bodies())) {
    into.bodies.push_back({.position = unpack(body->position()),
                           .velocity = unpack(body->velocity()),
                           .heading = body->heading(),
                           .omega = body->omega(),
                           .present = body->present()});
  }
  const BallMotion& ball = *scene.ball_motion();
  into.ball_motion = {.height = ball.height(),
                      .climb = ball.climb(),
                      .roll_speed = ball.roll_speed(),
                      .bounced = ball.bounced()};
  into.ball_unseen_for = scene.ball_unseen_for();
}

Offset<OwnBody> pack(Builder& out, const omnipitch::OwnBody& body) {
  const auto task = pack_task(out, body.task);
  const auto wheels = out.CreateVector(body.onboard.wheels.data(), body.onboard.wheels.size());
  const auto sonars = out.CreateVector(body.onboard.sonars);
  const auto readings = pack_readings(out, body.onboard);
  return CreateOwnBody(out, body.id, task, body.onboard.ball_sensor, wheels, sonars, readings);
}

void unpack(const Tables<OwnBody>& bodies, std::vector<omnipitch::OwnBody>& into) {
  into.resize(bodies.size());
  for (flatbuffers::uoffset_t i = 0; i < bodies.size(); ++i) {
    const OwnBody& body = *bodies[i];
    into[i].id = body.id();
    into[i].task = unpack_task(*body.task());
    into[i].onboard.ball_sensor = body.ball_sensor();
    into[i].onboard.wheels = unpack_wheel_speeds(body.wheels());
    const auto& sonars = aligned(body.sonars());
    into[i].onboard.sonars.assign(sonars.begin(), sonars.end());
    unpack_readings(body.readings(), into[i].onboard);
  }
}

Offset<Command> pack(Builder& out, const message::BodyCommand& order) {
  const omnipitch::Command& command = order.command;
  const Vec2 velocity = pack(command.velocity);
  Offset<flatbuffers::Vector<double>> wheels;
  if (command.wheels != WheelSpeeds{}) wheels = out.CreateVector(command.wheels.data(), max_wheels);
  return CreateCommand(out, order.body, static_cast<CommandMode>(command.mode), &velocity,
                       command.omega, wheels, command.kick_speed, command.kick_angle,
                       command.dribbler);
}

message::BodyCommand unpack(const Command& command) {
  return {.body = command.body(),
          .command = {.mode = unpack_enum<omnipitch::CommandMode>(command.mode(), "command mode"),
                      .velocity = unpack(command.velocity()),
                      .omega = command.omega(),
                      .wheels = unpack_wheel_speeds(command.wheels()),
                      .kick_speed = command.kick_speed(),
                      .kick_angle = command.kick_angle(),
                      .dribbler = command.dribbler()}};
}

Offset<Place> pack(Builder& out, const Placement& placement) {
  const omnipitch::BodyState& state = placement.state;
  const Vec2 position = pack(state.position);
  const Vec2 velocity = pack(state.velocity);
  return CreatePlace(out, placement.id, &position, &velocity, state.heading, state.omega,
                     placement.height, placement.climb, state.present, placement.rolling);
}

Placement unpack(const Place& place) {
  return {.id = place.body(),
          .state = {.position = unpack(place.position()),
                    .velocity = unpack(place.velocity()),
                    .heading = place.heading(),
                    .omega = place.omega(),
                    .present = place.present()},
          .height = place.height(),
          .climb = place.climb(),
          .rolling = place.rolling()};
}

Offset<SetGoal> pack(Builder& out, const NewGoal& change) {
  const Vec2 goal = pack(change.goal);
  return CreateSetGoal(out, change.robot, &goal);
}

NewGoal unpack(const SetGoal& change) {
  return {.robot = change.robot(), .goal = unpack(change.goal())};
}

Offset<flatbuffers::Vector<const Contact*>> pack(Builder& out,
                                                 std::span<const omnipitch::Contact> contacts) {
  return pack_structs(out, contacts, [](const omnipitch::Contact& contact) {
    return Contact(static_cast<ContactKind>(contact.kind), contact.body, contact.other,
                   contact.closing_speed);
  });
}

Offset<flatbuffers::Vector<const Vec2*>> pack(Builder& out, std::span<const omnipitch::Vec2> path) {
  return pack_structs(out, path, [](omnipitch::Vec2 point) { return pack(point); });
}

omnipitch::Contact unpack(const Contact& contact) {
  return {.kind = unpack_enum<omnipitch::ContactKind>(contact.kind(), "kind of contact"),
          .body = contact.body(),
          .other = contact.other(),
          .closing_speed = contact.closing_speed()};
}

Offset<Tables<Standing>> pack_standings(Builder& out, const Frame& frame) {
  std::vector<Offset<Standing>> standings;
  for (BodyId id = 0; id < frame.tasks.size(); ++id) {
    const omnipitch::Task& task = frame.tasks[id];
    const Progress& progress = frame.progress[id];
    if (!task.goal && !task.target && progress.collisions == 0) continue;
    standings.push_back(CreateStanding(out, id, pack_task(out, task), pack(progress.arrived_at),
                                       progress.collisions));
  }
  return out.CreateVector(standings);
}

void unpack_standings(const Tables<Standing>& standings, Frame& into) {
  const std::size_t bodies = into.snapshot.scene.bodies.size();
  into.tasks.assign(bodies, {});
  into.progress.assign(bodies, {});
  for (const Standing* standing : standings) {
    const omnipitch::Task task = unpack_task(*standing->task());
    if (std::max(standing->id(), task.target.value_or(0)) >= bodies) {
      malformed("a task names a body that the scene lacks");
    }
    into.tasks[standing->id()] = task;
    into.progress[standing->id()] = {.arrived_at = unpack_time(standing->arrived_at()),
                                     .collisions = standing->collisions()};
  }
}

}  // namespace omnipitch::wire
