#include "server/referee/scripted_match.h"

namespace omnipitch {
namespace {

using Asking = RefereeRequest::Kind;

/// Yellow's robot 1 kicks too fast, which is a card under `rules_with_choice`.
void book_yellow(ScriptedMatch& game) {
  game.start_running();
  game.kick("yellow1", 7.0, {1, 0});
  game.set_ball_motion({});
  game.tick();
  REQUIRE(game.match().yellow.allowed_robots == 5);
}

RuleSet rules_with_choice() {
  return {.ignored = {EventType::NoProgressInGame},
          .cards = {.fouls_per_card = 1, .chooser = CardChooser::Team}};
}

}  // namespace

TEST_CASE("By default the referee refuses each request, and names the key that allows it") {
  ScriptedMatch game;
  CHECK_THAT(game.ask(Asking::Timeout, Team::Blue), mentions("timeouts.count"));
  CHECK_THAT(game.ask(Asking::Substitution, Team::Blue), mentions("substitutions.count"));
  CHECK_THAT(game.ask(Asking::Keeper, Team::Blue, "blue1"), mentions("change_keeper"));
  CHECK_THAT(game.ask(Asking::TakeOff, Team::Blue, "blue1"), mentions("chosen_by"));
}

TEST_CASE("Timeouts wait for a stop, share one clock, and keep the restart that is due") {
  ScriptedMatch game({.timeouts = {.count = 3, .time = 30}});
  game.start_running();
  CHECK(game.ask(Asking::Timeout, Team::Blue).empty());
  game.wait(1);
  CHECK(game.match().play == Play::Running);

  game.concede_throw_in("blue1", 1.0);
  game.wait_for(Play::Timeout);
  const double clock = game.match().time_left;
  game.wait(10);
  game.ask(Asking::EndTimeout, Team::Blue);
  CHECK(game.match().play == Play::Stop);
  CHECK_THAT(game.match().blue.timeout_time_left, WithinAbs(20, 2 * a_tick));

  game.ask(Asking::Timeout, Team::Blue);
  game.wait_for(Play::Timeout);
  CHECK_THAT(game.wait_for(Play::Stop), WithinAbs(20, 3 * a_tick));
  CHECK(game.match().time_left == clock);
  CHECK(game.match().blue.timeouts_left == 1);
  CHECK_THAT(game.ask(Asking::Timeout, Team::Blue), mentions("no timeout left"));
  game.wait_for(Play::FreeKick);
  CHECK(game.match().team == Team::Yellow);
}

TEST_CASE("A substitution halts play, and a keeper's substitute keeps goal") {
  ScriptedMatch game({.substitutions = {.count = 2}});
  game.start_running();
  CHECK_THAT(game.ask(Asking::Substitution, Team::Blue, "blue0"), mentions("no spare"));
  game.remove("blue5");
  CHECK(game.ask(Asking::Substitution, Team::Blue, "blue0").empty());
  game.concede_throw_in("blue1", 1.0);
  game.wait_for(Play::Halt);
  CHECK_THAT(game.wait_for(Play::Stop), WithinAbs(2, 2 * a_tick));
  CHECK_FALSE(game.body("blue0").present);
  CHECK(game.body("blue5").present);
  CHECK(game.match().blue.keeper == 5);

  game.ask(Asking::Substitution, Team::Blue);  // and it offers no robot
  game.wait_for(Play::Halt);
  CHECK_THAT(game.wait_for(Play::Stop), WithinAbs(20, 2 * a_tick));
  CHECK_THAT(game.ask(Asking::Substitution, Team::Blue), mentions("no substitution left"));
}

TEST_CASE("A carded team chooses its robot, or else the referee does in the end") {
  ScriptedMatch game(rules_with_choice());
  book_yellow(game);
  game.wait(5);
  REQUIRE(game.on_field(Team::Yellow) == 6);

  SECTION("by name") {
    CHECK(game.ask(Asking::TakeOff, Team::Yellow, "yellow2").empty());
    game.tick();
    CHECK_FALSE(game.body("yellow2").present);
  }
  SECTION("by parking it") {
    game.put("yellow3", {0.9, -3.15}, {0.5, 0});
    game.tick();
    CHECK(game.body("yellow3").present);
    game.put("yellow3", {0.9, -3.15});
    game.tick();
    CHECK_FALSE(game.body("yellow3").present);
  }
  SECTION("not at all") {
    CHECK_THAT(game.wait_for(Play::Stop), WithinAbs(5, 0.1));
    CHECK(game.last(EventType::TooManyRobots).team == Team::Yellow);
    game.wait_for(Play::Running);
  }
  CHECK(game.on_field(Team::Yellow) == 5);
}

}  // namespace omnipitch
