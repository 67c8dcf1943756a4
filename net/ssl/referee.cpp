#include "omnipitch/net/ssl/referee.h"

#include <algorithm>
#include <array>

#include "omnipitch/net/ssl/game_events.h"
#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

using Packet = pb::Referee;

constexpr double microsecond = 1e-6;           // s
constexpr double announcement_period = 0.015;  // s; at 60 Hz, each tick
constexpr std::size_t most_events = 50;        // keeps a packet under the league's 8,192 bytes

struct StageName {
  Packet::Stage theirs;
  Stage ours;
  bool started;
};

// For our stage, the last row that fits is the one that is sent.
constexpr std::array<StageName, 14> stage_names{{
    {Packet::FIRST_HALF_PRE, Stage::FirstHalf, false},
    {Packet::FIRST_HALF, Stage::FirstHalf, true},
    {Packet::HALF_TIME, Stage::HalfTime, false},
    {Packet::SECOND_HALF_PRE, Stage::SecondHalf, false},
    {Packet::SECOND_HALF, Stage::SecondHalf, true},
    {Packet::EXTRA_TIME_BREAK, Stage::ExtraTimeBreak, false},
    {Packet::EXTRA_FIRST_HALF_PRE, Stage::ExtraFirstHalf, false},
    {Packet::EXTRA_FIRST_HALF, Stage::ExtraFirstHalf, true},
    {Packet::EXTRA_HALF_TIME, Stage::ExtraHalfTime, false},
    {Packet::EXTRA_SECOND_HALF_PRE, Stage::ExtraSecondHalf, false},
    {Packet::EXTRA_SECOND_HALF, Stage::ExtraSecondHalf, true},
    {Packet::SHOOTOUT_BREAK, Stage::ShootoutBreak, false},
    {Packet::SHOOTOUT, Stage::Shootout, false},
    {Packet::POST_GAME, Stage::Finished, false},
}};

struct CommandName {
  Packet::Command theirs;
  Play play;
  Team team = Team::None;
};

// NORMAL_START is missing, since it means whatever was prepared. The first row that fits is sent.
constexpr std::array<CommandName, 17> command_names{{
    {Packet::HALT, Play::Halt},
    {Packet::STOP, Play::Stop},
    {Packet::FORCE_START, Play::Running},
    {Packet::PREPARE_KICKOFF_YELLOW, Play::PrepareKickoff, Team::Yellow},
    {Packet::PREPARE_KICKOFF_BLUE, Play::PrepareKickoff, Team::Blue},
    {Packet::PREPARE_PENALTY_YELLOW, Play::PreparePenalty, Team::Yellow},
    {Packet::PREPARE_PENALTY_BLUE, Play::PreparePenalty, Team::Blue},
    {Packet::FREE_KICK_YELLOW, Play::FreeKick, Team::Yellow},
    {Packet::FREE_KICK_BLUE, Play::FreeKick, Team::Blue},
    {Packet::INDIRECT_YELLOW, Play::FreeKick, Team::Yellow},
    {Packet::INDIRECT_BLUE, Play::FreeKick, Team::Blue},
    {Packet::TIMEOUT_YELLOW, Play::Timeout, Team::Yellow},
    {Packet::TIMEOUT_BLUE, Play::Timeout, Team::Blue},
    {Packet::GOAL_YELLOW, Play::Stop},
    {Packet::GOAL_BLUE, Play::Stop},
    {Packet::PLACEMENT_YELLOW, Play::BallPlacement, Team::Yellow},
    {Packet::PLACEMENT_BLUE, Play::BallPlacement, Team::Blue},
}};

std::int64_t in_microseconds(double seconds) { return std::llround(seconds / microsecond); }
double from_microseconds(std::int64_t count) { return static_cast<double>(count) * microsecond; }

/// For the fields of 32 bits.
std::uint32_t short_time(double seconds) {
  return static_cast<std::uint32_t>(in_microseconds(std::clamp(seconds, 0.0, 4000.0)));
}

bool is_kick(Play play) {
  return play == Play::Kickoff || play == Play::FreeKick || play == Play::Penalty;
}
bool is_live(Play play) { return play == Play::Running || is_kick(play); }

Packet::Stage stage_of(const MatchState& match) {
  Packet::Stage stage = Packet::FIRST_HALF;
  for (const StageName& name : stage_names) {
    if (name.ours == match.stage && (match.stage_started || !name.started)) stage = name.theirs;
  }
  return stage;
}

Packet::Command command_of(Play play, Team team) {
  const auto name = std::ranges::find_if(command_names, [&](const CommandName& row) {
    return row.play == play && (row.team == team || row.team == Team::None);
  });
  return name != command_names.end() ? name->theirs : Packet::NORMAL_START;
}

