#include "omnipitch/server/league/team_connection.h"

namespace omnipitch {

std::string TeamConnection::operator()(Bytes bytes) {
  const auto refusal = team_ == Team::None ? register_team(bytes) : handle(bytes);
  if (channel_ == ssl::TeamChannel::Software || team_ == Team::None) {
    return ssl::controller_answer(refusal);
  }

  const Simulation& simulation = session_->simulation();
  std::uint32_t on_field = 0;
  for (BodyId id = 0; id < simulation.world().body_count(); ++id) {
    const bool is_present = simulation.snapshot().scene.bodies[id].present;
    if (is_present && simulation.world().bodies[id].team == team_) ++on_field;
  }
  return ssl::remote_control_answer(refusal, simulation.match(), team_, on_field);
}

std::optional<std::string> TeamConnection::register_team(Bytes bytes) {
  const Team team = ssl::read_registration(channel_, bytes);
  if (team == Team::None) return "expected a registration for the team 'blue' or 'yellow'";
  std::optional<std::string> refusal = admit_(team);
  if (!refusal) team_ = team;
  return refusal;
}

std::optional<std::string> TeamConnection::handle(Bytes bytes) {
  // Somebody else may have taken the team since it registered.
  if (auto refusal = admit_(team_)) return refusal;
  const ssl::TeamMessage message =
      ssl::read_team_message(channel_, bytes, session_->simulation().world(), team_);
  return message.request ? session_->ask_referee(*message.request) : message.fault;
}

}  // namespace omnipitch
