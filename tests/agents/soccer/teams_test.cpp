#include <algorithm>
#include <set>

#include "agents/soccer/drill.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

const std::string camera_sensing = "[sensing]\nmode = 'camera'\n";

std::string both_teams_are(const std::string& strategy) {
  return "blue = '" + strategy + "'\nyellow = '" + strategy + "'\n";
}

/// Lets yellow put the ball out from `place`, so that blue gets a free kick.
void yellow_puts_ball_out(Drill& drill, Vec2 place, Vec2 way_out) {
  REQUIRE(drill.reaches(Play::Running, 15.0));
  drill.put("yellow1", {.position = place - way_out * 0.2, .heading = angle_of(-way_out)});
  drill.put("ball", {.position = place, .velocity = -way_out * 3.0});
  REQUIRE(drill.reaches(Play::Stop, 2.0));
  REQUIRE(drill.match().next_team == Team::Blue);
}

/// Whether `play` comes, and then gives way to open play, both before the referee loses patience.
bool is_taken_promptly(Drill& drill, Play play) {
  return drill.reaches(play, 9.0) && drill.reaches(Play::Running, 4.5) &&
         length(drill.ball().velocity) > 1.0;
}

bool is_clear_of_walls(Drill& drill) {
  constexpr double contact_slop = 0.005;  // m
  const World& world = drill->world();
  const Scene& scene = drill->snapshot().scene;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Vec2 position = scene.bodies[id].position;
    const Vec2 inner = world.pitch.corner() - Vec2{1, 1} * world.bodies[id].radius;
    if (std::abs(position.x) < inner.x && std::abs(position.y) < inner.y) continue;

    const Vec2 outer = world.pitch.outer_corner();
    if (std::abs(position.x) > outer.x || std::abs(position.y) > outer.y) return false;
    if (!scene.bodies[id].present || (id == world.ball && scene.ball_motion.height > 0.0)) continue;
    for (const Wall& wall : world.walls) {
      if (wall.gap_to(position) < world.bodies[id].radius - contact_slop) return false;
    }
  }
  return true;
}

SCENARIO("Both teams line up for a kick-off, and one takes it without a fault") {
  const std::string strategy = GENERATE("standard", "chaser");
  const std::string rules = GENERATE("ssl-b", "lab");
  CAPTURE(strategy, rules);
  Drill drill(both_teams_are(strategy) + "rules = '" + rules + "'\n");
  drill.put("blue1", {.position = {0.6, 0.6}});  // in the wrong half

  CHECK(is_taken_promptly(drill, Play::Kickoff));
  drill.run(1.0);
  CHECK_THAT(drill.offences(Team::Blue) + drill.offences(Team::Yellow),
             Catch::Matchers::Equals(""));
}

SCENARIO("A throw-in, a corner and a goal kick are taken and defended by the rules") {
  const std::string strategy = GENERATE("standard", "chaser");
  const auto [place, way_out] = GENERATE(std::pair(Vec2{1.0, 2.8}, Vec2{0.0, 1.0}),
                                         std::pair(Vec2{4.3, -2.0}, Vec2{1.0, 0.0}),
                                         std::pair(Vec2{-4.3, 2.0}, Vec2{-1.0, 0.0}));
  CAPTURE(strategy, place);
  Drill drill(both_teams_are(strategy));
  yellow_puts_ball_out(drill, place, way_out);

  CHECK(is_taken_promptly(drill, Play::FreeKick));
  drill.run(0.5);
  CHECK_THAT(drill.offences(Team::Blue) + drill.offences(Team::Yellow),
             Catch::Matchers::Equals(""));
}