/// What follows the present command. In a break, that is the next stage's first kick.
std::optional<Packet::Command> next_command_of(const MatchState& match, Team kicked_off_first) {
  Play play = Play::PrepareKickoff;
  Team team = kicked_off_first;
  switch (match.stage) {
    case Stage::Finished: return std::nullopt;
    case Stage::HalfTime:
    case Stage::ExtraHalfTime: team = opponent_of(team); break;
    case Stage::ExtraTimeBreak: break;
    case Stage::ShootoutBreak: play = Play::PreparePenalty; break;
    default: return command_of(match.next, match.next_team);
  }
  return team != Team::None ? std::optional(command_of(play, team)) : std::nullopt;
}

/// What the command starts, after `before`.
CommandName play_of(Packet::Command command, Play before, Team team_before) {
  const auto name = std::ranges::find(command_names, command, &CommandName::theirs);
  if (name != command_names.end()) return *name;
  if (before == Play::PrepareKickoff) return {command, Play::Kickoff, team_before};
  if (before == Play::PreparePenalty) return {command, Play::Penalty, team_before};
  return {command, Play::Running};
}

void describe_team(const MatchState& match, Team colour, double time_now, Packet::TeamInfo& info) {
  const TeamState& team = match.of(colour);
  info.set_name(std::string(name_of(colour)));
  info.set_score(team.goals);
  info.set_red_cards(team.red_cards);
  info.set_yellow_cards(team.yellow_cards);
  auto card_times = team.card_times;
  std::ranges::sort(card_times);
  for (const double time : card_times) {
    if (time > 0.0) info.add_yellow_card_times(short_time(time));
  }
  info.set_timeouts(team.timeouts_left);
  info.set_timeout_time(short_time(team.timeout_time_left));
  info.set_keeper(team.keeper);
  info.set_fouls(team.fouls);
  info.set_placement_failures(team.placement_failures);
  info.set_can_place_ball(team.can_place_ball);
  info.set_allowed_robots(team.allowed_robots);
  info.set_wants_substitution(team.wants_substitution);
  info.set_is_substituting(team.is_substituting);
  info.set_substitutions_left(team.substitutions_left);
  const bool has_clock = team.is_substituting && match.deadline;
  info.set_substitution_time_left(has_clock ? short_time(*match.deadline - time_now) : 0);
}

TeamState read_team_info(const Packet::TeamInfo& info) {
  TeamState team{.goals = info.score(),
                 .fouls = info.fouls(),
                 .yellow_cards = info.yellow_cards(),
                 .red_cards = info.red_cards(),
                 .keeper = info.keeper(),
                 .placement_failures = info.placement_failures(),
                 .can_place_ball = info.can_place_ball(),
                 .timeouts_left = info.timeouts(),
                 .timeout_time_left = from_microseconds(info.timeout_time()),
                 .substitutions_left = info.substitutions_left(),
                 .wants_substitution = info.wants_substitution(),
                 .is_substituting = info.is_substituting()};
  if (info.has_allowed_robots()) team.allowed_robots = info.allowed_robots();
  const int cards = std::min<int>(info.yellow_card_times_size(), max_active_cards);
  for (int i = 0; i < cards; ++i) team.card_times[i] = from_microseconds(info.yellow_card_times(i));
  return team;
}

/// Where the ball belongs for what is now in force, or for what comes next.
std::optional<Vec2> spot_of(const Packet& packet, const MatchState& state,
                            std::optional<Vec2> ball) {
  if (is_kick(state.play)) return state.spot;  // as it lay when the kick was released
  if (state.play == Play::Running) return std::nullopt;
  const Vec2 designated = to_vec2(packet.designated_position()) / millimetres;
  if (packet.has_designated_position() && length(designated) < 100.0) return designated;
  if (state.play == Play::PrepareKickoff || state.next == Play::PrepareKickoff) return Vec2{};
  return state.play == Play::BallPlacement ? ball.value_or(Vec2{}) : ball;
}

std::optional<Vec2> ball_in(const World& world, const Scene& scene) {
  if (!world.ball || !scene.bodies[*world.ball].present) return std::nullopt;
  return scene.bodies[*world.ball].position;
}

}  // namespace

