#include "omnipitch/server/scenario/rules_reader.h"

#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/server/referee/rules/rule_table.h"
#include "omnipitch/server/scenario/doubts/doubts.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t rules_format = 1;
constexpr std::uint32_t largest_count = 1000;
constexpr int most_bases = 8;

constexpr Range period_range = between(0.1, 86400, Unit::Seconds).usually(0, 1999);
constexpr Range pause_range = between(0, 3600, Unit::Seconds).usually(0, 1999);
constexpr Range allowance_range = positive(3600).in(Unit::Seconds);
constexpr Range size_range = between(0.05, 100, Unit::Metres);
constexpr Range gap_range = between(0, 100, Unit::Metres);
constexpr Range small_sizes = size_range.usually(0, 10);
constexpr Range tolerance_range = positive(1).in(Unit::Metres);
constexpr Range speed_limits = positive(1000).in(Unit::MetresPerSecond).usually(0, 40);

constexpr double room_for_a_robot = 0.25;  // m

struct NumberKey {
  std::string key;
  double* into;
  Range range;
};

/// Reads the table `key`, if there is one, whose keys are all numbers.
void read_numbers(const Table& parent, std::string_view key,
                  const std::vector<NumberKey>& numbers) {
  const std::optional<Value> value = parent.find(key);
  if (!value) return;

  std::vector<std::string> keys;
  keys.reserve(numbers.size());
  for (const NumberKey& number : numbers) keys.push_back(number.key);
  const Table table = value->table(keys);
  for (const NumberKey& number : numbers) table.read(number.key, *number.into, number.range);
}

/// `[limits]` holds the numbers that agents are told, then those of single rules.
void read_play_limits(const Table& table, RuleSet& rules) {
  PlayLimits& limits = rules.limits;
  std::vector<NumberKey> numbers{
      {"stop_speed", &limits.stop_speed, speed_limits},
      {"ball_distance", &limits.ball_distance, gap_range},
      {"defence_distance", &limits.defence_distance, gap_range},
      {"penalty_distance", &limits.penalty_distance, gap_range},
      {"in_play_distance", &limits.in_play_distance, tolerance_range},
      {"placement_tolerance", &limits.placement_tolerance, tolerance_range},
      {"ball_speed", &limits.ball_speed, speed_limits},
      {"dribble_distance", &limits.dribble_distance,
       positive(1000).in(Unit::Metres).usually(0, 20)},
      {"crash_speed", &limits.crash_speed, speed_limits},
      {"keeper_time", &limits.keeper_time, period_range}};

  const std::vector<RuleLimit> of_rules = rule_limits();
  std::vector<double> values(of_rules.size());
  for (std::size_t i = 0; i < of_rules.size(); ++i) {
    values[i] = rules.limit(of_rules[i]);
    numbers.push_back({std::string(of_rules[i].key), &values[i], of_rules[i].range});
  }
  read_numbers(table, "limits", numbers);
  for (std::size_t i = 0; i < of_rules.size(); ++i) rules.set_limit(of_rules[i], values[i]);
}

void read_measurements(const Table& table, RuleSet& rules) {
  Pitch& pitch = rules.pitch;
  read_numbers(table, "pitch",
               {{"length", &pitch.length, size_range},
                {"width", &pitch.width, size_range},
                {"end_margin", &pitch.end_margin, small_sizes},
                {"side_margin", &pitch.side_margin, small_sizes},
                {"goal_width", &pitch.goal_width, size_range},
                {"goal_depth", &pitch.goal_depth, small_sizes},
                {"goal_height", &pitch.goal_height, small_sizes},
                {"defence_width", &pitch.defence_width, size_range},
                {"defence_depth", &pitch.defence_depth, size_range},
                {"centre_circle_radius", &pitch.centre_circle_radius, size_range}});

  Spots& spots = rules.spots;
  read_numbers(table, "spots",
               {{"from_lines", &spots.from_lines, gap_range},
                {"from_defence_area", &spots.from_defence_area, gap_range},
                {"goal_kick", &spots.goal_kick, gap_range},
                {"penalty_mark", &spots.penalty_mark, size_range},
                {"near_enough", &spots.near_enough, gap_range.usually(0, 20)}});

  read_play_limits(table, rules);

  RestartTimes& times = rules.times;
  read_numbers(table, "times",
               {{"stop", &times.stop, pause_range},
                {"ready", &times.ready, pause_range},
                {"grace", &times.grace, pause_range},
                {"kickoff", &times.kickoff, period_range},
                {"free_kick", &times.free_kick, period_range},
                {"penalty", &times.penalty, period_range},
                {"placement", &times.placement, period_range},
                {"no_progress", &times.no_progress, period_range}});
}

