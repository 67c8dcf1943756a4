#include "omnipitch/physics/omni_batch.h"

#include <array>

namespace omnipitch {
namespace {

constexpr std::size_t batch_size = 24;

/// Robots with one array for each number, so that a vector register can hold it for several.
/// `IsLocal` tells the frame of the twists that they are asked for.
template <bool IsLocal>
class Batch {
 public:
  void add(BodyState& state, const Twist& asked) {
    x_[count_] = state.position.x;
    y_[count_] = state.position.y;
    heading_[count_] = state.heading;
    vx_[count_] = state.velocity.x;
    vy_[count_] = state.velocity.y;
    omega_[count_] = state.omega;
    asked_vx_[count_] = asked.linear.x;
    asked_vy_[count_] = asked.linear.y;
    asked_omega_[count_] = asked.angular;
    states_[count_++] = &state;
  }

  void advance(const VelocityRamp& ramp, double dt) {
    const std::size_t count = count_;
    for (std::size_t i = 0; i < count; ++i) {
      const DriveState now{.position = {x_[i], y_[i]},
                           .heading = heading_[i],
                           .twist = {{vx_[i], vy_[i]}, omega_[i]}};
      const Twist asked{{asked_vx_[i], asked_vy_[i]}, asked_omega_[i]};
      const DriveState next =
          IsLocal ? ramp.follow_local(now, asked, dt) : ramp.follow_global(now, asked, dt);
      x_[i] = next.position.x;
      y_[i] = next.position.y;
      heading_[i] = next.heading;
      vx_[i] = next.twist.linear.x;
      vy_[i] = next.twist.linear.y;
      omega_[i] = next.twist.angular;
    }

    for (std::size_t i = 0; i < count; ++i) {
      BodyState& state = *states_[i];
      state.position = {x_[i], y_[i]};
      state.velocity = {vx_[i], vy_[i]};
      state.heading = wrap_angle(heading_[i]);
      state.omega = omega_[i];
    }
  }

 private:
  // Only the first `count_` of each are set: clearing the rest would slow every tick.
  using Column = std::array<double, batch_size>;
  alignas(32) Column x_, y_, heading_, vx_, vy_, omega_, asked_vx_, asked_vy_, asked_omega_;
  std::array<BodyState*, batch_size> states_;
  std::size_t count_ = 0;
};

void advance_some(const DriveModel& model, std::span<const BodyId> robots,
                  std::span<const Command> commands, double dt, std::span<BodyState> bodies) {
  Batch<false> global;
  Batch<true> local;
  for (const BodyId id : robots) {
    if (!bodies[id].present) continue;
    if (commands[id].mode == CommandMode::Global) {
      global.add(bodies[id], model.asked_by(commands[id]));
    } else {
      local.add(bodies[id], model.asked_by(commands[id]));
    }
  }
  const VelocityRamp ramp = model.ramp();  // a copy, which no write can change
  global.advance(ramp, dt);
  local.advance(ramp, dt);
}

}  // namespace

void advance_omni_batch(const DriveModel& model, std::span<const BodyId> robots,
                        std::span<const Command> commands, double dt, std::span<BodyState> bodies,
                        Instructions instructions) {
  for (std::size_t first = 0; first < robots.size(); first += batch_size) {
    const auto some = robots.subspan(first, std::min(batch_size, robots.size() - first));
    run_with(instructions, [&] { advance_some(model, some, commands, dt, bodies); });
  }
}

}  // namespace omnipitch