std::optional<std::string> RefereeAnnouncer::announce(const World& world, const MatchState& match,
                                                      std::span<const Event> events, double time,
                                                      double clock) {
  // In the league, a kick's command stays in force once the ball is in play.
  const bool kick_was_taken = last_ && is_kick(last_->play) && match.play == Play::Running;
  const bool is_new_run = !last_ || time < last_time_;
  const bool is_new = is_new_run || (match.play_count != last_->play_count && !kick_was_taken);
  last_ = match;
  last_time_ = time;
  if (match.stage == Stage::FirstHalf && !match.stage_started &&
      match.play == Play::PrepareKickoff) {
    kicked_off_first_ = match.team;
  }
  const double turn = match.ends_changed ? -1.0 : 1.0;
  if (is_new) {
    command_ = command_of(match.play, match.team);
    command_clock_ = clock;
    ++command_count_;
    if (is_live(match.play) || is_new_run) events_.clear();
  }
  for (Event event : events) {
    event.time = clock;
    event.position = event.position * turn;
    event.origin = event.origin * turn;
    if (events_.size() == most_events) events_.erase(events_.begin());
    events_.push_back(event);
  }
  if (!is_new && events.empty() && clock - last_sent_ < announcement_period) return std::nullopt;
  last_sent_ = clock;

  Packet packet;
  packet.set_source(uuid_);
  packet.set_packet_timestamp(in_microseconds(clock));
  packet.set_stage(stage_of(match));
  packet.set_stage_time_left(in_microseconds(match.time_left));
  packet.set_command(static_cast<Packet::Command>(command_));
  packet.set_command_counter(command_count_);
  packet.set_command_timestamp(in_microseconds(command_clock_));
  packet.set_blue_on_positive_half(match.ends_changed);
  describe_team(match, Team::Blue, time, *packet.mutable_blue());
  describe_team(match, Team::Yellow, time, *packet.mutable_yellow());
  if (match.deadline) packet.set_action_time_left(in_microseconds(*match.deadline - time));
  if (!is_live(match.play)) {
    if (const auto next = next_command_of(match, kicked_off_first_)) packet.set_next_command(*next);
    if (match.spot) fill(packet.mutable_designated_position(), *match.spot * (turn * millimetres));
  }
  for (const Event& event : events_) {
    pb::GameEvent described;
    if (!describe_event(event, world, described)) continue;
    described.set_created_timestamp(in_microseconds(event.time));
    *packet.add_events() = std::move(described);
  }
  return packet.SerializeAsString();
}

RefereeFollower::RefereeFollower(const PlayLimits& limits)
    : state_{
          .stage = Stage::FirstHalf, .play = Play::Halt, .ball_in_play = false, .limits = limits} {}

std::optional<std::vector<Event>> RefereeFollower::receive(Bytes bytes, const World& world,
                                                           const Scene& now) {
  Packet packet;
  if (!parse(bytes, packet)) return std::nullopt;

  // A controller that is started again counts from the beginning.
  const std::pair<std::uint32_t, int> command(packet.command_counter(), packet.command());
  if (std::exchange(command_, command) != command) {
    const CommandName begun = play_of(packet.command(), state_.play, state_.team);
    state_.play = begun.play;
    state_.team = begun.team;
    state_.ball_in_play = begun.play == Play::Running;
    state_.since = now.time;
    state_.spot = ball_in(world, now).value_or(Vec2{});
    ++state_.play_count;
  }
  const bool is_prepared =
      state_.play == Play::PrepareKickoff || state_.play == Play::PreparePenalty;
  const auto next_command =
      packet.has_next_command() && !is_prepared ? packet.next_command() : Packet::NORMAL_START;
  const CommandName next = play_of(next_command, state_.play, state_.team);
  has_next_command_ = packet.has_next_command();
  has_match_type_ = packet.match_type() != 0;
  state_.next = next.play;
  state_.next_team = next.team;
  state_.spot = spot_of(packet, state_, ball_in(world, now));
  state_.deadline.reset();
  if (packet.has_action_time_left() && state_.play != Play::Running) {
    state_.deadline = now.time + std::max(0.0, from_microseconds(packet.action_time_left()));
  }

  const StageName& stage = *std::ranges::find(stage_names, packet.stage(), &StageName::theirs);
  state_.stage = stage.ours;
  state_.stage_started = stage.started || stage.ours == Stage::Shootout;
  state_.time_left = std::max(0.0, from_microseconds(packet.stage_time_left()));
  state_.blue = read_team_info(packet.blue());
  state_.yellow = read_team_info(packet.yellow());
  if (packet.has_blue_on_positive_half()) blue_defends_positive_x_ = packet.blue_on_positive_half();

  // An event stays in the packets for a while, and may gain origins; its type and time identify it.
  std::vector<Event> news;
  std::vector<std::string> known;
  for (const pb::GameEvent& given : packet.events()) {
    known.push_back(std::to_string(given.type()) + " " + std::to_string(given.created_timestamp()));
    auto event = read_event(given, world);
    if (!event || std::ranges::find(known_events_, known.back()) != known_events_.end()) continue;
    event->time = now.time;
    news.push_back(*event);
  }
  known_events_ = std::move(known);
  return news;
}

void RefereeFollower::restart_run() {
  state_.since = 0.0;
  state_.deadline.reset();
}

void RefereeFollower::update(const World& world, const Scene& now) {
  if (!is_kick(state_.play)) return;
  const auto ball = ball_in(world, now);
  const bool has_moved = ball && distance(*ball, *state_.spot) >= state_.limits.in_play_distance;
  if (state_.play == Play::Penalty) {
    state_.ball_in_play = state_.ball_in_play || has_moved;
  } else if (has_moved || (state_.deadline && now.time >= *state_.deadline)) {
    state_.play = Play::Running;
    state_.team = Team::None;
    state_.ball_in_play = true;
    state_.since = now.time;
    state_.deadline.reset();
    state_.spot.reset();
    ++state_.play_count;
  }
}

}  // namespace omnipitch::ssl
