#include "omnipitch/physics/drives.h"

#include "omnipitch/physics/omni_batch.h"

namespace omnipitch {

Drives::Drives(const World& world, const Scene& start)
    : world_(world), motors_(world.bodies.size()) {
  for (const RobotSpec& spec : world.models) {
    fleets_.push_back(
        {.model = DriveModel(spec), .is_plain_omni = !spec.motors && !spec.is_differential()});
  }
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    fleets_[world.bodies[id].model].robots.push_back(id);
    restart(id, start.bodies[id]);
  }
  for (Fleet& fleet : fleets_) fleet.robots.shrink_to_fit();
}

void Drives::advance(std::span<const Command> commands, Scene& scene) {
  for (const Fleet& fleet : fleets_) {
    if (fleet.is_plain_omni) {
      advance_omni_batch(fleet.model, fleet.robots, commands, world_.dt(), scene.bodies);
      continue;
    }
    for (const BodyId id : fleet.robots) {
      BodyState& state = scene.bodies[id];
      if (!state.present) continue;
      state = motors_[id] ? motors_[id]->advance(state, commands[id])
                          : fleet.model.advance(state, commands[id], world_.dt());
    }
  }
}

void Drives::restart(BodyId id, const BodyState& state) {
  if (world_.bodies[id].kind != BodyKind::Robot || !world_.spec_of(id).motors) return;
  motors_[id] = std::make_unique<MotorDrive>(world_.spec_of(id), world_.dt(), state);
}

WheelSpeeds Drives::rim_speeds(BodyId robot, const BodyState& state) const {
  if (motors_[robot]) return motors_[robot]->rim_speeds();
  const Twist local{to_frame(state.velocity, series_direction(state.heading)), state.omega};
  return fleets_[world_.bodies[robot].model].model.kinematics().rim_speeds(local);
}

}  // namespace omnipitch
