#include "omnipitch/bridge/tools/nudge.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/bridge/safety/travel_log.h"
#include "omnipitch/core/dynamics/kinematics.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::array<double, 3> nudge_speeds{0.06, 0.11, 0.16};  // m/s at the rim
constexpr double pulse_time = 0.6;                               // s
constexpr double coasting_time = 0.6;                            // s after it
constexpr double answer_wait = 8.0;        // s; opening its port resets an Arduino
constexpr double longest_unseen = 0.25;    // s beyond the camera's latency
constexpr double least_nudge = 0.006;      // m at a rim that count as motion
constexpr double farthest_nudge = 0.25;    // m from where it began; then it is stopped
constexpr double nudge_room = 0.1;         // m that it needs from the edge of the view
constexpr double least_dead_band = 0.012;  // m/s; less cannot be told from noise

/// The robot cannot be measured. The message gives the cause.
class NudgeFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct WheelMatch {
  std::size_t wheel = 0;
  double travel = 0.0;  // m at its rim
  double error = unlimited;
};

/// The wheel that, turning alone, best explains a step.
WheelMatch match_wheel(const Kinematics& kinematics, const Twist& step) {
  const WheelSpeeds seen = kinematics.rim_speeds(step);
  WheelMatch best;
  for (std::size_t wheel = 0; wheel < kinematics.wheel_count(); ++wheel) {
    WheelSpeeds alone{};
    alone[wheel] = 1.0;
    // Of four wheels, the three that stand hold the fourth back.
    const WheelSpeeds effect = kinematics.rim_speeds(kinematics.twist_of(alone));
    WheelMatch match{.wheel = wheel, .travel = seen[wheel] / effect[wheel], .error = 0.0};
    for (std::size_t i = 0; i < kinematics.wheel_count(); ++i)
      match.error += square(seen[i] - match.travel * effect[i]);
    if (match.error < best.error) best = match;
  }
  return best;
}

}  // namespace

struct Nudger::Pulse {
  std::vector<Twist> steps;  // by robot
  double delay = 0.0;        // s by which the middle of the motion was seen after that of the order
};

/// What one output does.
struct Nudger::Response {
  std::size_t wheel = 0;
  double scale = 0.0;      // of its speed, beyond the dead band; negative if reversed
  double dead_band = 0.0;  // m/s
  double delay = 0.0;      // s, of the whole loop
};

Nudger::Nudger(const BridgeConfig& config, Hardware& hardware, std::function<void()> wait)
    : config_(config),
      hardware_(hardware),
      wait_(std::move(wait)),
      tracker_(config.vision, config.targets()) {}

bool Nudger::tick(std::size_t robot, const Order& order) {
  for (std::size_t other = 0; other < config_.robots.size(); ++other) {
    if (config_.robots[other].link) hardware_.send(other, other == robot ? order : Order{});
  }
  hardware_.end_tick();
  wait_();
  if (hardware_.was_suspended()) throw std::runtime_error("the check was suspended, so it ends");
  const Picture* picture = hardware_.take_picture();
  if (picture != nullptr) tracker_.update(*picture);
  return picture != nullptr;
}

void Nudger::await_readiness(std::size_t robot) {
  const Track& track = tracker_.tracks()[robot];
  const auto answers = [&] {
    return hardware_.now() - hardware_.telemetry(robot).received_at < reply_timeout;
  };
  const double start = hardware_.now();
  while (hardware_.now() < start + coasting_time ||
         (hardware_.now() < start + answer_wait && !(answers() && track.detection)))
    tick(robot, {});
  if (!answers()) throw NudgeFailure("its link does not answer");
  if (!track.detection)
    throw NudgeFailure(concat("its top is not seen: ", describe(track.miss.reason)));
  if (tracker_.camera_model().margin(above(track.detection->position, track.height)) <
      track.target.marker.radius + nudge_room)
    throw NudgeFailure("it stands too near the edge of the view");
}

