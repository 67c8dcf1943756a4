#include "omnipitch/net/ssl/controller_messages.h"

#include <controller.pb.h>

#include "omnipitch/core/text.h"
#include "omnipitch/net/ssl/game_events.h"
#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

using RequestKind = RefereeRequest::Kind;

constexpr std::uint32_t status_done = 1;
constexpr std::uint32_t status_rejected = 2;
constexpr std::uint32_t not_verified = 2;

// What a remote control sends.
constexpr std::uint32_t remote_ping = 1;
constexpr std::uint32_t remote_end_timeout = 3;

// The buttons that it shows.
constexpr std::uint32_t substitution_button = 2;
constexpr std::uint32_t timeout_button = 3;
constexpr std::uint32_t keeper_button = 5;
constexpr std::uint32_t end_timeout_button = 6;

pb::ControllerAnswer answer_with(const std::optional<std::string>& refusal) {
  pb::ControllerAnswer answer;
  answer.mutable_reply()->set_status(refusal ? status_rejected : status_done);
  answer.mutable_reply()->set_verification(not_verified);
  if (refusal) answer.mutable_reply()->set_reason(*refusal);
  return answer;
}

TeamMessage asking_for(RequestKind kind, Team team) {
  return {.request = RefereeRequest{.kind = kind, .team = team}};
}

/// What both channels can ask for.
template <class Message>
TeamMessage read_shared_request(const Message& given, const World& world, Team team) {
  if (given.has_substitute()) {
    return asking_for(given.substitute() ? RequestKind::Substitution : RequestKind::EndSubstitution,
                      team);
  }
  if (!given.has_keeper()) return {};
  const auto robot = find_player(world, team, static_cast<std::uint32_t>(given.keeper()));
  if (!robot) return {.fault = "there is no robot with the id " + std::to_string(given.keeper())};
  return {.request = RefereeRequest{.kind = RequestKind::Keeper, .team = team, .robot = robot}};
}

}  // namespace

std::string autoref_registration() {
  pb::AutorefRegistration registration;
  registration.set_name("omnipitch");
  return registration.SerializeAsString();
}

std::optional<std::string> autoref_report(const Event& event, const World& world) {
  pb::AutorefReport report;
  if (!describe_event(event, world, *report.mutable_event())) return std::nullopt;
  return report.SerializeAsString();
}

std::optional<std::string> read_rejection(Bytes answer) {
  pb::ControllerAnswer given;
  if (!parse(answer, given)) return "its answer is unreadable";
  if (given.reply().status() != status_rejected) return std::nullopt;
  return given.reply().reason();
}

Team read_registration(TeamChannel channel, Bytes bytes) {
  if (channel == TeamChannel::RemoteControl) {
    pb::RemoteRegistration given;
    return parse(bytes, given) ? from_league(given.team()) : Team::None;
  }
  pb::TeamRegistration given;
  if (!parse(bytes, given)) return Team::None;
  for (const Team team : {Team::Blue, Team::Yellow}) {
    if (lower_case(given.name()) == name_of(team)) return team;
  }
  return from_league(given.team());
}

TeamMessage read_team_message(TeamChannel channel, Bytes bytes, const World& world, Team team) {
  if (channel == TeamChannel::Software) {
    pb::TeamMessage given;
    if (!parse(bytes, given)) return {.fault = "that is no valid TeamToController"};
    return read_shared_request(given, world, team);
  }

  pb::RemoteMessage given;
  if (!parse(bytes, given)) return {.fault = "that is no valid RemoteControlToController"};
  if (given.has_timeout()) {
    return asking_for(given.timeout() ? RequestKind::Timeout : RequestKind::EndTimeout, team);
  }
  if (given.request() == remote_end_timeout) return asking_for(RequestKind::EndTimeout, team);
  if (given.request() > remote_ping || given.emergency_stop()) {
    return {.fault = "this referee has no challenges, emergency stops or conceded placements"};
  }
  return read_shared_request(given, world, team);
}

std::string controller_greeting() {
  pb::ControllerAnswer answer = answer_with(std::nullopt);
  answer.mutable_reply()->set_next_token("unchecked");  // teams that sign expect one
  return answer.SerializeAsString();
}

std::string controller_answer(const std::optional<std::string>& refusal) {
  return answer_with(refusal).SerializeAsString();
}

std::string remote_control_answer(const std::optional<std::string>& refusal,
                                  const MatchState& match, Team team,
                                  std::uint32_t robots_on_field) {
  const TeamState& own = match.of(team);
  pb::ControllerAnswer answer = answer_with(refusal);
  pb::ControllerAnswer::TeamState& state = *answer.mutable_state();
  state.set_team(to_league(team));
  state.set_keeper(static_cast<std::int32_t>(own.keeper));
  state.set_timeouts_left(static_cast<std::int32_t>(own.timeouts_left));
  state.set_timeout_time_left(single(own.timeout_time_left));
  state.set_challenges_left(0);
  state.set_allowed_robots(static_cast<std::int32_t>(own.allowed_robots));
  state.set_robots_on_field(static_cast<std::int32_t>(robots_on_field));
  state.set_is_substituting(own.is_substituting);
  state.set_substitutions_left(own.substitutions_left);
  for (const double time : own.card_times) {
    if (time > 0.0) state.add_yellow_card_times(single(time));
  }

  state.add_available_requests(keeper_button);
  if (own.substitutions_left > 0) state.add_available_requests(substitution_button);
  if (match.play == Play::Timeout && match.team == team) {
    state.add_available_requests(end_timeout_button);
  } else if (own.timeouts_left > 0) {
    state.add_available_requests(timeout_button);
  }
  if (own.wants_substitution) state.add_active_requests(substitution_button);
  if (own.wants_timeout) state.add_active_requests(timeout_button);
  return answer.SerializeAsString();
}

}  // namespace omnipitch::ssl
