#include "omnipitch/net/ssl/cameras.h"

#include "omnipitch/net/ssl/ball_model.h"
#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

constexpr double lens_margin = 1.0;  // m in view beyond a camera's part
constexpr int line_thickness = 10;   // mm

std::int32_t whole_millimetres(double metres) {
  return static_cast<std::int32_t>(std::lround(metres * millimetres));
}

void describe_lines(const Pitch& pitch, pb::FieldSize& field) {
  std::uint32_t shape = 1;  // the league numbers them in this order
  pb::FieldArc* circle = field.add_arcs();
  circle->set_name("CenterCircle");
  circle->set_shape(shape++);
  fill(circle->mutable_centre(), {});
  circle->set_radius(single(pitch.centre_circle_radius * millimetres));
  circle->set_from_angle(0.0F);
  circle->set_to_angle(single(2 * pi));
  circle->set_thickness(line_thickness);

  const auto add = [&](const char* name, Vec2 from, Vec2 to) {
    pb::FieldLine* line = field.add_lines();
    line->set_name(name);
    line->set_shape(shape++);
    fill(line->mutable_from(), from * millimetres);
    fill(line->mutable_to(), to * millimetres);
    line->set_thickness(line_thickness);
  };
  const auto [x, y] = pitch.corner();
  const double front = x - pitch.defence_depth;
  const double side = pitch.defence_width / 2;
  add("TopTouchLine", {-x, y}, {x, y});
  add("BottomTouchLine", {-x, -y}, {x, -y});
  add("LeftGoalLine", {-x, -y}, {-x, y});
  add("RightGoalLine", {x, -y}, {x, y});
  add("HalfwayLine", {0, -y}, {0, y});
  add("CenterLine", {-x, 0}, {x, 0});
  add("LeftPenaltyStretch", {-front, -side}, {-front, side});
  add("RightPenaltyStretch", {front, -side}, {front, side});
  add("LeftFieldLeftPenaltyStretch", {-x, -side}, {-front, -side});
  add("LeftFieldRightPenaltyStretch", {-x, side}, {-front, side});
  add("RightFieldLeftPenaltyStretch", {x, side}, {front, side});
  add("RightFieldRightPenaltyStretch", {x, -side}, {front, -side});
}

void describe_field(const World& world, double penalty_mark, pb::FieldSize& field) {
  const Pitch& pitch = world.pitch;
  field.set_length(whole_millimetres(pitch.length));
  field.set_width(whole_millimetres(pitch.width));
  field.set_goal_width(whole_millimetres(pitch.goal_width));
  field.set_goal_depth(whole_millimetres(pitch.goal_depth));
  field.set_goal_height(whole_millimetres(pitch.goal_height));
  field.set_boundary_width(whole_millimetres(pitch.side_margin));
  field.set_boundary_width_goal_line(whole_millimetres(pitch.end_margin));
  field.set_penalty_area_depth(whole_millimetres(pitch.defence_depth));
  field.set_penalty_area_width(whole_millimetres(pitch.defence_width));
  field.set_centre_circle_radius(whole_millimetres(pitch.centre_circle_radius));
  field.set_goal_to_penalty_mark(whole_millimetres(penalty_mark));
  field.set_line_thickness(line_thickness);
  field.set_ball_radius(single(world.ball_spec.radius * millimetres));
  double robot_radius = RobotSpec{}.radius;
  for (const RobotSpec& spec : world.models) robot_radius = std::max(robot_radius, spec.radius);
  field.set_max_robot_radius(single(robot_radius * millimetres));
  describe_lines(pitch, field);
}

void describe_camera(const FieldCamera& camera, pb::Calibration& calibration) {
  calibration.set_focal_length(single(camera.focal_length));
  calibration.set_principal_x(single(image_size.x / 2));
  calibration.set_principal_y(single(image_size.y / 2));
  calibration.set_image_width(static_cast<std::uint32_t>(image_size.x));
  calibration.set_image_height(static_cast<std::uint32_t>(image_size.y));
  calibration.set_distortion(0.0F);

  // Half a turn about x, so the translation is minus the camera's place with y and z turned over.
  const Vec2 place = camera.position * millimetres;
  calibration.set_qx(1.0F);
  calibration.set_qy(0.0F);
  calibration.set_qz(0.0F);
  calibration.set_qw(0.0F);
  calibration.set_tx(single(-place.x));
  calibration.set_ty(single(place.y));
  calibration.set_tz(single(camera.height * millimetres));
  calibration.set_camera_x(single(place.x));
  calibration.set_camera_y(single(place.y));
  calibration.set_camera_z(single(camera.height * millimetres));
}

void describe_ball(const BallSpec& ball, pb::BallModels& models) {
  models.mutable_straight()->set_sliding_acceleration(-ball.sliding_decel);
  models.mutable_straight()->set_rolling_acceleration(-league_rolling_decel(ball));
  models.mutable_straight()->set_rolling_ratio(ball.rolling_ratio);
  models.mutable_chip()->set_first_carry(ball.first_bounce_carry);
  models.mutable_chip()->set_later_carry(ball.later_bounce_carry);
  models.mutable_chip()->set_bounce(ball.bounce);
}

}  // namespace

std::vector<FieldCamera> place_cameras(const Pitch& pitch, std::uint32_t count) {
  std::vector<FieldCamera> cameras;
  for (const OverheadCamera& camera : place_overhead_cameras(pitch, count)) {
    const Vec2 offset{std::abs(camera.position.x), std::abs(camera.position.y)};
    const Vec2 reach = pitch.outer_corner() - offset + Vec2{lens_margin, lens_margin};
    const double pixels_per_metre = std::min(image_size.x / reach.x, image_size.y / reach.y) / 2;
    cameras.push_back({camera, std::floor(camera.height * pixels_per_metre)});
  }
  return cameras;
}

void describe_geometry(const World& world, double penalty_mark,
                       std::span<const FieldCamera> cameras, pb::Geometry& geometry) {
  describe_field(world, penalty_mark, *geometry.mutable_field());
  describe_ball(world.ball_spec, *geometry.mutable_models());
  for (std::uint32_t id = 0; id < cameras.size(); ++id) {
    pb::Calibration* calibration = geometry.add_calibrations();
    calibration->set_camera_id(id);
    describe_camera(cameras[id], *calibration);
  }
}

}  // namespace omnipitch::ssl