Nudger::Pulse Nudger::pulse(std::size_t robot, std::size_t output, double speed) {
  Order order;
  order.wheels[output] = speed;
  const std::span<const Track> tracks = tracker_.tracks().first(config_.robots.size());
  std::vector<std::optional<Detection>> last;
  for (const Track& track : tracks) last.push_back(track.detection);
  std::vector<TravelLog> logs(tracks.size());
  for (TravelLog& log : logs) log.add(tracker_.time(), {});

  const double first_exposure = tracker_.time();
  const double start = hardware_.now();
  double stopped_at = unlimited;
  while (hardware_.now() < start + pulse_time + coasting_time) {
    if (hardware_.now() >= start + pulse_time) stopped_at = std::min(stopped_at, hardware_.now());
    const bool is_new = tick(robot, stopped_at == unlimited ? order : Order{});
    if (hardware_.now() - tracks[robot].filter.seen_at() >
        config_.vision.camera.latency + longest_unseen)
      throw NudgeFailure("the camera lost sight of it");
    for (std::size_t i = 0; is_new && i < tracks.size(); ++i) {
      if (!tracks[i].detection) continue;
      if (last[i]) logs[i].add(tracker_.time(), step_between(*last[i], *tracks[i].detection));
      last[i] = tracks[i].detection;
      if (length(logs[i].between(first_exposure, unlimited).linear) > farthest_nudge)
        throw NudgeFailure(quote(tracks[i].target.name) +
                           " moved far too fast; check the units of the link and the model");
    }
  }

  Pulse result;
  for (const TravelLog& log : logs) result.steps.push_back(log.between(first_exposure, unlimited));
  const Kinematics kinematics(config_.robots[robot].model.wheels);
  const WheelMatch whole = match_wheel(kinematics, result.steps[robot]);
  const auto travel_until = [&](double time) {
    return std::abs(kinematics.rim_speed(whole.wheel, logs[robot].between(first_exposure, time)));
  };
  double halfway = first_exposure;
  while (halfway < tracker_.time() && travel_until(halfway) < travel_until(unlimited) / 2)
    halfway += 0.001;
  result.delay = halfway + config_.vision.camera.latency - (start + stopped_at) / 2;
  // As if the order had lasted just `pulse_time`, and not whole ticks.
  const double share = pulse_time / (stopped_at - start);
  for (Twist& step : result.steps) step = {step.linear * share, step.angular * share};
  return result;
}

Nudger::Response Nudger::measure(std::size_t robot, std::size_t output) {
  const RobotConfig& self = config_.robots[robot];
  const Kinematics kinematics(self.model.wheels);
  const double cap = std::min(config_.safety.max_speed, self.max_speed.value_or(unlimited));
  Response response;
  std::vector<Vec2> speeds;  // ordered and seen, where it moved
  for (const double nominal : nudge_speeds) {
    const double speed = nominal * std::min(1.0, cap / nudge_speeds.back());
    const Pulse out = pulse(robot, output, speed);
    const Pulse back = pulse(robot, output, -speed);
    const auto mean_step = [&](std::size_t i) {
      return Twist{(out.steps[i].linear - back.steps[i].linear) / 2,
                   (out.steps[i].angular - back.steps[i].angular) / 2};
    };
    const WheelMatch own = match_wheel(kinematics, mean_step(robot));
    if (std::abs(own.travel) >= least_nudge) {
      if (own.error > 0.15 * square(own.travel))
        throw NudgeFailure(concat("output ", output + 1,
                                  " moves it as none of its model's wheels would; check the model, "
                                  "and that its top faces forwards"));
      response = {.wheel = own.wheel, .delay = (out.delay + back.delay) / 2};
      speeds.push_back({speed, own.travel / pulse_time});
      continue;
    }
    for (std::size_t other = 0; other < out.steps.size(); ++other) {
      const RobotConfig& theirs = config_.robots[other];
      if (std::abs(match_wheel(Kinematics(theirs.model.wheels), mean_step(other)).travel) >
          2 * least_nudge)
        throw NudgeFailure("its link moves the top of " + quote(theirs.target.name) +
                           "; swap their links or their tops");
    }
  }
  if (speeds.size() < 2) {
    throw NudgeFailure(
        concat("output ", output + 1,
               speeds.empty() ? " moves nothing" : " moves it only at the highest speed",
               "; check its motor and its power, that the wheel touches the floor, and that the "
               "picture is live"));
  }
  response.scale = (speeds.back().y - speeds.front().y) / (speeds.back().x - speeds.front().x);
  response.dead_band = speeds.back().x - speeds.back().y / response.scale;
  const bool has_dead_band =
      response.dead_band > least_dead_band && response.dead_band < speeds.back().x;
  if (!has_dead_band) {
    response.dead_band = 0.0;
    response.scale = speeds.back().y / speeds.back().x;
  }
  if (std::abs(response.scale) < 0.2 || std::abs(response.scale) > 5)
    throw NudgeFailure(
        fmt::format("it moves at {:.2f} times the ordered speed; check the units of the link",
                    std::abs(response.scale)));
  return response;
}

