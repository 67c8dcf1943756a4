#include "omnipitch/net/ssl/vision.h"

#include "omnipitch/net/ssl/cameras.h"
#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

constexpr std::uint32_t frames_between_geometry = 30;
constexpr std::uint32_t other_source = 1;

/// What one camera detects in one scene.
class CameraView {
 public:
  CameraView(const World& world, const Scene& scene, const Realism& realism,
             const FieldCamera& camera, Random& random)
      : world_(world), scene_(scene), realism_(realism), camera_(camera), random_(random) {}

  void develop(pb::Detection& frame) {
    for (BodyId id = 0; id < world_.body_count(); ++id) {
      const BodyState& state = scene_.bodies[id];
      if (!state.present || !camera_.covers(state.position, realism_.camera_overlap)) continue;
      if (id == world_.ball) see_ball(scene_.ball(id), frame);
      if (world_.bodies[id].team != Team::None) see_robot(id, frame);
    }
  }

 private:
  void see_robot(BodyId id, pb::Detection& frame) {
    const Body& body = world_.bodies[id];
    const BodyState& state = scene_.bodies[id];
    if (random_.chance(realism_.false_balls * world_.dt())) {
      add_ball({.position = false_ball_place(body, state, realism_.false_ball_distance)}, 0.5,
               frame);
    }
    if (random_.chance(realism_.robot_loss)) return;

    pb::SeenRobot* robot =
        body.team == Team::Blue ? frame.add_robots_blue() : frame.add_robots_yellow();
    place(blurred(state.position, realism_.robot_noise), body.height, *robot);
    robot->set_robot_id(body.number);
    robot->set_orientation(
        single(wrap_angle(state.heading + random_.normal(realism_.heading_noise))));
    robot->set_height(single(body.height * millimetres));
  }

  void see_ball(const Ball& ball, pb::Detection& frame) {
    if (!camera_.is_above(ball) || random_.chance(realism_.ball_loss)) return;
    const double share = realism_.occlusion ? camera_.visible_share(world_, scene_, ball) : 1.0;
    if (share > 0.0 && share >= realism_.least_ball_visibility) add_ball(ball, share, frame);
  }

  void add_ball(const Ball& ball, double visible, pb::Detection& frame) {
    const double radius = world_.ball_spec.radius;
    const double depth = camera_.height - radius - ball.motion.height;
    const double area = visible * pi * square(camera_.focal_length * radius / depth);

    pb::SeenBall* seen = frame.add_balls();
    place(blurred(camera_.project_to_floor(ball, radius), realism_.ball_noise), radius, *seen);
    seen->set_area(
        static_cast<std::uint32_t>(std::max(1.0, area + random_.normal(realism_.ball_area_noise))));
  }

  Vec2 blurred(Vec2 position, double noise) {
    return position + unit(camera_.side, {}) * realism_.position_offset +
           random_.normal_pair(noise);
  }

  template <class Seen>
  void place(Vec2 position, double height, Seen& seen) const {
    const Vec2 pixel = camera_.pixel_of(position, height);
    seen.set_confidence(1.0F);
    seen.set_x(single(position.x * millimetres));
    seen.set_y(single(position.y * millimetres));
    seen.set_pixel_x(single(pixel.x));
    seen.set_pixel_y(single(pixel.y));
  }

  const World& world_;
  const Scene& scene_;
  const Realism& realism_;
  const FieldCamera& camera_;
  Random& random_;
};

}  // namespace

Vision::Vision(const VisionOptions& options)
    : options_(options), random_(derive_seed(options.seed, "vision")) {}

std::vector<std::string> Vision::capture(const World& world, const Scene& scene,
                                         const Realism& realism, double clock) {
  const std::vector<FieldCamera> cameras = place_cameras(world.pitch, options_.cameras);
  std::vector<std::string> packets;
  for (std::uint32_t id = 0; id < cameras.size(); ++id) {
    pb::VisionPacket packet;
    packet.set_source(other_source);
    pb::Detection& frame = *packet.mutable_detection();
    frame.set_camera_id(id);
    frame.set_frame_number(frame_);
    frame.set_t_capture(clock);
    frame.set_t_sent(clock + realism.processing_time);
    CameraView(world, scene, realism, cameras[id], random_).develop(frame);

    if (frame_ == next_geometry_) {
      next_geometry_ += frames_between_geometry;
      std::vector<FieldCamera> as_calibrated = cameras;
      Random errors(derive_seed(options_.seed, "calibration"));  // the same ones each time
      for (FieldCamera& camera : as_calibrated) {
        camera.position += errors.any_direction() * realism.camera_position_error;
      }
      describe_geometry(world, penalty_mark_.value_or(usual_penalty_mark(world.pitch)),
                        as_calibrated, *packet.mutable_geometry());
    }
    packets.push_back(packet.SerializeAsString());
  }
  ++frame_;
  return packets;
}

std::string make_uuid(std::uint64_t seed) {
  Random random(derive_seed(seed, "uuid"));
  std::string uuid = "xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx";
  for (char& letter : uuid) {
    if (letter == 'x') letter = "0123456789abcdef"[random.bits() % 16];
  }
  return uuid;
}

}  // namespace omnipitch::ssl
