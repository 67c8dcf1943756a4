#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/schedule.h"
#include "scripted_match.h"

namespace omnipitch {
namespace {

RuleSet short_match(TieBreak tie_break) {
  RuleSet rules;
  rules.half_time = 20.0;
  rules.extra_half_time = 5.0;
  rules.max_shootout_attempts = 5;
  rules.tie_break = tie_break;
  return rules;
}

std::vector<Stage> stages_to_the_end(ScriptedMatch& game) {
  std::vector<Stage> stages{game.match().stage};
  while (stages.back() != Stage::Finished && game.time() < 1000.0) {
    game.tick();
    if (game.match().stage != stages.back()) stages.push_back(game.match().stage);
  }
  return stages;
}

void score_for(Team team, ScriptedMatch& game) {
  game.wait_for(Play::Kickoff);
  game.roll_ball({attack_sign(team) * 4.6, 0.0});
}

}  // namespace

SCENARIO("A level match goes on as far as its tie break says") {
  using enum Stage;
  ScriptedMatch friendly(short_match(TieBreak::None));
  CHECK(stages_to_the_end(friendly) == std::vector{FirstHalf, HalfTime, SecondHalf, Finished});

  ScriptedMatch cup_tie(short_match(TieBreak::ExtraTime));
  CHECK(stages_to_the_end(cup_tie) == std::vector{FirstHalf, HalfTime, SecondHalf, ExtraTimeBreak,
                                                  ExtraFirstHalf, ExtraHalfTime, ExtraSecondHalf,
                                                  ShootoutBreak, Shootout, Finished});

  ScriptedMatch decided(short_match(TieBreak::ExtraTime));
  score_for(Team::Blue, decided);
  CHECK(stages_to_the_end(decided) == std::vector{FirstHalf, HalfTime, SecondHalf, Finished});
  CHECK(decided.match().play == Play::Halt);
}

SCENARIO("A half lasts its playing time, and the other team opens the next") {
  ScriptedMatch game(short_match(TieBreak::None));
  const Team first = game.match().team;
  CHECK_FALSE(game.match().stage_started);

  int live_ticks = 0;
  while (game.match().stage == Stage::FirstHalf) {
    const Play play = game.match().play;
    if (play == Play::Kickoff || play == Play::Running) ++live_ticks;
    game.tick();
  }
  CHECK(live_ticks == 20 * 60);
  game.wait_for(Play::Kickoff);
  CHECK(game.match().team == opponent_of(first));
  CHECK(game.match().stage_started);
}

SCENARIO("The seed decides the toss, fairly") {
  const RuleSet rules;
  const World world = match_world(rules);
  int blue_won = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    if (Referee(world, rules, seed).state().team == Team::Blue) ++blue_won;
  }
  CHECK(std::abs(blue_won - 200) < 30);  // three standard deviations
}

SCENARIO("Ten goals and a lead of two end a match") {
  ScriptedMatch game;
  for (int goal = 0; goal < 9; ++goal) {
    score_for(Team::Blue, game);
    score_for(Team::Yellow, game);
  }
  score_for(Team::Blue, game);
  CHECK(game.match().stage == Stage::FirstHalf);
  score_for(Team::Blue, game);
  CHECK(game.match().stage == Stage::Finished);
}

SCENARIO("A match ends even if the ball lies outside and nobody does what the referee asks") {
  ScriptedMatch game(short_match(TieBreak::Shootout));
  game.leave_unattended();
  game.put_ball({1.0, 3.2});
  game.put("blue1", {4.0, 0.0});
  game.play_to_the_end();
  CHECK(game.match().blue.shootout_attempts == 5);
  CHECK(game.time() > 2 * 200.0);  // each half waited for 120 + 4 * 20 s
}

SCENARIO("A ball that nobody fetches from the goal scores only once") {
  ScriptedMatch game(short_match(TieBreak::None));
  game.leave_unattended();
  score_for(Team::Blue, game);
  game.play_to_the_end();
  CHECK(game.match().blue.goals == 1);
}

SCENARIO("Either team could kick off from the line-up at once") {
  RuleSet rules = bundled_rules(GENERATE("ssl-a", "ssl-b", "lab"));
  for (std::uint32_t size = rules.team_size; size > 0; --size) {
    rules.team_size = size;
    ScriptedMatch game(rules, size);
    CHECK_THAT(game.wait_for(Play::Kickoff), WithinAbs(1.0, a_tick));
  }
  CHECK(ScriptedMatch(rules, 1).body("blue0").position !=
        ScriptedMatch(rules, 2).body("blue0").position);
}

SCENARIO("A free kick is taken from the nearest place that is clear of lines and areas") {
  const RuleSet rules;
  CHECK(legal_spot(rules, {1.0, -1.0}) == Vec2{1.0, -1.0});
  CHECK(is_near(legal_spot(rules, {-9.0, 9.0}), {-4.3, 2.8}));
  CHECK(is_near(legal_spot(rules, {3.6, 0.2}), {2.5, 0.2}));
  CHECK(is_near(legal_spot(rules, {-4.2, -0.9}), {-4.2, -2.0}));
  // From the area's corner at (3.5, 1) along a 3-4-5 triangle.
  CHECK(is_near(legal_spot(rules, {3.2, 1.4}), {2.9, 1.8}));
}

}  // namespace omnipitch
