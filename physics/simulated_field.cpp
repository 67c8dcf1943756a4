#include "omnipitch/physics/simulated_field.h"

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/command_delay.h"
#include "omnipitch/physics/contact_solver.h"
#include "omnipitch/physics/motor_drive.h"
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
        motors_(world.bodies.size()),
        command_delay_(world),
        ball_handling_(world, seed),
        contact_solver_(world) {
    for (const RobotSpec& spec : world.models) drive_models_.emplace_back(spec);
    for (BodyId id = 0; id < world.body_count(); ++id) start_motors(id);
    if (world.ball && start.ball_motion.roll_speed == 0.0) start_ball_sliding();
    if (world.camera) camera_.emplace(world, start, seed);
  }

  [[nodiscard]] const Snapshot& snapshot() const override { return now_; }
  [[nodiscard]] const Scene& sensed() const override {
    return camera_ ? camera_->picture() : now_.scene;
  }

  void read_onboard(BodyId robot, Onboard& readings) const override {
    const BodyState& state = now_.scene.bodies[robot];
    const Twist local{to_frame(state.velocity, direction(state.heading)), state.omega};
    readings.wheels = motors_[robot] ? motors_[robot]->rim_speeds()
                                     : drive_model_of(robot).kinematics().rim_speeds(local);
    readings.ball_sensor = senses_ball(world_, now_.scene, robot);
    read_sensors({world_, now_.scene, neighbours_, robot, now_.tick, seed_}, readings);
  }

  void step(std::span<const Command> sent, std::span<const ObstacleMove> obstacles) override {
    const std::span<const Command> commands = command_delay_.pass(sent);
    before_ = now_.scene;
    now_.scene.time = world_.time_at(++now_.tick);
    now_.contacts.clear();
    now_.ball_path.clear();

    move_robots(commands);
    for (const ObstacleMove& move : obstacles) {
      now_.scene.bodies[move.id].position = move.position;
      now_.scene.bodies[move.id].velocity = move.velocity;
      if (move.present) now_.scene.bodies[move.id].present = *move.present;
    }
    const BallPassage& ball = ball_handling_.move_ball(before_, commands, now_);
    contact_solver_.resolve(before_, ball, now_);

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
    start_motors(placement.id);
    neighbours_.invalidate();
  }

  void persist(Archive& archive) override {
    archive(now_, motors_, command_delay_, ball_handling_, camera_);
    neighbours_.invalidate();
  }

 private:
  [[nodiscard]] const DriveModel& drive_model_of(BodyId robot) const {
    return drive_models_[world_.bodies[robot].model];
  }

  void start_ball_sliding() {
    now_.scene.ball_motion = struck(now_.scene.ball(*world_.ball), world_.ball_spec).motion;
  }

  void start_motors(BodyId id) {
    if (world_.bodies[id].kind != BodyKind::Robot || !world_.spec_of(id).motors) return;
    motors_[id] =
        std::make_unique<MotorDrive>(world_.spec_of(id), world_.dt(), now_.scene.bodies[id]);
  }

  void move_robots(std::span<const Command> commands) {
    const double dt = world_.dt();
    for (BodyId id = 0; id < world_.body_count(); ++id) {
      BodyState& state = now_.scene.bodies[id];
      if (world_.bodies[id].kind != BodyKind::Robot || !state.present) continue;
      state = motors_[id] ? motors_[id]->advance(state, commands[id])
                          : drive_model_of(id).advance(state, commands[id], dt);
    }
  }

  const World& world_;
  std::uint64_t seed_;
  Snapshot now_;
  Scene before_;
  Neighbours neighbours_;
  std::vector<DriveModel> drive_models_;             // by model
  std::vector<std::unique_ptr<MotorDrive>> motors_;  // by body; null without motors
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
