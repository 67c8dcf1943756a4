#include "omnipitch/bridge/script_follower.h"

namespace omnipitch::bridge {
namespace {

constexpr double catch_up_rate = 2.5;    // 1/s: an obstacle's extra speed for each m that it lags
constexpr double steering_rate = 5.0;    // 1/s: its turn for each rad off its course
constexpr double near_enough = 0.02;     // m from a script that stands still
constexpr double script_at_rest = 0.01;  // m/s

}  // namespace

Command follow_script(const RobotSpec& model, const BodyState& state, const ObstacleMove& move) {
  const Vec2 lag = move.position - state.position;
  if (length(move.velocity) < script_at_rest && length(lag) < near_enough) return {};

  const Vec2 wanted = move.velocity + lag * catch_up_rate;
  if (!model.is_differential()) return {.velocity = wanted};

  // A car backs up rather than turn round.
  const Vec2 local = to_frame(wanted, direction(state.heading));
  const double off_course = angle_of(local.x < 0.0 ? -local : local);
  return {
      .mode = CommandMode::Local, .velocity = {local.x, 0.0}, .omega = off_course * steering_rate};
}

}  // namespace omnipitch::bridge
