#include "omnipitch/server/scenario/rules_reader.h"

#include <filesystem>

#include <fmt/core.h>

namespace omnipitch {
namespace {

constexpr std::uint32_t rules_format = 1;
constexpr std::uint32_t largest_team = 16;  // the league's robot numbers end at 15
constexpr std::uint32_t largest_count = 1000;
constexpr int most_bases = 8;

constexpr Range a_period{.low = 0.1, .high = 86400};  // s
constexpr Range a_pause{.low = 0, .high = 3600};      // s
constexpr Range a_size{.low = 0.05, .high = 100};     // m
constexpr Range a_gap{.low = 0, .high = 100};         // m
constexpr Range a_ceiling = positive(1000);           // m, or m/s

constexpr double room_for_a_robot = 0.25;  // m

/// The calls that a match can do without. The others say where the ball is, or that time is up.
constexpr std::array optional_calls{
    EventType::AttackerDoubleTouchedBall,
    EventType::AttackerTooCloseToDefenseArea,
    EventType::AttackerTouchedBallInDefenseArea,
    EventType::BotCrashDrawn,
    EventType::BotCrashUnique,
    EventType::BotDribbledBallTooFar,
    EventType::BotInterferedPlacement,
    EventType::BotKickedBallTooFast,
    EventType::BotTooFastInStop,
    EventType::BoundaryCrossing,
    EventType::DefenderInDefenseArea,
    EventType::DefenderTooCloseToKickPoint,
    EventType::KeeperHeldBall,
    EventType::NoProgressInGame,
};

struct Figure {
  std::string key;
  double* into;
  Range range;
};

/// Reads the table `key`, if there is one, whose keys are all numbers.
void read_figures(const Table& parent, std::string_view key, const std::vector<Figure>& figures) {
  const std::optional<Value> value = parent.find(key);
  if (!value) return;

  std::vector<std::string> keys;
  keys.reserve(figures.size());
  for (const Figure& figure : figures) keys.push_back(figure.key);
  const Table table = value->table(keys);
  for (const Figure& figure : figures) table.read(figure.key, *figure.into, figure.range);
}

void read_measurements(const Table& table, RuleSet& rules) {
  Pitch& pitch = rules.pitch;
  read_figures(table, "pitch",
               {{"length", &pitch.length, a_size},
                {"width", &pitch.width, a_size},
                {"end_margin", &pitch.end_margin, a_size},
                {"side_margin", &pitch.side_margin, a_size},
                {"goal_width", &pitch.goal_width, a_size},
                {"goal_depth", &pitch.goal_depth, a_size},
                {"goal_height", &pitch.goal_height, a_size},
                {"defence_width", &pitch.defence_width, a_size},
                {"defence_depth", &pitch.defence_depth, a_size},
                {"centre_circle_radius", &pitch.centre_circle_radius, a_size}});

  Spots& spots = rules.spots;
  read_figures(table, "spots",
               {{"from_lines", &spots.from_lines, a_gap},
                {"from_defence_area", &spots.from_defence_area, a_gap},
                {"goal_kick", &spots.goal_kick, a_gap},
                {"penalty_mark", &spots.penalty_mark, a_size},
                {"near_enough", &spots.near_enough, a_gap}});

  PlayLimits& limits = rules.limits;
  read_figures(table, "limits",
               {{"stop_speed", &limits.stop_speed, a_ceiling},
                {"ball_distance", &limits.ball_distance, a_gap},
                {"defence_distance", &limits.defence_distance, a_gap},
                {"penalty_distance", &limits.penalty_distance, a_gap},
                {"in_play_distance", &limits.in_play_distance, positive(1)},
                {"placement_tolerance", &limits.placement_tolerance, positive(1)},
                {"ball_speed", &limits.ball_speed, a_ceiling},
                {"dribble_distance", &limits.dribble_distance, a_ceiling},
                {"crash_speed", &limits.crash_speed, a_ceiling},
                {"keeper_time", &limits.keeper_time, a_period},
                {"goal_ball_height", &rules.goal_ball_height, a_ceiling},
                {"wall_height", &rules.wall_height, a_ceiling}});

  RestartTimes& times = rules.times;
  read_figures(table, "times",
               {{"stop", &times.stop, a_pause},
                {"ready", &times.ready, a_pause},
                {"grace", &times.grace, a_pause},
                {"kickoff", &times.kickoff, a_period},
                {"free_kick", &times.free_kick, a_period},
                {"penalty", &times.penalty, a_period},
                {"placement", &times.placement, a_period},
                {"no_progress", &times.no_progress, a_period}});
}

void read_cards(const Value& value, CardRules& cards) {
  const Table table = value.table({"fouls_per_card", "yellow_time", "removal_time"});
  table.read("fouls_per_card", cards.fouls_per_card, 0, largest_count);
  table.read("yellow_time", cards.yellow_time, a_period);
  table.read("removal_time", cards.removal_time, a_period);
}

std::vector<EventType> read_ignored_calls(const Value& value) {
  std::vector<std::string> names;
  names.reserve(optional_calls.size());
  for (const EventType type : optional_calls) names.emplace_back(name_of(type));

  std::vector<EventType> ignored;
  for (const Value& item : value.list("a list of calls, such as [\"bot_crash_unique\"]")) {
    ignored.push_back(optional_calls[item.choice("optional call", names)]);
  }
  return ignored;
}

/// Refuses rules whose parts do not fit on their pitch.
void check_fit(const Table& table, const RuleSet& rules) {
  const auto at_most = [&](std::string_view key, double value, double most, std::string_view why) {
    constexpr double rounding = 1e-9;
    if (value <= most + rounding) return;
    table.fail(fmt::format("{} is {:g}; expected at most {:g}, {}", key, value, most, why));
  };
  const Pitch& pitch = rules.pitch;
  const double in_front_of_area = pitch.length / 2 - pitch.defence_depth;
  const double kickoff_room = in_front_of_area - room_for_a_robot;
  constexpr std::string_view for_kickoff = "to leave robots room at a kick-off";

  at_most("pitch.defence_width", pitch.defence_width, pitch.width, "the pitch's width");
  at_most("pitch.goal_width", pitch.goal_width, pitch.defence_width, "the defence area's width");
  at_most("pitch.goal_depth", pitch.goal_depth, pitch.end_margin, "the end margin");
  at_most("pitch.defence_depth", pitch.defence_depth, pitch.length / 2 - room_for_a_robot,
          for_kickoff);
  at_most("pitch.centre_circle_radius", pitch.centre_circle_radius, kickoff_room, for_kickoff);
  at_most("limits.ball_distance", rules.limits.ball_distance, kickoff_room, for_kickoff);
  at_most("limits.defence_distance", rules.limits.defence_distance, kickoff_room, for_kickoff);
  at_most("spots.from_lines", rules.spots.from_lines, std::min(pitch.length, pitch.width) / 2,
          "to stay on the pitch");
  at_most("spots.from_defence_area", rules.spots.from_defence_area, in_front_of_area,
          "the distance from the area to the halfway line");
  at_most("spots.goal_kick", rules.spots.goal_kick, pitch.length / 2, "half the pitch's length");
  at_most("spots.penalty_mark", rules.spots.penalty_mark,
          pitch.length - rules.limits.penalty_distance - room_for_a_robot,
          "to leave robots room behind the ball");
  at_most("shootout_attempts", rules.shootout_attempts, rules.max_shootout_attempts,
          "which is max_shootout_attempts");
}

void change_rules(const Table& table, RuleSet& rules) {
  table.read("team_size", rules.team_size, 1, largest_team);
  table.read("half_time", rules.half_time, a_period);
  table.read("extra_half_time", rules.extra_half_time, a_period);
  table.read("break_time", rules.break_time, a_pause);
  if (const auto value = table.find("tie_break")) {
    rules.tie_break =
        static_cast<TieBreak>(value->choice("tie break", {"none", "shootout", "extra-time"}));
  }
  table.read("shootout_attempts", rules.shootout_attempts, 1, largest_count);
  table.read("max_shootout_attempts", rules.max_shootout_attempts, 1, largest_count);
  table.read("mercy_goals", rules.mercy_goals, 0, largest_count);
  if (const auto value = table.find("placement")) {
    rules.placement = static_cast<BallPlacer>(value->choice("placement", {"referee", "robots"}));
  }
  table.read("max_placement_failures", rules.max_placement_failures, 1, largest_count);
  table.read("aimless_kick", rules.aimless_kick);
  if (const auto value = table.find("ignore")) rules.ignored = read_ignored_calls(*value);
  if (const auto value = table.find("cards")) read_cards(*value, rules.cards);
  read_measurements(table, rules);
  check_fit(table, rules);
}

/// What `change_rules` reads, after the key that names the rules to start from.
std::vector<std::string> rule_keys(const std::string& starting_point) {
  return {starting_point,
          "team_size",
          "half_time",
          "extra_half_time",
          "break_time",
          "tie_break",
          "shootout_attempts",
          "max_shootout_attempts",
          "mercy_goals",
          "placement",
          "max_placement_failures",
          "aimless_kick",
          "ignore",
          "cards",
          "pitch",
          "spots",
          "limits",
          "times"};
}

RuleSet read_rules_file(const Source& source, Sources& sources, int bases_so_far) {
  const Table table = parse_config(source, rules_format, rule_keys("base"));
  RuleSet rules;
  if (const auto base = table.find("base")) {
    if (bases_so_far == most_bases) {
      base->fail(fmt::format("the bases go round in a circle, or more than {} deep", most_bases));
    }
    rules = read_rules_file(base->file(rules_files, sources), sources, bases_so_far + 1);
  }
  rules.name = std::filesystem::path(source.name).stem().string();
  change_rules(table, rules);
  return rules;
}

}  // namespace

RuleSet read_rules(const Source& source, Sources& sources) {
  return read_rules_file(source, sources, 0);
}

RuleSet read_match_rules(const Table& match, Sources& sources) {
  const std::optional<Value> named = match.find("rules");
  RuleSet rules = named ? read_rules(named->file(rules_files, sources), sources) : RuleSet{};
  change_rules(match, rules);
  return rules;
}

std::vector<std::string> match_rule_keys() { return rule_keys("rules"); }

}  // namespace omnipitch
