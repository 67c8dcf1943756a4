#include "scripted_match.h"

#include "omnipitch/server/referee/line_up.h"
#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/schedule.h"
#include "omnipitch/server/scenario/robot_reader.h"
#include "omnipitch/server/scenario/rules_reader.h"

namespace omnipitch {

RuleSet bundled_rules(std::string_view name) {
  Sources sources;
  return read_rules(sources.open(rules_files, name), sources);
}

World match_world(const RuleSet& rules) {
  World world{.pitch = rules.pitch,
              .walls = walls_of(rules.pitch),
              .models = {read_robot(Sources().open(robot_files, rules.robot_model))}};
  for (const Team team : both_teams) {
    for (std::uint32_t number = 0; number < rules.team_size; ++number) {
      const std::string name = std::string(name_of(team)) + std::to_string(number);
      world.bodies.push_back({.name = name, .team = team, .number = number});
    }
  }
  world.ball = world.body_count();
  const double radius = world.ball_spec.radius;
  world.bodies.push_back(
      {.name = "ball", .kind = BodyKind::Ball, .radius = radius, .height = 2 * radius});
  return world;
}

ScriptedMatch::ScriptedMatch(const RuleSet& rules, std::uint64_t seed)
    : rules_(rules),
      world_(match_world(rules)),
      referee_(world_, rules, seed),
      statistics_(world_) {
  line_up(world_, rules, seed, snapshot_.scene);
}

void ScriptedMatch::put(std::string_view name, Vec2 position, Vec2 velocity) {
  snapshot_.scene.bodies[id(name)] = {.position = position, .velocity = velocity};
}

void ScriptedMatch::remove(std::string_view name) {
  snapshot_.scene.bodies[id(name)].present = false;
}

void ScriptedMatch::put_ball(Vec2 position) { ball() = {.position = position}; }

void ScriptedMatch::set_ball_motion(Vec2 velocity, double height, double climb) {
  ball().velocity = velocity;
  snapshot_.scene.ball_motion = {.height = height, .climb = climb};
}

std::string ScriptedMatch::ask(RefereeRequest::Kind kind, Team team, std::string_view robot) {
  const RefereeRequest request{.kind = kind, .team = team, .robot = world_.find(robot)};
  const std::optional<std::string> refusal = referee_.find_refusal(request, snapshot_.scene);
  if (!refusal) referee_.grant(request);
  return refusal.value_or("");
}

void ScriptedMatch::tick() { tick_with_ball_to(ball().position); }

void ScriptedMatch::roll_ball(Vec2 to) { tick_with_ball_to(to); }

void ScriptedMatch::touch(std::string_view name) {
  snapshot_.contacts.push_back({.body = id(name), .other = *world_.ball});
  tick();
}

void ScriptedMatch::kick(std::string_view name, double speed, Vec2 towards) {
  const Vec2 aim = unit(towards - ball().position);
  snapshot_.scene.bodies[id(name)] = {.position = ball().position - aim * hull,
                                      .heading = angle_of(aim)};
  snapshot_.contacts.push_back(
      {.kind = ContactKind::Kick, .body = id(name), .other = *world_.ball, .closing_speed = speed});
  tick_with_ball_to(ball().position + aim * (speed * world_.dt()));
}

void ScriptedMatch::crash(std::string_view first, std::string_view second, double closing_speed) {
  snapshot_.contacts.push_back(
      {.body = id(first), .other = id(second), .closing_speed = closing_speed});
  tick();
}

void ScriptedMatch::tick_with_ball_to(Vec2 end) {
  snapshot_.ball_path.assign({ball().position, end});
  if (!attended_) snapshot_.ball_path.clear();
  ball().position = end;
  snapshot_.scene.time = world_.time_at(++snapshot_.tick);

  referee_.judge(snapshot_, output_);
  statistics_.update(snapshot_, match());
  events_.insert(events_.end(), output_.events.begin(), output_.events.end());
  snapshot_.contacts.clear();
  if (!attended_) return;
  for (const Placement& placement : output_.placements) {
    snapshot_.scene.bodies[placement.id] = placement.state;
    if (placement.id == world_.ball) snapshot_.scene.ball_motion = {};
  }
}

void ScriptedMatch::wait(double seconds) {
  for (long left = std::lround(seconds * world_.tick_rate); left > 0; --left) tick();
}

double ScriptedMatch::wait_for(Play play) {
  const double start = time();
  while (match().play != play && time() - start < 120.0) tick();
  REQUIRE(match().play == play);
  return time() - start;
}

void ScriptedMatch::play_to_the_end() {
  const double limit = longest_match(rules_);
  while (!referee_.finished() && time() < limit) tick();
  REQUIRE(referee_.finished());
}

void ScriptedMatch::start_running() {
  wait_for(Play::Running);
  calls();
}

void ScriptedMatch::concede_throw_in(std::string_view offender, double x) {
  start_running();
  put_ball({x, 0.0});
  touch(offender);
  roll_ball({x, rules_.pitch.width / 2 + 0.05});
  calls();
}

void ScriptedMatch::concede_penalty(std::string_view offender) {
  start_running();
  const Team defenders = world_.bodies[id(offender)].team;
  const Team attackers = opponent_of(defenders);
  put(std::string(name_of(attackers)) + "1", penalty_mark(rules_, attackers) * 1.1);
  put(offender, own_goal(rules_.pitch, defenders) * 0.9);
  touch(offender);
  wait_for(Play::Penalty);
  calls();
}

Calls ScriptedMatch::calls() {
  Calls told;
  for (; events_told_ < events_.size(); ++events_told_) {
    const Event& event = events_[events_told_];
    told.push_back(std::string(name_of(event.type)) + " " + std::string(name_of(event.team)));
  }
  return told;
}

const Event& ScriptedMatch::last(EventType type) const {
  const auto found = std::ranges::find(events_.rbegin(), events_.rend(), type, &Event::type);
  REQUIRE(found != events_.rend());
  return *found;
}

const BodyState& ScriptedMatch::body(std::string_view name) const {
  return snapshot_.scene.bodies[id(name)];
}

std::size_t ScriptedMatch::on_field(Team team) const {
  std::size_t count = 0;
  for (BodyId robot = 0; robot < world_.body_count(); ++robot) {
    if (world_.bodies[robot].team == team && snapshot_.scene.bodies[robot].present) ++count;
  }
  return count;
}

}  // namespace omnipitch
