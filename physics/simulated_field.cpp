#include "omnipitch/physics/simulated_field.h"

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/command_delay.h"
#include "omnipitch/physics/contact_solver.h"
#include "omnipitch/physics/drives.h"
#include "omnipitch/physics/sensors/camera.h"

namespace omnipitch {
namespace {

/// Each tick moves every body as if it were alone, in double precision, and then lets Box2D
/// correct those that met something.
class SimulatedField final : public Field {
 public:
  SimulatedField(const World& world, const Scene& start, std::uint64_t seed)
      : world_(world),
        seed_(seed),
        now_{.scene = start},
        neighbours_(world, now_.scene),
        drives_(world, start),
        command_delay_(world),
        ball_handling_(world, seed),
        contact_solver_(world) {
    if (world.ball && start.ball_motion.roll_speed == 0.0) start_ball_sliding();
    if (world.camera) camera_.emplace(world, start, seed);
  }

  [[nodiscard]] const Snapshot& snapshot() const override { return now_; }
  [[nodiscard]] const Scene& sensed() const override {
    return camera_ ? camera_->picture() : now_.scene;
  }

  void read_onboard(BodyId robot, Onboard& readings) const override {
    readings.wheels = drives_.rim_speeds(robot, now_.scene.bodies[robot]);
    readings.ball_sensor = senses_ball(world_, now_.scene, robot);
    read_sensors({world_, now_.scene, neighbours_, robot, now_.tick, seed_}, readings);
  }

  void step(std::span<const Command> sent, std::span<const ObstacleMove> obstacles) override {
    const std::span<const Command> commands = command_delay_.pass(sent);
    before_ = now_.scene;
    now_.scene.time = world_.time_at(++now_.tick);
    now_.contacts.clear();
    now_.ball_path.clear();

    drives_.advance(commands, now_.scene);
    for (const ObstacleMove& move : obstacles) {
      now_.scene.bodies[move.id].position = move.position;
      now_.scene.bodies[move.id].velocity = move.velocity;
      if (!move.present) continue;
      now_.scene.bodies[move.id].present = *move.present;
      // One that is put there has no path in this tick along which to hit anything.
      if (*move.present) before_.bodies[move.id].present = false;
    }
    ball_handling_.move_ball(before_, commands, now_);
    contact_solver_.resolve(before_, ball_handling_, now_);

    neighbours_.invalidate();
    if (camera_) camera_->film(now_);
  }

  void place(const Placement& placement) override {
    Scene& scene = now_.scene;
    scene.bodies[placement.id] = placement.state;
    scene.bodies[placement.id].heading = wrap_angle(placement.state.heading);
    if (placement.id == world_.ball) {
      scene.ball_motion = {.height = placement.height, .climb = placement.climb};
      ball_handling_.forget_arrival();
      start_ball_sliding();
      if (placement.rolling) scene.ball_motion.roll_speed = length(placement.state.velocity);
    }
    drives_.restart(placement.id, scene.bodies[placement.id]);
    neighbours_.invalidate();
  }

  void prefetch() const override {
    prefetch_object(this);
    prefetch_items(now_.scene.bodies, now_.ball_path, before_.bodies);
    drives_.prefetch();
    command_delay_.prefetch();
    contact_solver_.prefetch();
  }

  void persist(Archive& archive) override {
    archive(now_, drives_, command_delay_, ball_handling_, contact_solver_, camera_);
    neighbours_.invalidate();
  }

 private:
  void start_ball_sliding() {
    now_.scene.ball_motion = struck(now_.scene.ball(*world_.ball), world_.ball_spec).motion;
  }

  const World& world_;
  std::uint64_t seed_;
  Snapshot now_;
  Scene before_;
  Neighbours neighbours_;
  Drives drives_;
  CommandDelay command_delay_;
  BallHandling ball_handling_;
  ContactSolver contact_solver_;
  std::optional<Camera> camera_;
};

}  // namespace

std::unique_ptr<Field> make_simulated_field(const World& world, const Scene& start,
                                            std::uint64_t seed) {
  return std::make_unique<SimulatedField>(world, start, seed);
}

}  // namespace omnipitch
