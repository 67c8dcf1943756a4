#include "omnipitch/net/log/numbers.h"

#include <bit>

#include "omnipitch/core/overloaded.h"

namespace omnipitch::logfile {
namespace {

constexpr std::size_t words_per_body = 18;
constexpr std::size_t ball_words = 4;
constexpr std::size_t word_bytes = 4;

/// Visits a row's values in their order in the file. `Tick` is const for writing.
template <class Tick, class Visit>
void for_each_value(Tick& tick, Visit visit) {
  const auto visit_all = [&](auto&... values) { (visit(values), ...); };
  auto& scene = tick.frame.snapshot.scene;
  for (std::size_t id = 0; id < scene.bodies.size(); ++id) {
    auto& body = scene.bodies[id];
    visit_all(body.position.x, body.position.y, body.heading, body.velocity.x, body.velocity.y,
              body.omega, body.present);
    auto& command = tick.commands[id];
    visit_all(command.mode, command.velocity.x, command.velocity.y, command.omega);
    for (auto& wheel : command.wheels) visit(wheel);
    visit_all(command.kick_speed, command.kick_angle, command.dribbler);
  }
  auto& ball = scene.ball_motion;
  visit_all(ball.height, ball.climb, ball.roll_speed, ball.bounced);
}

/// Predicts a column's next word. All sums wrap round, so nothing is lost.
struct Trend {
  std::uint32_t last = 0;
  std::uint32_t slope = 0;

  [[nodiscard]] std::uint32_t next() const { return last + slope; }
  void follow(std::uint32_t word) {
    slope = word - last;
    last = word;
  }
};

// 0, -1, 1, -2 become 0, 1, 2, 3, so that the high bytes of small differences are zero.
std::uint32_t zigzag(std::uint32_t value) { return (value << 1U) ^ (0U - (value >> 31U)); }
std::uint32_t unzigzag(std::uint32_t value) { return (value >> 1U) ^ (0U - (value & 1U)); }

}  // namespace

std::size_t row_width(std::size_t bodies) { return bodies * words_per_body + ball_words; }

void append_row(const LoggedTick& tick, Words& table) {
  for_each_value(tick,
                 Overloaded{
                     [&](double value) {
                       table.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(value)));
                     },
                     [&](bool flag) { table.push_back(flag ? 1 : 0); },
                     [&](CommandMode mode) { table.push_back(static_cast<std::uint32_t>(mode)); },
                 });
}

void read_row(std::span<const std::uint32_t> row, std::size_t bodies, LoggedTick& into) {
  into.frame.snapshot.scene.bodies.resize(bodies);
  into.commands.resize(bodies);
  auto word = row.begin();
  for_each_value(into, Overloaded{
                           [&](double& value) { value = std::bit_cast<float>(*word++); },
                           [&](bool& flag) { flag = *word++ != 0; },
                           [&](CommandMode& mode) { mode = static_cast<CommandMode>(*word++); },
                       });
}

void pack_table(const Words& table, std::size_t width, std::span<std::uint8_t> bytes) {
  std::size_t place = 0;
  for (std::size_t column = 0; column < width; ++column) {
    Trend trend;
    for (std::size_t i = column; i < table.size(); i += width, ++place) {
      const std::uint32_t difference = zigzag(table[i] - trend.next());
      trend.follow(table[i]);
      for (std::size_t plane = 0; plane < word_bytes; ++plane) {
        bytes[plane * table.size() + place] = static_cast<std::uint8_t>(difference >> (8 * plane));
      }
    }
  }
}

void unpack_table(Bytes bytes, std::size_t width, Words& table) {
  table.resize(bytes.size() / word_bytes);
  std::size_t place = 0;
  for (std::size_t column = 0; column < width; ++column) {
    Trend trend;
    for (std::size_t i = column; i < table.size(); i += width, ++place) {
      std::uint32_t difference = 0;
      for (std::size_t plane = 0; plane < word_bytes; ++plane) {
        difference |= std::uint32_t{bytes[plane * table.size() + place]} << (8 * plane);
      }
      table[i] = trend.next() + unzigzag(difference);
      trend.follow(table[i]);
    }
  }
}

}  // namespace omnipitch::logfile
