#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "omnipitch/core/model/world.h"
#include "omnipitch/core/sensors/realism.h"

namespace omnipitch {

enum class LeaguePort : std::uint8_t {
  // Where the server listens; 0 takes any free one
  Control,
  Blue,
  Yellow,
  Legacy,
  BlueSync,
  YellowSync,
  TeamRequests,
  RemoteControl,
  // Where it sends
  Vision,
  Tracked,
  Referee,  // or listens, for an external game controller
  BlueStatus,
  YellowStatus,
  // The game controller's, to which it connects; 0 does without
  Autoref,
  ControllerApi,
};

struct LeaguePortInfo {
  const char* name;
  std::uint16_t number;
};

/// In the order of `LeaguePort`. The two for stepping are our choice; the rest are the league's.
inline constexpr std::array<LeaguePortInfo, 15> usual_league_ports{{{"control", 10300},
                                                                    {"blue", 10301},
                                                                    {"yellow", 10302},
                                                                    {"legacy", 20011},
                                                                    {"blue-sync", 10303},
                                                                    {"yellow-sync", 10304},
                                                                    {"team", 10008},
                                                                    {"remote-control", 10011},
                                                                    {"vision", 10020},
                                                                    {"tracked", 10010},
                                                                    {"referee", 10003},
                                                                    {"blue-status", 30011},
                                                                    {"yellow-status", 30012},
                                                                    {"autoref", 10007},
                                                                    {"controller-api", 8081}}};

inline constexpr const char* league_vision_group = "224.5.23.2";
inline constexpr const char* league_referee_group = "224.5.23.1";

/// What a sender may be.
enum class LeagueRole : std::uint8_t {
  Blue,
  Yellow,
  Operator,  // teleports, configures and steps
  Referee,   // the external game controller
};
inline constexpr std::array league_role_names{"blue", "yellow", "operator", "referee"};

[[nodiscard]] inline LeagueRole role_of_team(Team team) {
  return team == Team::Blue ? LeagueRole::Blue : LeagueRole::Yellow;
}

/// Hosts are numeric IPv4 addresses.
struct LeagueOptions {
  std::array<LeaguePortInfo, 15> ports = usual_league_ports;
  std::string listen = "127.0.0.1";
  std::string vision_host = "127.0.0.1";      // to which vision goes; may be a group
  std::string referee_host = "127.0.0.1";     // likewise; or on which an external referee is heard
  std::string interface = "0.0.0.0";          // for multicast
  bool opens_control = false;                 // to other machines
  std::map<LeagueRole, std::string> clients;  // each role's only host
  bool is_guarded = false;                    // by tokens, so a role without such a host is closed

  std::uint32_t cameras = 0;  // as in `VisionOptions`
  Realism realism;
  bool external_referee = false;
  bool autoref = false;      // for that referee
  bool synchronous = false;  // time passes only on request

  [[nodiscard]] std::uint16_t& port(LeaguePort which) {
    return ports[static_cast<std::size_t>(which)].number;
  }
  [[nodiscard]] std::uint16_t port(LeaguePort which) const {
    return ports[static_cast<std::size_t>(which)].number;
  }
};

}  // namespace omnipitch
