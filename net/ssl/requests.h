#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "omnipitch/core/sensors/realism.h"
#include "omnipitch/net/protocol/framing.h"
#include "omnipitch/net/protocol/messages.h"

// What league clients ask for, as plain data in our units, and the replies.
// Nothing here throws: what cannot be read or done becomes a `Problem`, and the rest is kept.
namespace omnipitch::ssl {

inline constexpr std::uint32_t squad_size = 16;  // the league's ids are 0 to 15

struct Problem {
  std::string code;  // such as "UNREADABLE"
  std::string message;
};
using Problems = std::vector<Problem>;

/// What is not set stays as it is. Every number is finite.
struct Teleport {
  BodyId body = 0;
  std::optional<double> x, y, z, heading;
  std::optional<double> vx, vy, vz, omega;
  std::optional<bool> present;
  bool safely = false;    // the ball: make room for it, and stop the robots nearby
  bool roll = false;      // the ball: it rolls from the start
  bool by_force = false;  // pull it there, until its next teleport
};

struct ControlRequest {
  std::optional<World> world;  // only where it differs from the present one
  std::optional<Realism> realism;
  std::optional<std::uint16_t> vision_port;
  std::optional<double> speed;  // 0 or more
  std::vector<Teleport> teleports;
  Problems problems;
};

struct TeamRequest {
  Team team = Team::None;
  std::vector<message::BodyCommand> commands;
  Problems problems;
};

struct SyncRequest {
  double step = 0.0;  // s
  std::optional<ControlRequest> control;
  TeamRequest robots;
};

/// grSim's older packet.
struct LegacyRequest {
  TeamRequest robots;  // of no team, if it has none
  std::vector<Teleport> teleports;
};

[[nodiscard]] ControlRequest read_control(Bytes bytes, const World& world, const Realism& realism);
[[nodiscard]] TeamRequest read_team(Bytes bytes, const World& world, Team team);
[[nodiscard]] SyncRequest read_sync(Bytes bytes, const World& world, const Realism& realism,
                                    Team team);
/// It has no way to report a problem, so what cannot be read is left out.
[[nodiscard]] LegacyRequest read_legacy(Bytes bytes, const World& world);

struct Feedback {
  std::uint32_t number = 0;
  bool has_ball = false;
  bool kicked = false;  // recently, and flat; only the legacy status has these two
  bool chipped = false;

  friend bool operator==(const Feedback&, const Feedback&) = default;
};

[[nodiscard]] std::string control_reply(const Problems& problems);
[[nodiscard]] std::string team_reply(const Problems& problems, std::span<const Feedback> feedback);
/// `vision` has a vision packet for each camera.
[[nodiscard]] std::string sync_reply(const Problems& problems, std::span<const Feedback> feedback,
                                     std::span<const std::string> vision);
[[nodiscard]] std::string legacy_status(std::span<const Feedback> feedback);

}  // namespace omnipitch::ssl
