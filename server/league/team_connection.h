#pragma once

#include "omnipitch/net/ssl/controller_messages.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {

/// One connection of a team's software or remote control to our referee, which answers as the
/// league's game controller would. The first message names the team.
class TeamConnection {
 public:
  /// Returns the reason if the client may not speak for that team.
  using Admission = std::function<std::optional<std::string>(Team)>;

  TeamConnection(Session& session, ssl::TeamChannel channel, Admission admit)
      : session_(&session), channel_(channel), admit_(std::move(admit)) {}

  /// Answers one message.
  std::string operator()(Bytes bytes);

 private:
  [[nodiscard]] std::optional<std::string> register_team(Bytes bytes);
  [[nodiscard]] std::optional<std::string> handle(Bytes bytes);

  Session* session_;
  ssl::TeamChannel channel_;
  Admission admit_;
  Team team_ = Team::None;
};

}  // namespace omnipitch