SCENARIO("The ball is fetched from the wall and placed, while the opponents keep clear") {
  const std::string sensing = GENERATE(std::string(), camera_sensing);
  const std::string physics = GENERATE("ideal", "measured");
  CAPTURE(sensing, physics);
  Drill drill("placement = 'robots'\n" + sensing, {}, 0, physics);
  yellow_puts_ball_out(drill, {1.0, 2.8}, {0.0, 1.0});
  const Vec2 spot = drill.match().spot.value();
  drill.put("ball", {.position = {-2.0, -3.27}});

  REQUIRE(drill.reaches(Play::BallPlacement, 5.0));
  REQUIRE(drill.reaches(Play::FreeKick, 20.0));
  CHECK(drill.count(EventType::PlacementSucceeded) == 1);
  CHECK(distance(drill.ball().position, spot) < 0.15);
  CHECK_THAT(drill.offences(Team::Blue) + drill.offences(Team::Yellow),
             Catch::Matchers::Equals(""));
}

SCENARIO("The taker of a free kick leaves the ball alone until another robot has touched it") {
  Drill drill("blue_robots = 2\nyellow_robots = 2\n", blue1_does([](soccer::Player& player) {
                soccer::kick_at(player, {{0.0, 2.0}, soccer::KickStyle::Pass});
              }));
  yellow_puts_ball_out(drill, {-1.0, -2.8}, {0.0, -1.0});
  drill.put("yellow1", {.present = false});
  REQUIRE(drill.sees_kick_by("blue1", 12.0));
  drill.run(0.1);
  drill.put("ball", {.position = {-1.0, -2.0}});

  CHECK_FALSE(drill.runs_until([&] { return drill.holds_ball("blue1"); }, 2.0));
  CHECK(drill.offences(Team::Blue).empty());
}

SCENARIO("In a shoot-out standard scores past an idle keeper, and wins it") {
  const std::string sensing = GENERATE(std::string(), camera_sensing);
  Drill drill("yellow = 'idle'\nhalf_time = 0.1\ntie_break = 'shootout'\nshootout_attempts = 2\n" +
              sensing);
  drill.run();

  CHECK(drill.match().stage == Stage::Finished);
  CHECK(drill.match().blue.shootout_goals == drill.match().blue.shootout_attempts);
  CHECK(drill.match().blue.shootout_goals > 0);
  CHECK(drill.match().yellow.shootout_goals == 0);
}

SCENARIO("Penalties between standard and chaser are decided by shots, and not by encroachment") {
  Drill drill(
      "yellow = 'chaser'\nhalf_time = 0.1\ntie_break = 'shootout'\n"
      "shootout_attempts = 2\nmax_shootout_attempts = 2\n");
  REQUIRE(drill.reaches(Play::PreparePenalty, 60.0));
  int shots = 0;
  const auto over = [&] {
    const std::vector<Contact>& contacts = drill->snapshot().contacts;
    if (std::ranges::count(contacts, ContactKind::Kick, &Contact::kind) > 0) ++shots;
    return drill->finished();
  };
  REQUIRE(drill.runs_until(over, 200.0));

  CHECK(shots >= static_cast<int>(drill.match().blue.shootout_attempts +
                                  drill.match().yellow.shootout_attempts));
  for (const Event& event : drill->events()) {
    // A goal names a second robot only for a defender's fault, and a miss for an attacker's or a
    // save.
    if (event.type == EventType::Goal) CHECK_FALSE(event.other.has_value());
    if (event.type == EventType::PenaltyKickFailed && event.other) {
      CHECK(drill->world().bodies[*event.other].team != event.team);
    }
  }
}

SCENARIO("Each team scores against idle: in either colour, on any field, with any number") {
  const std::string match = GENERATE(
      as<std::string>{}, "blue = 'chaser'\nyellow = 'idle'\n", "blue = 'idle'\nyellow = 'chaser'\n",
      "blue = 'idle'\n", "blue = 'idle'\n" + camera_sensing, "blue = 'idle'\nrules = 'ssl-a'\n",
      "blue = 'idle'\nrules = 'lab'\n", "blue = 'idle'\nteam_size = 1\n",
      "blue = 'idle'\nteam_size = 2\n");
  CAPTURE(match);
  Drill drill(match);
  const Team team = match.starts_with("blue = 'idle'") ? Team::Yellow : Team::Blue;

  CHECK(drill.runs_until([&] { return drill.match().of(team).goals > 0; }, 60.0));
  CHECK(drill.offences(team).empty());
}

