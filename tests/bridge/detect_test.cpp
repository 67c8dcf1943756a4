#include <nlohmann/json.hpp>

#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/bridge/vision/markers/tag.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"
#include "omnipitch/bridge/vision/photograph.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "photo.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/process.h"

namespace omnipitch::bridge {
namespace {

const std::array<Flaws, 3> cheap_cameras{{
    {.blur = 1, .dimming = 0.4},
    {.blur = 1, .glare = 70},
    {.blur = 1, .glare = 30, .dimming = 0.3, .light = {1.1, 0.95, 0.7}},
}};

struct Paint {
  Vec2 centre;  // shares of the top's side
  Vec2 size;
  char colour;  // 't' for the team's, or the first letter of another
};

/// Six square tops of 26 pixels and a ball, drawn with nothing of the bridge's own. Two tops touch.
struct VssField {
  static constexpr double side = 26;
  static constexpr Vec2 ball{200, 60};
  static constexpr std::array<Vec2, 6> places{
      {{30, 30}, {290, 210}, {210, 100}, {100, 150}, {127, 150}, {60, 200}}};
  static constexpr std::array<double, 6> angles{0.3, 2.0, -1.1, 0.0, 0.0, 4.0};

  [[nodiscard]] Vec3 colour_at(Vec2 point) const {
    if (distance(point, ball) < 7.4) return {245, 115, 25};
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (dot(point - places[i], point - places[i]) > side * side) continue;
      const Vec2 local = rotated(point - places[i], -angles[i]) / side;
      for (const auto& [centre, size, colour] : layout) {
        if (std::abs(local.x - centre.x) > size.x / 2 || std::abs(local.y - centre.y) > size.y / 2)
          continue;
        if (colour == 't') return i % 2 == 0 ? Vec3{55, 60, 170} : Vec3{200, 220, 50};
        return colour == 'g' ? Vec3{30, 150, 90} : Vec3{210, 40, 60};
      }
    }
    return {45, 46, 44};
  }

  [[nodiscard]] Picture picture(const Flaws& flaws) const {
    return with_flaws(painted(320, 240, std::bind_front(&VssField::colour_at, this)), flaws);
  }

  [[nodiscard]] PhotoQuery query() const {
    const auto team_pixel = [&](std::size_t i) {
      return places[i] + rotated(layout.back().centre, angles[i]) * side;
    };
    return {.markers = "vss",
            .top_pixels = side,
            .samples = {{"blue", team_pixel(2)}, {"yellow", team_pixel(3)}, {"ball", ball}}};
  }

