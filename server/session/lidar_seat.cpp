#include "omnipitch/server/session/lidar_seat.h"

#include <fmt/format.h>

#include "omnipitch/core/text.h"

namespace omnipitch {

bool is_lidar_seat(const World& world, const Seat& seat) {
  return seat.count == 1 && world.bodies[seat.first].sees == Sight::Lidar;
}

void keep_own_seat(message::Welcome& welcome) {
  Seat own = welcome.seats[*welcome.seat];
  own.first = 0;
  welcome.seats = {own};
  welcome.seat = 0;
}

RunResult own_result(RunResult result, const Seat& seat) {
  std::erase_if(result.robots, [&](const RobotResult& robot) { return robot.name != seat.name; });
  for (RobotResult& robot : result.robots) {
    if (robot.not_arrived) robot.not_arrived->unreachable.reset();
  }
  result.events.clear();
  result.warnings.clear();
  result.score.reset();
  result.statistics.reset();
  return result;
}

void translate_ids(message::Commands& commands, const Seat& seat) {
  for (message::BodyCommand& order : commands.commands) {
    if (order.body != 0) {
      throw ProtocolError(message::ErrorCode::Forbidden,
                          fmt::format("the id {} is no body; the seat {} commands only the id 0",
                                      order.body, quote(seat.name)));
    }
    order.body = seat.first;
  }
}

}  // namespace omnipitch
