#include "omnipitch/bridge/vision/tracker.h"

#include "../workloads.h"
#include "omnipitch/bridge/rehearsal/renderer.h"
#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/bridge/vision/markers/square.h"
#include "omnipitch/bridge/vision/markers/tag.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"

namespace omnipitch {
namespace {

using namespace bridge;

/// One iteration tracks six robots, a ball and a foot in a Kinect's colour and depth pictures.
Workload track_pictures(const std::string& name,
                        const std::function<Marker(std::uint32_t)>& marker_of) {
  const auto run = [=](benchmark::State& state) {
    constexpr std::uint32_t robots = 6;
    const BridgeConfig config{
        .vision = {.camera = {.depth = DepthConfig{}}, .unmarked = {.count = 4}}};
    const Marker ball = spot_marker({.is_ball = true});
    std::vector<Target> targets{{.marker = ball, .height = ball.radius}};
    for (std::uint32_t robot = 0; robot < robots; ++robot)
      targets.push_back({.marker = marker_of(robot), .height = 0.15});

    // More pictures than the processor's nearer caches hold.
    std::vector<Picture> pictures(16);
    Renderer renderer(config, {}, 0);
    double angle = 0.0;
    for (Picture& picture : pictures) {
      std::vector<RenderBody> bodies{{.height = 0.1, .radius = 0.07}};
      for (const Target& target : targets) {
        angle += 2 * pi / (robots + 1) + 0.002;
        bodies.push_back({.marker = target.marker,
                          .position = direction(angle) * 0.8,
                          .heading = angle,
                          .height = *target.height});
      }
      renderer.draw(bodies, picture);
    }

    Tracker tracker(config.vision, targets);
    std::size_t frame = 0;
    while (state.KeepRunning()) {
      Picture& picture = pictures[++frame % pictures.size()];
      picture.time = static_cast<double>(frame) / config.vision.camera.frame_rate;
      tracker.update(picture);
    }
    for (const Track& track : tracker.tracks()) {
      if (!track.detection) throw std::runtime_error(name + ": a marker was not found");
    }
  };
  return {.name = name, .ticks = 200, .run = run};
}

Marker two_colour_top(std::uint32_t robot) {
  return two_colour_marker(
      {.front = robot % 2 == 0 ? colour::Green : colour::Yellow,
       .back = std::array{colour::Red, colour::Blue, colour::Pink}.at(robot / 2)});
}

Marker butterfly(std::uint32_t robot) {
  return butterfly_marker(
      {.team = robot % 2 == 0 ? Team::Blue : Team::Yellow, .number = robot / 2});
}

Marker square_top(std::uint32_t robot) {
  constexpr std::array numbers{colour::Red, colour::Green, colour::Pink, colour::Red};
  return square_marker(
      {.patches = {
           {.centre = {0.019, 0.0},
            .colour = robot % 2 == 0 ? colour::Blue : colour::Yellow,
            .size = {0.035, 0.073}},
           {.centre = {-0.019, 0.019}, .colour = numbers.at(robot / 2), .size = {0.035, 0.035}},
           {.centre = {-0.019, -0.019},
            .colour = numbers.at(robot / 2 + 1),
            .size = {0.035, 0.035}}}});
}

Marker aruco_tag(std::uint32_t robot) { return tag_marker({.number = robot}); }

Marker april_tag(std::uint32_t robot) {
  return tag_marker({.family = TagFamily::AprilTag36h11, .number = robot, .size = 0.14});
}

constexpr double five_milliseconds = 333;
constexpr double three_milliseconds = 200;  // steps of bare Box2D, which take about 15 us

const bool tracker_rows_added = add_rows({
    {.title = "Tracker, a picture with 6 two-colour tops: time",
     .work = track_pictures("tracking 6 two-colour tops", two_colour_top),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = three_milliseconds},
    {.title = "Tracker, a picture with 6 butterflies: time",
     .work = track_pictures("tracking 6 butterflies", butterfly),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = three_milliseconds},
    {.title = "Tracker, a picture with 6 square tops: time",
     .work = track_pictures("tracking 6 square tops", square_top),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = five_milliseconds},
    {.title = "Tracker, a picture with 6 ArUco tags: time",
     .work = track_pictures("tracking 6 ArUco tags", aruco_tag),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = five_milliseconds},
    {.title = "Tracker, a picture with 6 AprilTags: time",
     .work = track_pictures("tracking 6 AprilTags", april_tag),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = five_milliseconds},
});

}  // namespace
}  // namespace omnipitch
