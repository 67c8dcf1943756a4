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
  void add(BodyState& body, const Twist& asked) {
    const std::size_t i = count_++;
    set_state(i, {body.position, body.heading, {body.velocity, body.omega}});
    set_wanted(i, asked);
    bodies_[i] = &body;
  }

  /// Each stage is a long chain of results that wait for each other. With a loop for each, the
  /// processor works on several chains at once.
  void advance(const VelocityRamp& ramp, double dt) {
    const std::size_t count = count_;
    for (std::size_t i = 0; i < count; ++i) set_wanted(i, ramp.within_speed_limits(wanted(i)));
    for (std::size_t i = 0; i < count; ++i) {
      const VelocityRamp::Aim aim =
          IsLocal ? ramp.aim_local(state(i), wanted(i), dt) : ramp.aim_global(state(i), wanted(i));
      set_wanted(i, aim.wanted);
      move_time_[i] = aim.move_time;
    }
    for (std::size_t i = 0; i < count; ++i) {
      set_state(i, ramp.approach(state(i), {wanted(i), move_time_[i]}, dt));
    }

    for (std::size_t i = 0; i < count; ++i) {
      BodyState& body = *bodies_[i];
      body.position = {x_[i], y_[i]};
      body.velocity = {vx_[i], vy_[i]};
      body.heading = wrap_angle(heading_[i]);
      body.omega = omega_[i];
    }
  }

 private:
  [[nodiscard]] DriveState state(std::size_t i) const {
    return {
        .position = {x_[i], y_[i]}, .heading = heading_[i], .twist = {{vx_[i], vy_[i]}, omega_[i]}};
  }

  void set_state(std::size_t i, const DriveState& to) {
    x_[i] = to.position.x;
    y_[i] = to.position.y;
    heading_[i] = to.heading;
    vx_[i] = to.twist.linear.x;
    vy_[i] = to.twist.linear.y;
    omega_[i] = to.twist.angular;
  }

  [[nodiscard]] Twist wanted(std::size_t i) const {
    return {{wanted_vx_[i], wanted_vy_[i]}, wanted_omega_[i]};
  }

  void set_wanted(std::size_t i, const Twist& to) {
    wanted_vx_[i] = to.linear.x;
    wanted_vy_[i] = to.linear.y;
    wanted_omega_[i] = to.angular;
  }

  // Only the first `count_` of each are set: clearing the rest would slow every tick.
  using Column = std::array<double, batch_size>;
  alignas(32) Column x_, y_, heading_, vx_, vy_, omega_, wanted_vx_, wanted_vy_, wanted_omega_,
      move_time_;
  std::array<BodyState*, batch_size> bodies_;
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