SCENARIO("Two standard teams pass, shoot, and stay clear of the walls") {
  Drill drill("half_time = 120\n");
  CHECK_FALSE(drill.runs_until([&] { return !is_clear_of_walls(drill); }, 300.0));

  const TeamStatistics& blue = drill->statistics()->of(Team::Blue);
  const TeamStatistics& yellow = drill->statistics()->of(Team::Yellow);
  CHECK(blue.passes + yellow.passes > 10);
  CHECK(2 * (blue.passes_completed + yellow.passes_completed) > blue.passes + yellow.passes);
  CHECK(blue.shots + yellow.shots > 0);
}

SCENARIO("On a long and narrow pitch, standard's robots keep within the touch lines") {
  Drill drill("team_size = 10\npitch = { length = 100, width = 2, side_margin = 2 }\n");
  const auto is_outside = [](const BodyState& body) { return std::abs(body.position.y) > 1.4; };
  REQUIRE(drill.reaches(Play::Running, 20.0));
  CHECK(std::ranges::none_of(drill->snapshot().scene.bodies, is_outside));
}

// Too long for every build. docs/reference/teams.md has the command.
SCENARIO("No tick of a series of whole matches has a body in or beyond a wall", "[.series]") {
  const auto [rules, opponent, matches] =
      GENERATE(table<std::string, std::string, int>({{"ssl-b", "chaser", 100},
                                                     {"ssl-b", "standard", 100},
                                                     {"ssl-a", "chaser", 10},
                                                     {"ssl-a", "standard", 10}}));
  for (int seed = 1000; seed < 1000 + matches; ++seed) {
    CAPTURE(rules, opponent, seed);
    const std::string side = seed % 2 == 0 ? "yellow" : "blue";
    std::string match = "rules = '" + rules + "'\n";
    match.append(side).append(" = '").append(opponent).append("'\n");
    Drill drill(match, {}, seed, "measured");
    CHECK(drill.runs_until([&] { return drill->finished() || !is_clear_of_walls(drill); }, 3600.0));
    CAPTURE(drill.time());
    CHECK(is_clear_of_walls(drill));
  }
}

SCENARIO("A team plays on as its robots are taken off, keeper and all") {
  const std::string strategy = GENERATE("standard", "chaser");
  Drill drill("referee = false\nyellow = 'idle'\nblue = '" + strategy + "'\n");
  for (const char* name : {"blue0", "blue3", "blue1", "blue5", "blue2"}) {
    drill.run(0.5);
    drill.put(name, {.present = false});
  }
  drill.put("ball", {.position = {0.0, 1.0}});
  CHECK(drill.sees_kick_by("blue4", 10.0));

  drill.put("blue4", {.present = false});
  CHECK_NOTHROW(drill.run(0.5));
}

SCENARIO("With no referee, the keeper fetches the ball out of its goal") {
  Drill drill("referee = false\nyellow = 'idle'\n");
  drill.put("ball", {.position = {-4.6, 0.2}});
  CHECK(drill.runs_until([&] { return drill.ball().position.x > -3.0; }, 10.0));
}

SCENARIO("Teams of robots without kickers get the ball moving") {
  const std::string model = GENERATE("ohio", "robocar", "ideal");
  CAPTURE(model);
  Drill drill("rules = 'lab'\nblue_model = '" + model + "'\nyellow_model = '" + model + "'\n");
  CHECK(drill.runs_until([&] { return length(drill.ball().position) > 0.5; }, 30.0));
}

SCENARIO("standard draws its thinking, and plays the same whether or not anybody watches") {
  Drill watched("");
  Drill unwatched("");
  watched->set_drawing(true);
  std::set<std::string> layers;
  for (int tick = 0; tick < 600; ++tick) {
    watched->step();
    unwatched->step();
    for (const std::size_t seat : {0, 1}) {
      for (const Layer& layer : watched->canvas(seat).layers) layers.insert(layer.name);
    }
  }
  CHECK(layers.contains("roles"));
  CHECK(layers.contains("targets"));
  CHECK(layers.contains("passes"));
  CHECK(watched->hash() == unwatched->hash());
}

}  // namespace
}  // namespace omnipitch
