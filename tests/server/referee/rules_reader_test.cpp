#include "omnipitch/server/scenario/rules_reader.h"

#include <set>

#include "omnipitch/server/referee/rules/rule_table.h"
#include "omnipitch/server/referee/schedule.h"
#include "scripted_match.h"

namespace omnipitch {
namespace {

RuleSet rules_from(const std::string& text) {
  Sources sources;
  sources.add({.name = "mine.toml", .text = "format = 1\n" + text});
  return read_rules(sources.open(rules_files, "mine.toml"), sources);
}

RuleSet match_rules_from(const std::string& text) {
  Sources sources;
  const Table file = parse_config({"cup.toml", "format = 1\n[match]\n" + text}, 1, {"match"});
  return read_match_rules(file.get("match", "a table").table(match_rule_keys()), sources);
}

}  // namespace

SCENARIO("The file ssl-b spells out the defaults") { CHECK(bundled_rules("ssl-b") == RuleSet{}); }

SCENARIO("The bundled rule sets have their published sizes") {
  const RuleSet division_a = bundled_rules("ssl-a");
  CHECK(division_a.team_size == 11);
  CHECK(division_a.pitch.corner() == Vec2{6.0, 4.5});
  CHECK(division_a.placement == BallPlacer::Robots);

  // What a Kinect 2.7 m up sees at the height of a robot's top.
  const Vec2 floor = bundled_rules("lab").pitch.outer_corner() * 2;
  CHECK(floor.x <= 3.08);
  CHECK(floor.y <= 2.33);
}

SCENARIO("A rules file changes only what it names") {
  const RuleSet rules = rules_from(R"(
    base = "ssl-a"
    team_size = 8
    ignore = ["bot_crash_drawn"]
    [limits]
    ball_speed = 5)");
  CHECK(rules.name == "mine");
  CHECK(rules.team_size == 8);
  CHECK(rules.limits.ball_speed == 5.0);
  CHECK(rules.ignores(EventType::BotCrashDrawn));
  CHECK(rules.limits.keeper_time == 5.0);
  CHECK(rules.pitch.length == 12.0);
}

SCENARIO("A rule's own limit is read from [limits], and passes through a base") {
  const std::vector<RuleLimit> limits = rule_limits();
  const RuleLimit wall = *std::ranges::find(limits, "wall_height", &RuleLimit::key);
  CHECK(RuleSet{}.limit(wall) == 0.1);

  Sources sources;
  sources.add({.name = "high.toml", .text = "format = 1\nlimits.wall_height = 0.4"});
  sources.add(
      {.name = "mine.toml", .text = "format = 1\nbase = 'high.toml'\nlimits.ball_speed = 5"});
  CHECK(read_rules(sources.open(rules_files, "mine.toml"), sources).limit(wall) == 0.4);
  CHECK_THROWS_WITH(rules_from("limits.wall_height = 0"), mentions("wall_height"));
}

SCENARIO("No two rules define the same event or the same limit") {
  std::set<EventType> events;
  std::set<std::string_view> keys;
  for (const Rule& rule : all_rules()) {
    for (const Consequence& consequence : rule.consequences) {
      CHECK(events.insert(consequence.event).second);
      CHECK(name_of(consequence.event) != "unknown");
    }
    for (const RuleLimit& limit : rule.limits) CHECK(keys.insert(limit.key).second);
  }
}

SCENARIO("A scenario may change any rule") {
  const RuleSet rules = match_rules_from(R"(
    rules = "lab"
    half_time = 45
    tie_break = "extra-time"
    placement = "robots"
    cards = { fouls_per_card = 0 })");
  CHECK(rules.team_size == 3);
  CHECK(rules.half_time == 45.0);
  CHECK(rules.tie_break == TieBreak::ExtraTime);
  CHECK(rules.placement == BallPlacer::Robots);
  CHECK(rules.cards.fouls_per_card == 0);
}

SCENARIO("Bad rules are refused with the place and the cause") {
  CHECK_THROWS_WITH(rules_from("halftime = 3"), mentions("did you mean 'half_time'"));
  CHECK_THROWS_WITH(rules_from("team_size = 0"), mentions("mine.toml:2: team_size"));
  CHECK_THROWS_WITH(rules_from("half_time = inf"), mentions("half_time"));
  CHECK_THROWS_WITH(rules_from("base = 'ssl-c'"), mentions("unknown rule set 'ssl-c'"));
  CHECK_THROWS_WITH(rules_from("base = 'mine.toml'"), mentions("circle"));
  CHECK_THROWS_WITH(rules_from("ignore = ['goal']"), mentions("unknown optional call 'goal'"));
  CHECK_THROWS_WITH(rules_from("[pitch]\ngoal_width = 3"),
                    mentions("pitch.goal_width is 3; expected at most 2"));
  CHECK_THROWS_WITH(match_rules_from("pitch = { length = 6 }"), mentions("spots.penalty_mark"));
}

}  // namespace omnipitch
