#include <tracked.pb.h>

#include "omnipitch/net/ssl/protobuf.h"
#include "omnipitch/net/ssl/vision.h"

namespace omnipitch::ssl {
namespace {

constexpr std::uint32_t detects_flying_balls = 1;
constexpr std::uint32_t detects_kicked_balls = 3;

void fill_in_space(pb::Vector3* out, Vec2 plane, double up) {
  out->set_x(single(plane.x));
  out->set_y(single(plane.y));
  out->set_z(single(up));
}

}  // namespace

std::string TrackedVision::track(const World& world, const Snapshot& now, double clock) {
  follow_kick(world, now, clock);

  pb::TrackerPacket packet;
  packet.set_uuid(uuid_);
  packet.set_source_name("omnipitch");
  pb::TrackedFrame& frame = *packet.mutable_frame();
  frame.set_frame_number(frame_++);
  frame.set_timestamp(clock);
  frame.add_capabilities(detects_flying_balls);
  frame.add_capabilities(detects_kicked_balls);

  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& state = now.scene.bodies[id];
    if (state.present && id == world.ball) {
      pb::TrackedBall* ball = frame.add_balls();
      fill_in_space(ball->mutable_position(), state.position, now.scene.ball_motion.height);
      fill_in_space(ball->mutable_velocity(), state.velocity, now.scene.ball_motion.climb);
      ball->set_visibility(1.0F);
    } else if (state.present && world.bodies[id].team != Team::None) {
      pb::TrackedRobot* robot = frame.add_robots();
      fill(robot->mutable_robot(), world.bodies[id]);
      fill(robot->mutable_position(), state.position);
      fill(robot->mutable_velocity(), state.velocity);
      robot->set_orientation(single(state.heading));
      robot->set_omega(single(state.omega));
      robot->set_visibility(1.0F);
    }
  }
  if (kick_) {
    pb::KickedBall& kicked = *frame.mutable_kicked_ball();
    fill(kicked.mutable_position(), kick_->ball.position);
    fill_in_space(kicked.mutable_velocity(), kick_->ball.velocity, kick_->ball.motion.climb);
    kicked.set_start_timestamp(kick_->clock);
    fill(kicked.mutable_robot(), world.bodies[kick_->robot]);
  }
  return packet.SerializeAsString();
}

void TrackedVision::follow_kick(const World& world, const Snapshot& now, double clock) {
  if (!world.ball) return;
  const Ball ball = now.scene.ball(*world.ball);
  if (ball.velocity == Vec2{}) kick_.reset();
  for (const Contact& contact : now.contacts) {
    if (contact.kind == ContactKind::Kick) {
      kick_ = Kick{.robot = contact.body, .ball = ball, .clock = clock};
      return;
    }
    if (contact.kind != ContactKind::Wall && contact.other == world.ball) kick_.reset();
  }
}

}  // namespace omnipitch::ssl
