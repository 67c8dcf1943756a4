#pragma once

#include <string>

#include <common.pb.h>

#include "omnipitch/core/model/world.h"
#include "omnipitch/net/protocol/framing.h"

// Between our units and types and the league's.
namespace omnipitch::ssl {

inline constexpr double millimetres = 1000.0;  // in a metre
inline constexpr double degree = pi / 180;     // rad

/// The partial form says nothing on standard error, where protobuf would log each bad packet.
template <class Message>
[[nodiscard]] bool parse(Bytes bytes, Message& into) {
  return into.ParsePartialFromArray(bytes.data(), static_cast<int>(bytes.size())) &&
         into.IsInitialized();
}

inline float single(double value) { return static_cast<float>(value); }

/// The decimal that the sender meant: 0.09, not 0.090000004.
inline double decimal(double value) { return std::round(value * 1e6) / 1e6; }

inline void fill(pb::Vector2* out, Vec2 value) {
  out->set_x(single(value.x));
  out->set_y(single(value.y));
}
inline Vec2 to_vec2(const pb::Vector2& value) { return {value.x(), value.y()}; }

inline pb::Team to_league(Team team) {
  if (team == Team::None) return pb::UNKNOWN;
  return team == Team::Blue ? pb::BLUE : pb::YELLOW;
}
inline Team from_league(pb::Team team) {
  if (team == pb::UNKNOWN) return Team::None;
  return team == pb::BLUE ? Team::Blue : Team::Yellow;
}

inline void fill(pb::RobotId* out, const Body& player) {
  out->set_id(player.number);
  out->set_team(to_league(player.team));
}

inline std::optional<BodyId> find_player(const World& world, Team team, std::uint32_t number) {
  for (BodyId id = 0; id < world.body_count() && team != Team::None; ++id) {
    if (world.bodies[id].team == team && world.bodies[id].number == number) return id;
  }
  return std::nullopt;
}

}  // namespace omnipitch::ssl
