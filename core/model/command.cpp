#include "omnipitch/core/model/command.h"

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr double largest_speed = 1e6;  // far past any limit, yet safe to square

struct Bounded {
  const char* name;
  double value;
  double low = -largest_speed;
  double high = largest_speed;
};

std::string describe(const Bounded& field) {
  const std::string found = std::string(field.name) + " is " + to_text(field.value);
  if (!std::isfinite(field.value)) return found + ", which is not finite";
  return found + ", outside " + to_text(field.low) + " to " + to_text(field.high);
}

}  // namespace

std::optional<std::string> find_fault(const Command& command) {
  const std::initializer_list<Bounded> fields{
      {"velocity.x", command.velocity.x},
      {"velocity.y", command.velocity.y},
      {"omega", command.omega},
      {"wheels[0]", command.wheels[0]},
      {"wheels[1]", command.wheels[1]},
      {"wheels[2]", command.wheels[2]},
      {"wheels[3]", command.wheels[3]},
      {"kick_speed", command.kick_speed, 0.0},
      {"kick_angle", command.kick_angle, 0.0, pi / 2},
      {"dribbler", command.dribbler, 0.0, 1.0},
  };
  for (const Bounded& field : fields) {
    const bool in_range = field.value >= field.low && field.value <= field.high;  // false for NaN
    if (!in_range) return describe(field);
  }
  return std::nullopt;
}

}  // namespace omnipitch
