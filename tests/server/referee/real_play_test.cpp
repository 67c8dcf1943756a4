// The referee over the simulated field, with nothing scripted but the robots' commands.

#include "omnipitch/core/math/random.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/referee/line_up.h"
#include "omnipitch/server/referee/model/ball_history.h"
#include "omnipitch/server/referee/schedule.h"
#include "scripted_match.h"

namespace omnipitch {
namespace {

struct PhysicalMatch {
  PhysicalMatch(const RuleSet& rules, std::uint64_t seed)
      : world(match_world(rules)), referee(world, rules, seed), commands(world.bodies.size()) {
    Scene start;
    line_up(world, rules, seed, start);
    field = make_simulated_field(world, start, seed);
  }

  void step() {
    field->step(commands, {});
    referee.judge(field->snapshot(), output);
    for (const Placement& placement : output.placements) field->place(placement);
    events.insert(events.end(), output.events.begin(), output.events.end());
  }

  void step_until(Play play) {
    while (referee.state().play != play && !referee.finished()) step();
  }

  [[nodiscard]] const Scene& scene() const { return field->snapshot().scene; }

  World world;
  Referee referee;
  std::unique_ptr<Field> field;
  std::vector<Command> commands;
  RefereeOutput output;
  std::vector<Event> events;
};

/// Robots that know no rules charge at the ball or anywhere, and an operator meddles.
void riot(PhysicalMatch& match, Random& random) {
  const Vec2 ball = match.scene().bodies[*match.world.ball].position;
  const auto robot = static_cast<BodyId>(random.bits() % *match.world.ball);
  const Vec2 to_ball = ball - match.scene().bodies[robot].position;
  match.commands[robot] = {
      .velocity = (random.chance(0.6) ? unit(to_ball) : random.any_direction()) * 3.0,
      .omega = 5 * wrap_angle(angle_of(to_ball) - match.scene().bodies[robot].heading),
      .kick_speed = random.chance(0.7) ? random.uniform(0.0, 8.0) : 0.0,
      .kick_angle = random.chance(0.3) ? pi / 4 : 0.0,
      .dribbler = 1.0};

  if (random.chance(0.002)) {
    match.field->place({.id = random.chance(0.5) ? robot : *match.world.ball,
                        .state = {.position = random.in_box(match.world.pitch.corner() * 1.03),
                                  .velocity = random.any_direction(),
                                  .present = random.chance(0.9)}});
  }
}

RuleSet random_rules(Random& random) {
  const std::array names{"ssl-a", "ssl-b", "lab"};
  RuleSet rules = bundled_rules(names[random.bits() % names.size()]);
  rules.team_size = 1 + static_cast<std::uint32_t>(random.bits() % std::min(rules.team_size, 5U));
  rules.half_time = random.uniform(1.0, 8.0);
  rules.extra_half_time = 1.0;
  rules.tie_break = static_cast<TieBreak>(random.bits() % 3);
  rules.shootout_attempts = 1;
  rules.max_shootout_attempts = 2;
  rules.placement = random.chance(0.5) ? BallPlacer::Robots : BallPlacer::Referee;
  rules.times.stop = random.uniform(0.0, 4.0);
  rules.times.ready = random.uniform(0.0, 4.0);
  rules.times.placement = random.uniform(1.0, 5.0);
  return rules;
}

std::uint32_t goals_in(const MatchState& match) { return match.blue.goals + match.yellow.goals; }

}  // namespace

SCENARIO("A real shot scores, and a real chip does not") {
  const bool chipped = GENERATE(false, true);
  PhysicalMatch match({}, 0);
  match.step_until(Play::Running);
  const BodyId striker = *match.world.find("blue1");
  match.field->place({.id = *match.world.find("yellow0"), .state = {.present = false}});
  match.field->place({.id = striker, .state = {.position = {2.5, 0.3}}});
  match.field->place({.id = *match.world.ball, .state = {.position = {2.596, 0.3}}});
  match.commands[striker] = {.kick_speed = chipped ? 3.0 : 6.4, .kick_angle = chipped ? pi / 4 : 0};
  match.step_until(Play::Stop);

  REQUIRE(match.events.size() == 1);
  CHECK(match.events[0].type == (chipped ? EventType::InvalidGoal : EventType::Goal));
  CHECK(match.events[0].robot == striker);
  const double apex = square(3.0 * std::sin(pi / 4)) / (2 * gravity);
  CHECK_THAT(match.events[0].value, WithinAbs(chipped ? apex : 0.0, 0.001));
}

SCENARIO("Touches are told from distances on a floor that reports no contacts") {
  const RuleSet rules;
  const World world = match_world(rules);
  Snapshot snapshot;
  line_up(world, rules, 0, snapshot.scene);
  const BodyId robot = *world.find("yellow2");
  const bool touching = GENERATE(false, true);
  snapshot.scene.bodies[robot].position = {hull + 0.0215 + 0.01 + (touching ? -a_hair : a_hair), 0};

  std::vector<Touch> touches;
  find_touches(world, snapshot, touches);
  CHECK(touches.size() == (touching ? 1 : 0));
}

SCENARIO("Random play always reaches the end, with its books in order") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 30));
  CAPTURE(seed);
  Random random(seed);
  const RuleSet rules = random_rules(random);
  PhysicalMatch match(rules, seed);
  const MatchState& state = match.referee.state();

  const double limit = longest_match(rules);
  while (!match.referee.finished() && match.scene().time <= limit) {
    const MatchState before = state;
    riot(match, random);
    match.step();
    if (!is_live(before.play) && goals_in(state) != goals_in(before)) FAIL("a goal in a stop");
    if (state.play != Play::Running && state.play != Play::Halt && !state.deadline) {
      FAIL("a wait with no deadline");
    }
  }

  CHECK(match.referee.finished());
  CHECK(std::ranges::count(match.events, EventType::Goal, &Event::type) == goals_in(state));
  CHECK(state.blue.shootout_attempts == state.yellow.shootout_attempts);
  for (const TeamState& team : {state.blue, state.yellow}) {
    CHECK(team.yellow_cards + team.red_cards == team.fouls / 3);
  }
}

}  // namespace omnipitch
