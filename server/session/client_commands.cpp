#include "omnipitch/server/session/client_commands.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/session/lidar_seat.h"

namespace omnipitch {
namespace {

using message::ErrorCode;

void check_commands(const World& world, const Seat& seat, const message::Commands& commands) {
  for (const auto& [id, command] : commands.commands) {
    if (!seat.owns(id)) {
      const std::string body = id < world.body_count() ? quote(world.bodies[id].name) : "no body";
      throw ProtocolError(
          ErrorCode::Forbidden,
          fmt::format("the id {} is {}; the seat {} commands only the ids {} to {}", id, body,
                      quote(seat.name), seat.first, seat.first + seat.count - 1));
    }
    const Body& body = world.bodies[id];
    auto fault = find_fault(command);
    if (body.kind == BodyKind::Obstacle && command.mode == CommandMode::Wheels) {
      fault = "an obstacle has no wheels; send a velocity";
    }
    if (fault) {
      throw ProtocolError(ErrorCode::Value,
                          fmt::format("the command for {}: {}", quote(body.name), *fault));
    }
  }
  for (const Layer& layer : commands.layers) {
    if (const auto fault = find_fault(layer)) {
      throw ProtocolError(ErrorCode::Value,
                          fmt::format("the layer {}: {}", quote(layer.name), *fault));
    }
  }
}

}  // namespace

void ClientCommands::apply(std::size_t seat, message::Commands& commands, Simulation& simulation) {
  const Seat& bodies = seats_.seat_at(seat);
  if (is_lidar_seat(simulation.world(), bodies)) translate_ids(commands, bodies);
  check_commands(simulation.world(), bodies, commands);

  const std::span<Command> held = simulation.commands(seat);
  std::ranges::fill(held, Command{});
  for (const auto& [id, command] : commands.commands) held[id - bodies.first] = command;
  expires_at_[seat] = simulation.snapshot().scene.time + command_lifetime;
  simulation.canvas(seat).layers.assign(std::make_move_iterator(commands.layers.begin()),
                                        std::make_move_iterator(commands.layers.end()));
}

void ClientCommands::expire_all() { std::ranges::fill(expires_at_, 0.0); }

void ClientCommands::stop_expired(Simulation& simulation) const {
  const double mid_tick = simulation.snapshot().scene.time + simulation.world().dt() / 2;
  for (const std::size_t seat : seats_.client_seats()) {
    if (mid_tick < expires_at_[seat]) continue;
    std::ranges::fill(simulation.commands(seat), Command{});
    simulation.canvas(seat).layers.clear();
  }
}

}  // namespace omnipitch