  std::vector<Paint> layout;  // the uppermost first, and the team's last
};

const std::array<VssField, 4> vss_fields{{
    {{{{0.25, 0}, {0.42, 0.92}, 'r'}, {{-0.25, 0}, {0.42, 0.92}, 't'}}},
    {{{{0.25, 0.25}, {0.5, 0.5}, 'g'}, {{-0.25, -0.25}, {0.5, 0.5}, 't'}}},
    {{{{0.25, 0.25}, {0.44, 0.44}, 'r'},
      {{0.25, -0.25}, {0.44, 0.44}, 'g'},
      {{-0.25, 0}, {0.44, 0.94}, 't'}}},
    {{{{0.35, 0.35}, {0.3, 0.3}, 'r'}, {{-0.35, 0.35}, {0.3, 0.3}, 'g'}, {{0, 0}, {1, 1}, 't'}}},
}};

const PhotoRobot& nearest_robot(const PhotoFindings& findings, Vec2 pixel) {
  REQUIRE_FALSE(findings.robots.empty());
  return *std::ranges::min_element(
      findings.robots, {}, [&](const PhotoRobot& robot) { return distance(robot.pixel, pixel); });
}

SCENARIO("Other teams' square tops are found by their middles, whatever their layout") {
  const std::size_t layout = GENERATE(0, 1, 2, 3);
  const std::size_t camera = GENERATE(0, 1, 2);
  CAPTURE(layout, camera);
  const VssField& field = vss_fields.at(layout);
  PhotoQuery query = field.query();
  query.top_pixels = VssField::side * (camera == 0 ? 0.9 : 1.1);
  const PhotoFindings findings =
      detect_in_photograph(compressed(field.picture(cheap_cameras.at(camera))), query);

  CHECK(findings.robots.size() == VssField::places.size());
  for (std::size_t i = 0; i < VssField::places.size(); ++i) {
    const PhotoRobot& robot = nearest_robot(findings, VssField::places[i]);
    CHECK(distance(robot.pixel, VssField::places[i]) < 3);
    CHECK(robot.team == (i % 2 == 0 ? Team::Blue : Team::Yellow));
  }
  REQUIRE(findings.balls.size() == 1);
  CHECK(distance(findings.balls[0], VssField::ball) < 1);
}

SCENARIO("'detect' prints JSON, keeps to the region, finds the size itself and draws what it saw") {
  TempFolder folder;
  const std::string file =
      folder.write("field.jpg", jpeg_of(vss_fields[3].picture(cheap_cameras[0])));
  const Finished done = run_omnipitch(
      {"detect", file, "--markers", "vss", "--colour", "blue=210,100", "--colour", "yellow=100,150",
       "--region", "0,0,250,0,250,239,0,239", "--picture", folder.path("seen.png"), "--json"});
  REQUIRE(done.status == 0);
  const auto answer = nlohmann::json::parse(done.out);
  CHECK(answer["robots"].size() == 5);
  CHECK(answer["robots"][0]["id"].is_null());
  CHECK_THAT(answer["balls"].at(0)["pixel"][0].get<double>(), WithinAbs(VssField::ball.x, 1));
  CHECK(read_picture(folder.path("seen.png")).width == 320);

  const auto refusal = [](const Words& words) {
    const Finished refused = run_omnipitch(words);
    CHECK(refused.status == 2);
    return refused.err;
  };
  CHECK_THAT(refusal({"detect", file, "--markers", "vs"}), mentions("did you mean 'vss'"));
  CHECK_THAT(refusal({"detect", file, "--markers", "vss", "--colour", "blue=400,9"}),
             mentions("320 by 240"));
  CHECK_THAT(refusal({"detect", file, "--markers", "vss", "--colour", "blue=150,20"}),
             mentions("nearly grey"));
  CHECK_THAT(refusal({"detect", file, "--markers", "vss", "--region", "1,2,3"}),
             mentions("3 or more corners"));
  CHECK_THAT(refusal({"detect", file, "--markers", "vss", "--picture", file}),
             mentions("field.jpg"));
  CHECK_THAT(refusal({"detect", folder.write("a.png", "text"), "--markers", "vss"}),
             mentions("expected a PNG, JPEG"));
}

SCENARIO("A tag is read as its maker prints it, with its upper edge in front") {
  // Number 0 of OpenCV's 4x4 dictionaries is the bytes 181 and 50.
  const std::string cells =
      "1011"
      "0101"
      "0011"
      "0010";
  const double angle = GENERATE(0.0, 2.0);
  const Picture picture = painted(160, 120, [&](Vec2 point) {
    const Vec2 cell = rotated(point - Vec2{70, 50}, angle) / 8 + Vec2{2, 2};
    const double out = std::max(std::abs(cell.x - 2), std::abs(cell.y - 2));
    const bool is_white =
        out >= 3 ||
        (out < 2 && cells.at(4 * static_cast<int>(cell.y) + static_cast<int>(cell.x)) == '1');
    return Vec3{1, 1, 1} * (is_white ? 230 : 30);
  });
  const PhotoFindings findings = detect_in_photograph(picture, {.markers = "aruco-4x4"});
  REQUIRE(findings.robots.size() == 1);
  CHECK(findings.robots[0].number == 0);
  CHECK(distance(findings.robots[0].pixel, {70, 50}) < 0.3);
  CHECK_THAT(wrap_angle(findings.robots[0].heading.value() - (pi / 2 + angle)),
             WithinAbs(0, degree));
}

/// Robots with these tops, under a tilted camera 1.5 m up whose lens distorts.
BridgeConfig lab_with_tops(const std::vector<std::string>& tops) {
  std::string text =
      "camera = { kind = 'emulated' }\ndepth = { enabled = false }\nlens = { distortion = [-0.2, "
      "0.05] }\n"
      "pose = { position = [0, -0.2, 1.5], angles_degrees = [8, 0, 0] }\n";
  for (std::size_t i = 0; i < tops.size(); ++i)
    text += "[[robot]]\nname = 'r" + std::to_string(i) + "'\nheight = 0.07\ntop = { " + tops[i] +
            " }\n";
  return bridge_from(text);
}

std::string square_top(const std::string& team, const std::string& left, const std::string& right) {
  return "square = 0.075, patches = [{ colour = '" + team +
         "', centre = [0.019, 0], size = [0.033, 0.07] }, "
         "{ colour = '" +
         left +
         "', centre = [-0.019, 0.019], size = [0.033, 0.033] }, "
         "{ colour = '" +
         right + "', centre = [-0.019, -0.019], size = [0.033, 0.033] }]";
}

SCENARIO("Each kind of top is tracked through blur, glare, JPEG and a distorting lens") {
  const auto tops = GENERATE(values<Words>({
      {"tag = 0", "tag = 17", "tag = 249"},
      {"tag = 3, family = 'aruco-5x5'", "tag = 3, family = 'aruco-6x6'",
       "tag = 586, family = 'apriltag-36h11'"},
      {square_top("blue", "red", "green"), square_top("blue", "green", "red"),
       square_top("yellow", "red", "green")},
      {"team = 'blue', number = 2", "team = 'blue', number = 3", "team = 'yellow', number = 2"},
      {"front = 'green', back = 'red'", "front = 'blue', back = 'yellow'",
       "front = 'pink', back = 'green'"},
  }));
  const BridgeConfig config = lab_with_tops(tops);
  Renderer renderer(config, {}, 0);
  Tracker tracker(config.vision, config.targets());
  Random random(1);
  for (const Flaws& flaws : cheap_cameras) {
    std::vector<RenderBody> bodies;
    bodies.reserve(config.robots.size());
    for (const RobotConfig& robot : config.robots) {
      bodies.push_back({.marker = robot.target.marker,
                        .position = Vec2{0.5 * static_cast<double>(bodies.size()) - 0.5, 0.0} +
                                    random.in_box({0.1, 0.4}),
                        .heading = random.uniform(-pi, pi),
                        .height = 0.07,
                        .radius = robot.target.marker.radius});
    }
    Picture picture;
    renderer.draw(bodies, picture);
    picture = compressed(with_flaws(picture, flaws));
    picture.time = std::max(tracker.time(), 0.0) + 1.0;
    tracker.update(picture);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      CAPTURE(tops[i], flaws.glare, describe(tracker.tracks()[i].miss.reason));
      const std::optional<Detection>& seen = tracker.tracks()[i].detection;
      REQUIRE(seen);
      CHECK(distance(seen->position, bodies[i].position) < 0.004);
      CHECK(std::abs(wrap_angle(seen->heading - bodies[i].heading)) < 4 * degree);
    }
  }
}

