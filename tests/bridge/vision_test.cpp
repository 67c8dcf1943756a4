#include <algorithm>

#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/vision/calibration.h"
#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "rehearsal.h"
#include "support/catch.h"

namespace omnipitch::bridge {
namespace {

constexpr double frame_time = 1.0 / 30;  // s
const Marker paper_top = two_colour_marker();

/// A renderer and a tracker that share nothing but pictures.
struct VisionFixture {
  VisionFixture(const BridgeConfig& config, const std::vector<Target>& targets)
      : renderer(config, {}, 1), tracker(config.vision, targets) {}

  void show(const std::vector<RenderBody>& bodies) {
    renderer.draw(bodies, picture);
    picture.time = ++pictures * frame_time;
    tracker.update(picture);
  }
  [[nodiscard]] const std::optional<Detection>& seen(std::size_t target) const {
    return tracker.tracks()[target].detection;
  }

  Renderer renderer;
  Tracker tracker;
  Picture picture;
  int pictures = 0;
};

BridgeConfig kinect_with(const std::string& more = "") {
  return bridge_from("camera = { kind = 'emulated' }\n" + more);
}

std::vector<Target> targets_with(const std::vector<Marker>& markers) {
  std::vector<Target> targets;
  targets.reserve(markers.size());
  for (const Marker& marker : markers) targets.push_back({.marker = marker, .height = 0.15});
  return targets;
}

/// Each anywhere in the view, at any heading, and at most touching another.
std::vector<RenderBody> scattered(const std::vector<Target>& targets, Random& random) {
  std::vector<RenderBody> bodies;
  while (bodies.size() < targets.size()) {
    const Vec2 place = random.in_box({1.25, 0.85});
    const auto overlaps = [&](const RenderBody& other) {
      return distance(other.position, place) < 0.18;
    };
    if (std::ranges::any_of(bodies, overlaps)) continue;
    bodies.push_back({.marker = targets[bodies.size()].marker,
                      .position = place,
                      .heading = random.uniform(-pi, pi)});
  }
  return bodies;
}

double percentile_95(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() * 95 / 100);
}

}  // namespace

SCENARIO("Raw depth becomes metres by either published formula") {
  CHECK_THAT(metres_of(800, DepthFormula::Inverse).value(), WithinAbs(1.144, 5e-4));
  CHECK_THAT(metres_of(964, DepthFormula::Inverse).value(), WithinAbs(2.700, 5e-4));
  CHECK_THAT(metres_of(800, DepthFormula::Tangent).value(), WithinAbs(1.195, 5e-4));
  CHECK_THAT(metres_of(964, DepthFormula::Tangent).value(), WithinAbs(2.723, 5e-4));
  for (const DepthFormula formula : {DepthFormula::Inverse, DepthFormula::Tangent}) {
    CHECK_THAT(raw_depth_of(metres_of(900, formula).value(), formula), WithinAbs(900, 1e-6));
    CHECK_FALSE(metres_of(depth_hole, formula));
    CHECK_FALSE(metres_of(1085, formula));
  }
}

