#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"

namespace omnipitch {

void doubt_ball(const Table& table, const BallSpec& ball) {
  constexpr double stone = 3000.0;  // kg/m^3
  const double volume = 4 * pi / 3 * std::pow(ball.radius, 3);
  doubt_above(table, "mass", range_of(&BallSpec::mass), std::max(1.0, stone * volume));

  const BallSpec golf_ball;
  if (std::abs(ball.radius / golf_ball.radius - 2) < 0.03 &&
      std::abs(ball.mass / golf_ball.mass - 1) < 0.03) {
    table.warn_of({"radius"},
                  fmt::format("{:g} m is a golf ball's diameter, and its mass is a golf "
                              "ball's; the radius would be {:g}",
                              ball.radius, ball.radius / 2));
  }

  const bool is_usual = ball.rolling_decel <= range_of(&BallSpec::rolling_decel).usual_high;
  if (is_usual && ball.rolling_decel > ball.sliding_decel && ball.rolling_ratio < 1.0) {
    table.warn_of(
        {table.has("rolling_decel") ? "rolling_decel" : "sliding_decel"},
        fmt::format("rolling_decel ({:g} m/s^2) is above sliding_decel ({:g}), but a ball "
                    "slows faster while it slides; the two may be swapped",
                    ball.rolling_decel, ball.sliding_decel));
  }
  if (ball.slow_speed == 0.0 && ball.slow_restitution != golf_ball.slow_restitution) {
    table.warn_of({"slow_restitution"}, "it does nothing while slow_speed is 0");
  }
}

}  // namespace omnipitch