NudgeResult Nudger::check(std::size_t robot) {
  const std::size_t count = Kinematics(config_.robots[robot].model.wheels).wheel_count();
  const std::string name = printable(config_.robots[robot].target.name);
  Wiring wiring{.wheel_count = count};
  std::string lines;
  try {
    await_readiness(robot);
    std::array<bool, max_wheels> is_driven{};
    for (std::size_t output = 0; output < count; ++output) {
      const auto [wheel, scale, dead_band, delay] = measure(robot, output);
      if (std::exchange(is_driven[wheel], true))
        throw NudgeFailure("two outputs drive " + wheel_name(wheel, count));
      wiring.outputs[wheel] = output;
      wiring.gains[wheel] = 1.0 / scale;
      wiring.dead_band += dead_band / static_cast<double>(count);
      wiring.delay += delay / static_cast<double>(count);
      lines +=
          fmt::format("  output {} drives {}{}{}, at {:.2f} times the ordered speed\n", output + 1,
                      wheel_name(wheel, count), wheel == output ? "" : " (swapped)",
                      scale < 0 ? " backwards (reversed)" : "", std::abs(scale));
    }
  } catch (const NudgeFailure& failure) {
    tick(robot, {});
    return {.findings = fmt::format("{}: {}\n", name, failure.what())};
  }
  lines += wiring.dead_band > 0.0
               ? fmt::format("  dead band: {:.0f} mm/s\n", 1000 * wiring.dead_band)
               : "  dead band: none\n";
  lines += fmt::format("  delay of the whole loop: {:.0f} ms\n", 1000 * wiring.delay);
  wiring.delay = std::max(wiring.delay - config_.vision.camera.latency, 0.0);
  return {.findings = name + ": its own top moves\n" + lines, .wiring = wiring};
}

std::string wiring_table_name(const std::string& robot) {
  if (lower_case(robot).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") ==
      std::string::npos)
    return "wiring." + robot;
  std::string name = "wiring.\"";
  for (const char letter : robot)
    name += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
  return name + '"';
}

std::string wiring_table(const Wiring& wiring) {
  std::string outputs;
  std::string gains;
  for (std::size_t wheel = 0; wheel < wiring.wheel_count; ++wheel) {
    outputs += fmt::format("{}{}", wheel == 0 ? "" : ", ", wiring.outputs[wheel] + 1);
    gains += fmt::format("{}{:.3f}", wheel == 0 ? "" : ", ", wiring.gains[wheel]);
  }
  return fmt::format("outputs = [{}]\ngains = [{}]\ndead_band = {:.3f}\ndelay = {:.3f}\n", outputs,
                     gains, wiring.dead_band, wiring.delay);
}

}  // namespace omnipitch::bridge