void read_cards(const Value& value, CardRules& cards) {
  const Table table = value.table({"fouls_per_card", "yellow_time", "removal_time", "chosen_by"});
  table.read("fouls_per_card", cards.fouls_per_card, 0, largest_count);
  table.read("yellow_time", cards.yellow_time, period_range);
  table.read("removal_time", cards.removal_time, period_range);
  if (const auto chooser = table.find("chosen_by")) {
    cards.chooser = static_cast<CardChooser>(chooser->choice("chooser", {"referee", "team"}));
  }
}

void read_timeouts(const Value& value, TimeoutRules& timeouts) {
  const Table table = value.table({"count", "time"});
  table.read("count", timeouts.count, 0, largest_count);
  table.read("time", timeouts.time, allowance_range);
}

void read_substitutions(const Value& value, SubstitutionRules& substitutions) {
  const Table table = value.table({"count", "time", "spares"});
  table.read("count", substitutions.count, 0, largest_count);
  table.read("time", substitutions.time, allowance_range);
  table.read("spares", substitutions.spares, 0, largest_team);
}

std::vector<EventType> read_ignored_events(const Value& value) {
  const std::vector<EventType> types = optional_events();
  std::vector<std::string> names;
  names.reserve(types.size());
  for (const EventType type : types) names.emplace_back(name_of(type));

  std::vector<EventType> ignored;
  for (const Value& item : value.list("a list of calls, such as [\"bot_crash_unique\"]")) {
    ignored.push_back(types[item.choice("optional call", names)]);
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
  const RuleSet base = rules;
  table.read("team_size", rules.team_size, 1, largest_team);
  table.read("half_time", rules.half_time, period_range);
  table.read("extra_half_time", rules.extra_half_time, period_range);
  table.read("break_time", rules.break_time, pause_range);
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
  table.read("change_ends", rules.change_ends);
  table.read("change_keeper", rules.change_keeper);
  if (const auto value = table.find("ignore")) rules.ignored = read_ignored_events(*value);
  if (const auto value = table.find("cards")) read_cards(*value, rules.cards);
  if (const auto value = table.find("timeouts")) read_timeouts(*value, rules.timeouts);
  if (const auto value = table.find("substitutions")) {
    read_substitutions(*value, rules.substitutions);
  }
  read_measurements(table, rules);
  check_fit(table, rules);
  doubt_rules(table, base, rules);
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
          "change_ends",
          "change_keeper",
          "ignore",
          "cards",
          "timeouts",
          "substitutions",
          "pitch",
          "spots",
          "limits",
          "times"};
}

RuleSet read_rules_file(const Source& source, Sources& sources, int bases_so_far) {
  const Table table = parse_config(source, rules_format, rules_file_keys(), sources.warnings());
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
  const RuleSet base = named ? read_rules(named->file(rules_files, sources), sources) : RuleSet{};
  RuleSet rules = base;
  change_rules(match, rules);
  doubt_match_rules(match, base, rules);
  return rules;
}

std::vector<std::string> rules_file_keys() { return rule_keys("base"); }
std::vector<std::string> match_rule_keys() { return rule_keys("rules"); }

}  // namespace omnipitch
