#include "omnipitch/net/ssl/requests.h"

#include <algorithm>

#include <legacy.pb.h>

#include "omnipitch/core/dynamics/kinematics.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/ssl/protobuf.h"
#include "omnipitch/net/ssl/settings.h"

namespace omnipitch::ssl {
namespace {

constexpr double longest_sync_step = 60.0;  // s
constexpr std::size_t most_problems = 20;   // in one reply, which must fit a datagram

std::optional<double> if_given(bool is_given, double value) {
  return is_given ? std::optional(decimal(value)) : std::nullopt;
}

Problem unreadable(Bytes bytes, const std::string& type) {
  return {"UNREADABLE", "these " + std::to_string(bytes.size()) + " bytes are no valid " + type};
}

void add_teleport(const Teleport& teleport, std::vector<Teleport>& into, Problems& problems) {
  for (const auto& value : {teleport.x, teleport.y, teleport.z, teleport.heading, teleport.vx,
                            teleport.vy, teleport.vz, teleport.omega}) {
    if (!value || std::isfinite(*value)) continue;
    problems.push_back({"INVALID_VALUE", "a teleport has a number that is not finite"});
    return;
  }
  into.push_back(teleport);
}

Teleport read_ball_teleport(const pb::TeleportBall& ball, BodyId id) {
  return {.body = id,
          .x = if_given(ball.has_x(), ball.x()),
          .y = if_given(ball.has_y(), ball.y()),
          .z = if_given(ball.has_z(), ball.z()),
          .vx = if_given(ball.has_vx(), ball.vx()),
          .vy = if_given(ball.has_vy(), ball.vy()),
          .vz = if_given(ball.has_vz(), ball.vz()),
          .safely = ball.safely(),
          .roll = ball.roll(),
          .by_force = ball.by_force()};
}

Teleport read_robot_teleport(const pb::TeleportRobot& robot, BodyId id) {
  return {.body = id,
          .x = if_given(robot.has_x(), robot.x()),
          .y = if_given(robot.has_y(), robot.y()),
          .heading = if_given(robot.has_orientation(), robot.orientation()),
          .vx = if_given(robot.has_vx(), robot.vx()),
          .vy = if_given(robot.has_vy(), robot.vy()),
          .omega = if_given(robot.has_omega(), robot.omega()),
          .present = robot.has_present() ? std::optional(robot.present()) : std::nullopt,
          .by_force = robot.by_force()};
}

ControlRequest read_simulator_command(const pb::SimulatorCommand& command, const World& world,
                                      const Realism& realism) {
  ControlRequest request;
  if (command.has_config()) read_settings(command.config(), world, realism, request);

  const pb::SimulatorControl& control = command.control();
  for (const pb::TeleportRobot& robot : control.robots()) {
    const auto id =
        find_named(world, from_league(robot.robot().team()), robot.robot().id(), request.problems);
    if (id) add_teleport(read_robot_teleport(robot, *id), request.teleports, request.problems);
  }
  // After the robots, so that a safe teleport makes room among them as they now stand.
  if (control.has_ball() && world.ball) {
    add_teleport(read_ball_teleport(control.ball(), *world.ball), request.teleports,
                 request.problems);
  }
  if (control.speed() >= 0.0F) {
    request.speed = if_given(control.has_speed(), control.speed());
  } else {
    request.problems.push_back({"INVALID_VALUE", "expected a simulation_speed of 0 or more"});
  }
  return request;
}

void add_command(const message::BodyCommand& order, TeamRequest& into) {
  if (const auto fault = find_fault(order.command)) {
    into.problems.push_back({"INVALID_VALUE", *fault});
  } else {
    into.commands.push_back(order);
  }
}

Command read_move(const pb::RobotCommand::Move& move) {
  if (move.has_wheels()) {
    const auto& wheels = move.wheels();
    return {.mode = CommandMode::Wheels,
            .wheels = {wheels.front_right(), wheels.back_right(), wheels.back_left(),
                       wheels.front_left()}};
  }
  const auto& velocity = move.has_global() ? move.global() : move.local();
  return {.mode = move.has_global() ? CommandMode::Global : CommandMode::Local,
          .velocity = {velocity.first(), velocity.second()},
          .omega = velocity.omega()};
}

TeamRequest read_robot_control(const pb::RobotControl& control, const World& world, Team team) {
  TeamRequest request{.team = team};
  for (const pb::RobotCommand& given : control.commands()) {
    const auto id = find_named(world, team, given.id(), request.problems);
    if (!id) continue;
    if (given.move().has_wheels() && world.spec_of(*id).wheel_count() != max_wheels) {
      request.problems.push_back(
          {"VELOCITY_TYPE", "wheel velocities need a model with four wheels"});
      continue;
    }
    Command command = read_move(given.move());
    command.kick_speed = std::max<double>(given.kick_speed(), 0.0);
    command.kick_angle = std::clamp(given.kick_angle() * degree, 0.0, pi / 2);
    command.dribbler = given.dribbler_speed() > 0.0F ? 1.0 : 0.0;
    add_command({.body = *id, .command = command}, request);
  }
  return request;
}

/// What those wheel speeds do to grSim's own robot.
Twist legacy_wheel_twist(const pb::LegacyCommands::Robot& robot) {
  constexpr double wheel_radius = 0.027;  // m
  static const Kinematics kinematics(
      Wheels{.angles = {60 * degree, 135 * degree, 225 * degree, 300 * degree}, .distance = 0.09});
  return kinematics.twist_of({robot.front_left() * wheel_radius, robot.back_left() * wheel_radius,
                              robot.back_right() * wheel_radius,
                              robot.front_right() * wheel_radius});
}

Command read_legacy_command(const pb::LegacyCommands::Robot& robot) {
  const Twist twist = robot.by_wheels() ? legacy_wheel_twist(robot)
                                        : Twist{{robot.forward(), robot.left()}, robot.omega()};
  const Vec2 kick{std::max(robot.kick_forward(), 0.0F), std::max(robot.kick_up(), 0.0F)};
  return {.mode = CommandMode::Local,
          .velocity = twist.linear,
          .omega = twist.angular,
          .kick_speed = length(kick),
          .kick_angle = std::clamp(angle_of(kick), 0.0, pi / 2),
          .dribbler = robot.dribbler() ? 1.0 : 0.0};
}

std::vector<Teleport> read_replacement(const pb::LegacyReplacement& replacement,
                                       const World& world) {
  std::vector<Teleport> teleports;
  Problems unheard;
  for (const auto& robot : replacement.robots()) {
    const auto id = find_player(world, robot.is_yellow() ? Team::Yellow : Team::Blue, robot.id());
    if (!id) continue;
    add_teleport({.body = *id,
                  .x = robot.x(),
                  .y = robot.y(),
                  .heading = robot.heading() * degree,
                  .vx = 0.0,
                  .vy = 0.0,
                  .omega = 0.0,
                  .present = robot.present()},
                 teleports, unheard);
  }
  if (replacement.has_ball() && world.ball) {
    const auto& ball = replacement.ball();
    add_teleport({.body = *world.ball,
                  .x = if_given(ball.has_x(), ball.x()),
                  .y = if_given(ball.has_y(), ball.y()),
                  .z = 0.0,
                  .vx = if_given(ball.has_vx(), ball.vx()),
                  .vy = if_given(ball.has_vy(), ball.vy()),
                  .vz = 0.0},
                 teleports, unheard);
  }
  return teleports;
}

template <class Reply>
void add_problems(const Problems& problems, Reply& reply) {
  for (const Problem& problem :
       std::span(problems).first(std::min(problems.size(), most_problems))) {
    pb::Problem* error = reply.add_errors();
    error->set_code(problem.code);
    error->set_message(problem.message);
  }
}

void fill_team_reply(const Problems& problems, std::span<const Feedback> feedback,
                     pb::RobotControlResponse& reply) {
  add_problems(problems, reply);
  for (const Feedback& robot : feedback) {
    auto* entry = reply.add_feedback();
    entry->set_id(robot.number);
    entry->set_has_ball(robot.has_ball);
  }
}

}  // namespace

ControlRequest read_control(Bytes bytes, const World& world, const Realism& realism) {
  pb::SimulatorCommand command;
  if (!parse(bytes, command)) return {.problems = {unreadable(bytes, "SimulatorCommand")}};
  return read_simulator_command(command, world, realism);
}

TeamRequest read_team(Bytes bytes, const World& world, Team team) {
  pb::RobotControl control;
  if (!parse(bytes, control))
    return {.team = team, .problems = {unreadable(bytes, "RobotControl")}};
  return read_robot_control(control, world, team);
}

SyncRequest read_sync(Bytes bytes, const World& world, const Realism& realism, Team team) {
  pb::SyncRequest given;
  if (!parse(bytes, given)) {
    return {.robots = {.team = team, .problems = {unreadable(bytes, "SimulationSyncRequest")}}};
  }
  SyncRequest request{.robots = read_robot_control(given.robots(), world, team)};
  if (given.has_command())
    request.control = read_simulator_command(given.command(), world, realism);
  if (given.step() >= 0.0F && given.step() <= longest_sync_step) {
    request.step = given.step();
  } else {
    request.robots.problems.push_back(
        {"INVALID_VALUE", "expected a sim_step from 0 to " + to_text(longest_sync_step)});
  }
  return request;
}

LegacyRequest read_legacy(Bytes bytes, const World& world) {
  pb::LegacyPacket packet;
  if (!parse(bytes, packet)) return {};

  LegacyRequest request{.teleports = read_replacement(packet.replacement(), world)};
  if (!packet.has_commands()) return request;
  request.robots.team = packet.commands().is_yellow() ? Team::Yellow : Team::Blue;
  for (const auto& robot : packet.commands().robots()) {
    const auto id = find_player(world, request.robots.team, robot.id());
    if (id) add_command({.body = *id, .command = read_legacy_command(robot)}, request.robots);
  }
  return request;
}

std::string control_reply(const Problems& problems) {
  pb::SimulatorResponse reply;
  add_problems(problems, reply);
  return reply.SerializeAsString();
}

std::string team_reply(const Problems& problems, std::span<const Feedback> feedback) {
  pb::RobotControlResponse reply;
  fill_team_reply(problems, feedback, reply);
  return reply.SerializeAsString();
}

std::string sync_reply(const Problems& problems, std::span<const Feedback> feedback,
                       std::span<const std::string> vision) {
  pb::SyncResponse reply;
  fill_team_reply(problems, feedback, *reply.mutable_robots());
  for (const std::string& bytes : vision) {
    pb::VisionPacket packet;
    if (parse(bytes_of(bytes), packet)) reply.add_detections()->Swap(packet.mutable_detection());
  }
  return reply.SerializeAsString();
}

std::string legacy_status(std::span<const Feedback> feedback) {
  pb::LegacyStatus status;
  for (const Feedback& robot : feedback) {
    auto* entry = status.add_robots();
    entry->set_id(static_cast<std::int32_t>(robot.number));
    entry->set_has_ball(robot.has_ball);
    entry->set_flat_kick(robot.kicked);
    entry->set_chip_kick(robot.chipped);
  }
  return status.SerializeAsString();
}

}  // namespace omnipitch::ssl
