#include "omnipitch/server/league/simulated_radio.h"

#include <utility>

#include "omnipitch/core/model/mirror.h"
#include "omnipitch/server/session/client_commands.h"

namespace omnipitch {
namespace {

constexpr double kick_report_time = 10.0 / 60;  // s for which the legacy status tells of a kick
constexpr double least_chip_climb = 0.5;        // m/s
constexpr std::size_t most_in_flight = 10'000;

}  // namespace

void SimulatedRadio::transmit(std::span<const message::BodyCommand> commands,
                              const Realism& realism, double time) {
  const double arrives = time + realism.command_delay;
  for (const message::BodyCommand& command : commands) {
    if (random_.chance(realism.command_loss)) continue;
    if (in_flight_.size() == most_in_flight) in_flight_.pop_front();
    in_flight_.push_back(
        {.command = command, .arrives = arrives, .expires = arrives + command_lifetime});
  }
}

void SimulatedRadio::extend_lifetimes(double step) {
  for (Packet& packet : in_flight_)
    packet.expires = std::max(packet.expires, packet.arrives + step);
}

void SimulatedRadio::command(Simulation& simulation, const LeagueFrame& frame) {
  const World& world = simulation.world();
  const double mid_tick = simulation.snapshot().scene.time + world.dt() / 2;
  for (; !in_flight_.empty() && in_flight_.front().arrives <= mid_tick; in_flight_.pop_front()) {
    robots_[world.bodies[in_flight_.front().command.body].number].packet = in_flight_.front();
  }

  const std::span<Command> commands = simulation.commands(seat_);
  for (std::size_t number = 0; number < commands.size(); ++number) {
    const Packet& packet = robots_[number].packet;
    const Command& given = packet.command.command;
    commands[number] = frame.is_flipped ? mirrored(given) : given;
    if (packet.expires < mid_tick) commands[number] = {};
  }
}

void SimulatedRadio::update(const Simulation& simulation) {
  const Snapshot& now = simulation.snapshot();
  const Seat& seat = simulation.scenario().seats[seat_].seat;
  for (const Contact& contact : now.contacts) {
    if (contact.kind != ContactKind::Kick || !seat.owns(contact.body)) continue;
    Robot& robot = robots_[contact.body - seat.first];
    robot.kicked_at = now.scene.time;
    robot.chipped = now.scene.ball_motion.climb > least_chip_climb;
  }
}

void SimulatedRadio::restart_run() {
  in_flight_.clear();
  robots_.fill({});
}

std::vector<ssl::Feedback> SimulatedRadio::feedback(std::span<const message::BodyCommand> commands,
                                                    Simulation& simulation, double loss) {
  const Observation seen = simulation.observe(seat_);
  std::array<bool, ssl::squad_size> has_answered{};
  std::vector<ssl::Feedback> answers;
  for (const message::BodyCommand& command : commands) {
    const std::uint32_t number = seen.world.bodies[command.body].number;
    if (!simulation.snapshot().scene.bodies[command.body].present) continue;
    if (std::exchange(has_answered[number], true) || random_.chance(loss)) continue;

    const Robot& robot = robots_[number];
    const bool has_kicked = seen.time - robot.kicked_at < kick_report_time;
    answers.push_back({.number = number,
                       .has_ball = seen.own[number].onboard.ball_sensor,
                       .kicked = has_kicked && !robot.chipped,
                       .chipped = has_kicked && robot.chipped});
  }
  return answers;
}

std::vector<ssl::Feedback> SimulatedRadio::changed_feedback(
    std::span<const message::BodyCommand> commands, Simulation& simulation) {
  std::vector<ssl::Feedback> answers = feedback(commands, simulation, 0.0);
  std::erase_if(answers, [&](const ssl::Feedback& answer) {
    const ssl::Feedback at_rest{.number = answer.number};
    return std::exchange(robots_[answer.number].reported, answer).value_or(at_rest) == answer;
  });
  return answers;
}

}  // namespace omnipitch
