#include "omnipitch/physics/sensors/camera.h"

#include "omnipitch/core/sensors/realism.h"

namespace omnipitch {
namespace {

constexpr double guess_agility = 0.1;       // m^2/s^3 by which the ball strays from a steady course
constexpr double least_guess_noise = 1e-4;  // m; keeps a perfect camera's filter well posed
constexpr double fastest_guess = 15.0;      // m/s; a faster ball was put there by hand

}  // namespace

Camera::Camera(const World& world, const Scene& start, std::uint64_t seed)
    : world_(world),
      spec_(world.camera.value_or(CameraSpec{})),
      cameras_(place_overhead_cameras(world.pitch)),
      random_(derive_seed(seed, "camera")),
      recent_(std::lround(spec_.delay * world.tick_rate) + 1, start) {
  develop(start);
}

void Camera::film(const Snapshot& now) {
  recent_[now.tick % recent_.size()] = now.scene;

  const std::uint64_t delay = recent_.size() - 1;
  if (now.tick <= delay) return;
  const std::uint64_t filmed = now.tick - delay;
  const double frames_per_tick = spec_.frame_rate / world_.tick_rate;
  const auto frames_by = [&](std::uint64_t tick) {
    return std::floor(static_cast<double>(tick) * frames_per_tick);
  };
  if (frames_by(filmed) == frames_by(filmed - 1) || random_.chance(spec_.frame_loss)) return;
  develop(recent_[filmed % recent_.size()]);
}

void Camera::develop(const Scene& truth) {
  picture_.time = truth.time;
  picture_.bodies.resize(truth.bodies.size());
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const BodyState& body = truth.bodies[id];
    BodyState& seen = picture_.bodies[id];
    seen = {.position = body.position + random_.normal_pair(spec_.position_noise),
            .present = body.present};
    if (world_.bodies[id].kind == BodyKind::Robot) {
      seen.heading = wrap_angle(body.heading + random_.normal(spec_.heading_noise));
    }
  }
  const bool is_ball_plain = !spec_.occlusion && !spec_.parallax && spec_.ball_loss == 0.0;
  if (world_.ball && !is_ball_plain) develop_ball(truth, *world_.ball);
}

void Camera::develop_ball(const Scene& truth, BodyId id) {
  BodyState& shown = picture_.bodies[id];
  picture_.ball_unseen_for = 0.0;
  if (!shown.present) return guess_.reset();

  const Ball ball = truth.ball(id);
  const OverheadCamera& camera = nearest_camera(cameras_, ball.position);
  // There is nothing to guess from until one frame has shown the ball, so the first always does.
  if (!guess_ || sees(ball, camera, truth)) {
    if (spec_.parallax && camera.is_above(ball))
      shown.position += camera.project_to_floor(ball, world_.ball_spec.radius) - ball.position;
    return follow_ball(shown.position);
  }

  guess_->carry_on(world_, picture_);
  if (spec_.occlusion) guess_->keep_out_of_view(world_, picture_, cameras_);
  const std::optional<Vec2> false_ball = draw_false_ball();
  shown.position = false_ball.value_or(guess_->ball.position);
  if (!false_ball) picture_.ball_unseen_for = picture_.time - ball_seen_at_;
}

bool Camera::sees(const Ball& ball, const OverheadCamera& camera, const Scene& truth) {
  if (!camera.is_above(ball) || random_.chance(spec_.ball_loss)) return false;
  const double share = spec_.occlusion ? camera.visible_share(world_, truth, ball) : 1.0;
  return share > 0.0 && share >= spec_.least_ball_visibility;
}

/// Filters the sightings for the velocity with which a guess starts.
void Camera::follow_ball(Vec2 seen) {
  const double noise = square(std::max(spec_.position_noise, least_guess_noise));
  Ball ball{.position = seen};
  const double dt = guess_ ? picture_.time - guess_->time : 0.0;
  if (guess_ && !guess_->is_diverted &&
      distance(seen, guess_->ball.position) < fastest_guess * dt) {
    const Vec2 miss = seen - (guess_->ball.position + guess_->ball.velocity * dt);
    guess_covariance_ = guess_covariance_.predicted(dt, ProcessNoise::white(guess_agility, dt));
    guess_covariance_.allow_for_jump(dot(miss, miss) / 2, noise, dt);
    const KalmanGain gain = guess_covariance_.correct(noise);
    ball.position = seen - miss * (1 - gain.value);
    ball.velocity = guess_->ball.velocity + miss * gain.rate;
    ball.motion.roll_speed = length(ball.velocity);
  } else {
    guess_covariance_ = {.value = noise, .rate = 1.0};
  }
  guess_ = {.ball = ball, .time = picture_.time};
  ball_seen_at_ = picture_.time;
}

/// A frame has one ball, so a false one shows only while the true one does not.
std::optional<Vec2> Camera::draw_false_ball() {
  for (BodyId id = 0; id < world_.body_count() && spec_.false_balls > 0.0; ++id) {
    const Body& body = world_.bodies[id];
    if (body.kind == BodyKind::Robot && picture_.bodies[id].present &&
        random_.chance(spec_.false_balls / spec_.frame_rate))
      return false_ball_place(body, picture_.bodies[id], spec_.false_ball_distance);
  }
  return std::nullopt;
}

}  // namespace omnipitch
