#pragma once

#include <optional>
#include <string>

#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/model/match.h"
#include "omnipitch/net/protocol/framing.h"

// The messages on a game controller's TCP connections, without their length prefix.

namespace omnipitch::ssl {

// As a controller's automatic referee.

[[nodiscard]] std::string autoref_registration();
/// `event` is in the league's frame. Nothing for a type that the league does not have.
[[nodiscard]] std::optional<std::string> autoref_report(const Event& event, const World& world);
/// The reason, if the controller's answer is a rejection.
[[nodiscard]] std::optional<std::string> read_rejection(Bytes answer);

// As the controller, for a team's software or its remote control.

enum class TeamChannel : std::uint8_t { Software, RemoteControl };

/// `Team::None` if it is unreadable or names neither team.
[[nodiscard]] Team read_registration(TeamChannel channel, Bytes bytes);

/// With neither, it was a ping or a preference that changes nothing here.
struct TeamMessage {
  std::optional<RefereeRequest> request;
  std::optional<std::string> fault;
};
[[nodiscard]] TeamMessage read_team_message(TeamChannel channel, Bytes bytes, const World& world,
                                            Team team);

[[nodiscard]] std::string controller_greeting();
[[nodiscard]] std::string controller_answer(const std::optional<std::string>& refusal);
/// The same with the team's state, which a remote control shows.
[[nodiscard]] std::string remote_control_answer(const std::optional<std::string>& refusal,
                                                const MatchState& match, Team team,
                                                std::uint32_t robots_on_field);

}  // namespace omnipitch::ssl