SCENARIO("A Kinect's time goes on across the wrap of its counter, and past a stamp that is stuck") {
  KinectClock clock;
  CHECK(clock.seconds(UINT32_MAX - 999'999) == 0.0);
  CHECK_THAT(clock.seconds(5'000'000), WithinAbs(0.1, 1e-12));
  CHECK_THAT(clock.seconds(5'000'000), WithinAbs(0.1 + frame_time, 1e-12));
}

SCENARIO("Poses are within 5 mm and 2 degrees, 95 times in 100, in any light") {
  const std::string conditions =
      GENERATE(as<std::string>(), "", "rehearsal = { light = [0.7, 0.7, 0.7], depth_holes = 0.5 }",
               "rehearsal = { light = [1.3, 1.3, 1.3] }",
               "rehearsal = { light = [0.875, 0.7, 0.5], noise = 6 }",
               "rehearsal = { light = [1.0, 1.25, 1.55] }", "colours = { floor = [35, 105, 50] }",
               "pose = { position = [0.3, -0.4, 2.9], angles_degrees = [8, 5, 3] }\nlens = { "
               "distortion = [-0.1, 0.02] }");
  const std::vector<Target> targets = targets_with(
      {paper_top, two_colour_marker({colour::Blue, colour::Yellow}),
       two_colour_marker({colour::Pink, colour::Green}), butterfly_marker({Team::Blue, 0}),
       butterfly_marker({Team::Blue, 9}), butterfly_marker({Team::Yellow, 5})});
  VisionFixture fixture(kinect_with(conditions), targets);
  Random random(2);
  std::vector<double> misses;
  std::vector<double> turns;
  constexpr std::size_t pictures = 50;
  for (std::size_t i = 0; i < pictures; ++i) {
    const std::vector<RenderBody> bodies = scattered(targets, random);
    fixture.show(bodies);
    for (std::size_t target = 0; target < targets.size(); ++target) {
      const std::optional<Detection>& seen = fixture.seen(target);
      if (!seen) continue;
      misses.push_back(distance(seen->position, bodies[target].position));
      turns.push_back(std::abs(wrap_angle(seen->heading - bodies[target].heading)));
    }
  }
  CAPTURE(conditions);
  CHECK(misses.size() >= pictures * targets.size() * 99 / 100);
  CHECK(percentile_95(misses) < 0.005);
  CHECK(percentile_95(turns) < 2 * degree);
  CHECK(std::ranges::max(misses) < 0.01);
}

SCENARIO("All sixteen butterfly patterns are told apart") {
  // The league's table: front left, front right, rear left, rear right.
  const std::string league =
      "PPGP GPGP GGGP PGGP PPPG GPPG GGPG PGPG GGGG PPPP PPGG GGPP GPGG GPPP PGGG PGPP";
  std::vector<Marker> markers;
  for (std::uint32_t number = 0; number < butterfly_count; ++number) {
    markers.push_back(butterfly_marker({Team::Yellow, number}));
    REQUIRE(markers.back().patches.size() == 5);
    for (const Patch& wing : std::span(markers.back().patches).last(4)) {
      const std::size_t column = (wing.centre.x > 0 ? 0 : 2) + (wing.centre.y > 0 ? 0 : 1);
      CHECK((wing.colour == colour::Pink) == (league[std::size_t{5} * number + column] == 'P'));
    }
  }
  const std::vector<Target> targets = targets_with(markers);
  VisionFixture fixture(kinect_with(), targets);
  Random random(3);
  const std::vector<RenderBody> bodies = scattered(targets, random);
  fixture.show(bodies);
  for (std::size_t target = 0; target < targets.size(); ++target) {
    CHECK(distance(fixture.seen(target).value().position, bodies[target].position) < 0.005);
  }
}

SCENARIO("Depth measures a top's height where the file gives none") {
  const std::string formula = GENERATE(as<std::string>(), "inverse", "tangent");
  VisionFixture fixture(
      kinect_with("depth = { formula = '" + formula + "' }\nrehearsal = { depth_holes = 0.3 }"),
      {{.marker = paper_top}});
  // Out here the two cameras' views differ by 25 pixels, and the height shifts the top by 12 cm.
  const RenderBody tall{.marker = paper_top, .position = {-1.0, 0.6}, .height = 0.25};
  fixture.show({tall});
  CHECK_THAT(fixture.seen(0).value().height, WithinAbs(0.25, 0.01));
  CHECK(distance(fixture.seen(0)->position, tall.position) < 0.005);

  WHEN("depth is all holes") {
    std::ranges::fill(fixture.picture.depth, depth_hole);
    fixture.picture.time += frame_time;
    THEN("the height that was measured before still serves") {
      fixture.tracker.update(fixture.picture);
      CHECK(distance(fixture.seen(0).value().position, tall.position) < 0.005);
    }
    THEN("without one there is no pose") {
      Tracker fresh(kinect_with().vision, std::vector<Target>{{.marker = paper_top}});
      fresh.update(fixture.picture);
      CHECK_FALSE(fresh.tracks()[0].detection);
    }
  }
}

SCENARIO("A top that is partly covered is measured truly or not at all") {
  const Marker marker = GENERATE(Marker(paper_top), butterfly_marker({}));
  VisionFixture fixture(kinect_with(), targets_with({marker}));
  Random random(4);
  int detections = 0;
  for (int i = 0; i < 120; ++i) {
    const RenderBody robot{.marker = marker,
                           .position = random.in_box({0.2, 0.2}),
                           .heading = random.uniform(-pi, pi)};
    const RenderBody hand{
        .position = robot.position + random.any_direction() * random.uniform(0.0, 0.16),
        .height = 0.16,
        .radius = 0.07};
    fixture.show({robot, hand});
    if (!fixture.seen(0)) continue;
    ++detections;
    CHECK(distance(fixture.seen(0)->position, robot.position) < 0.005);
    CHECK(std::abs(wrap_angle(fixture.seen(0)->heading - robot.heading)) < 3 * degree);
  }
  CHECK(detections > 5);
}

SCENARIO("Things that only resemble a top give no pose") {
  VisionFixture fixture(kinect_with(), targets_with({paper_top}));
  const auto disc = [](ColourId colour, Vec2 place, double radius) {
    return RenderBody{.marker = spot_marker({.colour = colour, .radius = radius}),
                      .position = place,
                      .height = 0.0};
  };
  fixture.show({disc(colour::Green, {0.0, 0.0}, 0.064),
                disc(colour::Red, {0.12, 0.0}, 0.064),
                disc(colour::Red, {-1.0, 0.0}, 0.09),
                {.marker = two_colour_marker({.radius = 0.04}), .position = {0.5, 0.5}},
                {.marker = two_colour_marker({.radius = 0.2}), .position = {0.8, -0.5}}});
  CHECK_FALSE(fixture.seen(0));

  THEN("nor does a choice between two that could each be the robot") {
    fixture.show({{.marker = paper_top, .position = {0.5, 0.0}},
                  {.marker = paper_top, .position = {-0.5, 0.0}}});
    CHECK_FALSE(fixture.seen(0));
  }
}

SCENARIO("Two robots with the same top keep their names as they brush past and hide") {
  const bool hides = GENERATE(false, true);
  VisionFixture fixture(kinect_with(), targets_with({paper_top, paper_top}));
  for (int frame = 0; frame < 36; ++frame) {
    const double x = -0.6 + frame * frame_time;  // m, at 1 m/s
    const RenderBody first{.marker = paper_top, .position = {x, 0.088}};
    const RenderBody second{.marker = paper_top, .position = {-x, -0.088}};
    if (hides && std::abs(x) < 0.15) {
      fixture.show({});
      continue;
    }
    fixture.show({first, second});
    REQUIRE(distance(fixture.seen(0).value().position, first.position) < 0.005);
    REQUIRE(distance(fixture.seen(1).value().position, second.position) < 0.005);
  }
  CHECK(distance(fixture.tracker.predict(0, fixture.picture.time).velocity, {1.0, 0.0}) < 0.03);
}

SCENARIO(
    "A kicked ball's velocity is known within two pictures, and a goal mark is found beside it") {
  const Marker ball = spot_marker({.is_ball = true});
  const Marker mark = spot_marker({.colour = colour::Green, .radius = 0.05});
  VisionFixture fixture(kinect_with(), {{.marker = ball, .height = ball.radius},
                                        {.marker = mark, .height = 0.0},
                                        {.marker = paper_top, .height = 0.15}});
  for (int frame = -10; frame <= 2; ++frame) {
    fixture.show({{.marker = ball,
                   .position = {3.0 * std::max(frame, 0) * frame_time, 0.3},
                   .height = ball.radius},
                  {.marker = mark, .position = {1.2, -0.8}, .height = 0.0},
                  {.marker = paper_top, .position = {-0.5, 0.0}, .heading = 1.0}});
  }
  CHECK(distance(fixture.tracker.predict(0, fixture.picture.time).velocity, {3.0, 0.0}) < 0.15);
  CHECK(distance(fixture.seen(1).value().position, {1.2, -0.8}) < 0.002);
}

SCENARIO("A foot is an obstacle, and a robot or the noise of depth is not") {
  VisionFixture fixture(kinect_with("unmarked = {}\nrehearsal = { depth_holes = 0.3 }"),
                        targets_with({paper_top}));
  const UnmarkedTracker& unmarked = fixture.tracker.unmarked();
  const RenderBody robot{.marker = paper_top, .position = {1.1, -0.7}};
  for (int frame = 0; frame < 20; ++frame) {
    const RenderBody foot{
        .position = {-0.9 + 0.5 * frame * frame_time, 0.6}, .height = 0.1, .radius = 0.07};
    fixture.show({robot, foot});
    CHECK(distance(unmarked.predict(0, fixture.picture.time).position, foot.position) < 0.025);
    CHECK_FALSE(unmarked.predict(1, fixture.picture.time).present);
  }
  CHECK(distance(unmarked.predict(0, fixture.picture.time).velocity, {0.5, 0.0}) < 0.1);
}

SCENARIO("Calibration finds a tilted camera from marked points, with or without depth") {
  const BridgeConfig config =
      kinect_with("pose = { position = [0.3, -0.2, 2.6], angles_degrees = [6, -4, 170] }");
  VisionFixture fixture(config, {});
  fixture.show({{.position = {0.5, 0.0}, .height = 0.4, .radius = 0.4}});  // a table in the way
  const CameraModel truth(config.vision.camera.lens, config.vision.camera.pose);
  std::vector<MarkedPoint> points;
  for (const Vec2 place : {Vec2{1.3, 0.7}, Vec2{-0.7, 0.7}, Vec2{-0.7, -0.7}, Vec2{1.3, -0.7}}) {
    const Vec2 pixel = truth.pixel_of(above(place, 0.0));
    points.push_back({{std::round(pixel.x), std::round(pixel.y)}, place});
  }
  const auto floor =
      GENERATE(true, false) ? fit_floor(config.vision.camera, fixture.picture) : std::nullopt;
  if (floor) CHECK_THAT(floor->distance, WithinAbs(2.6, 0.005));

  const PoseFit fit = fit_pose(config.vision.camera.lens, points, floor);
  CHECK(fit.error < 0.003);
  const Vec2 robot{0.9, -0.3};
  CHECK(distance(CameraModel(config.vision.camera.lens, fit.pose)
                     .position_of(truth.pixel_of(above(robot, 0.15)), 0.15),
                 robot) < 0.003);

  THEN("a point that was measured wrongly shows in the error, and too few are refused") {
    points[0].place.x += 0.2;
    CHECK(fit_pose(config.vision.camera.lens, points, floor).error > 0.03);
    CHECK_THROWS_WITH(fit_pose(config.vision.camera.lens, std::span(points).first(2), floor),
                      mentions("or more marked points"));
  }
}

}  // namespace omnipitch::bridge
