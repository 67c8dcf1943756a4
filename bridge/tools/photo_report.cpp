#include "omnipitch/bridge/tools/photo_report.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

std::string photo_text(const PhotoFindings& findings) {
  const auto at = [](Vec2 pixel) { return fmt::format("at {:.1f},{:.1f}", pixel.x, pixel.y); };
  std::string text;
  for (const PhotoRobot& robot : findings.robots) {
    text += fmt::format("{:10} {}", label_of(robot), at(robot.pixel));
    text += robot.heading ? fmt::format("  heading {:.1f} deg\n", *robot.heading / degree) : "\n";
  }
  for (const Vec2 ball : findings.balls) text += fmt::format("{:10} {}\n", "ball", at(ball));
  for (const auto& [thing, cause] : findings.not_seen) {
    text += fmt::format("no {} is seen: {}{}\n", printable(thing), describe(cause.reason),
                        cause.pixel ? " " + at(*cause.pixel) : "");
  }
  int specks = 0;
  for (const auto& [thing, cause] : findings.rejected) {
    if (cause.reason == MissReason::TooSmall) {
      ++specks;
    } else {
      text +=
          fmt::format("no {} {}: {}\n", printable(thing), at(*cause.pixel), describe(cause.reason));
    }
  }
  if (specks > 0) text += fmt::format("too small, and listed only by --json: {}\n", specks);
  return text;
}

std::string photo_json(const PhotoFindings& findings) {
  using Json = nlohmann::ordered_json;
  const auto rounded = [](double value, double steps) { return std::round(value * steps) / steps; };
  const auto pair_of = [&](Vec2 pixel) {
    return Json::array({rounded(pixel.x, 100), rounded(pixel.y, 100)});
  };
  const auto list_misses = [&](std::span<const PhotoMiss> misses) {
    Json list = Json::array();
    for (const auto& [thing, cause] : misses) {
      list.push_back({{"thing", thing},
                      {"reason", describe(cause.reason)},
                      {"pixel", cause.pixel ? pair_of(*cause.pixel) : Json()}});
    }
    return list;
  };

  Json robots = Json::array();
  for (const PhotoRobot& robot : findings.robots) {
    const Json team = robot.team == Team::Blue ? "blue" : "yellow";
    robots.push_back({{"pixel", pair_of(robot.pixel)},
                      {"team", robot.team == Team::None ? Json() : team},
                      {"id", robot.number ? Json(*robot.number) : Json()},
                      {"heading", robot.heading ? Json(rounded(*robot.heading, 10'000)) : Json()}});
  }
  Json balls = Json::array();
  for (const Vec2 ball : findings.balls) balls.push_back({{"pixel", pair_of(ball)}});
  const Json all{{"format", 1},
                 {"robots", robots},
                 {"balls", balls},
                 {"top_pixels", rounded(findings.top_pixels, 10)},
                 {"not_seen", list_misses(findings.not_seen)},
                 {"rejected", list_misses(findings.rejected)}};
  return all.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace omnipitch::bridge