SCENARIO("A square top's layout must tell its heading") {
  const std::string patch = "{ colour = 'blue', size = [0.03, 0.03], centre = ";
  CHECK_THROWS_WITH(lab_with_tops({"square = 0.075, patches = [" + patch + "[0.02, 0.02] }, " +
                                   patch + "[-0.02, -0.02] }]"}),
                    mentions("which way the top faces"));
  CHECK_THROWS_WITH(lab_with_tops({"square = 0.075, patches = [" + patch + "[0.03, 0] }, " + patch +
                                   "[0, 0] }]"}),
                    mentions("beyond the square"));
}

SCENARIO("What is not seen comes with the reason") {
  const auto flat = [](const Marker& marker, double x = 0.0) {
    return RenderBody{
        .marker = marker, .position = {x, 0.0}, .height = 0.07, .radius = marker.radius};
  };
  const std::string round = "front = 'green', back = 'red'";
  const auto [top, bodies,
              reason] = GENERATE_COPY(table<std::string, std::vector<RenderBody>, std::string>({
      {round, {}, "no such colour"},
      {round, {flat(two_colour_marker({.radius = 0.03}))}, "too small"},
      {round, {flat(two_colour_marker({.radius = 0.2}))}, "too large"},
      {round, {flat(spot_marker({.colour = colour::Red, .radius = 0.06}))}, "wrong shape"},
      {round, {flat(two_colour_marker(), -0.3), flat(two_colour_marker(), 0.3)}, "two candidates"},
      {"team = 'blue', number = 1", {flat(butterfly_marker({}))}, "only other numbers"},
      {"tag = 1", {flat(tag_marker({.number = 2}))}, "no such tag"},
      {"tag = 1", {flat(tag_marker({.number = 1, .size = 0.08}))}, "too small"},
  }));
  const BridgeConfig config = lab_with_tops({top});
  Picture picture;
  Renderer(config, {}, 0).draw(bodies, picture);
  Tracker tracker(config.vision, config.targets());
  tracker.update(picture);
  CHECK_FALSE(tracker.tracks()[0].detection);
  CHECK(describe(tracker.tracks()[0].miss.reason) == reason);
}

}  // namespace
}  // namespace omnipitch::bridge
