#pragma once

#include "omnipitch/server/referee/referee.h"
#include "omnipitch/server/referee/statistics.h"
#include "support/catch.h"

namespace omnipitch {

/// One of the rule sets in configs/rules.
[[nodiscard]] RuleSet bundled_rules(std::string_view name);

/// Two full teams of league robots and a ball.
[[nodiscard]] World match_world(const RuleSet& rules);

/// Events as "goal blue" or "no_progress_in_game none".
using Calls = std::vector<std::string>;

/// A match in which nothing moves by itself, so that a test can set each figure exactly.
/// Bodies are named as in a scenario: "blue0", "yellow3".
class ScriptedMatch {
 public:
  explicit ScriptedMatch(const RuleSet& rules = {}, std::uint64_t seed = 0);

  // These change the scene, and the referee sees it at the next tick.

  /// The velocity is only reported: the robot stays there.
  void put(std::string_view name, Vec2 position, Vec2 velocity = {});
  void remove(std::string_view name);
  /// As an operator would.
  void put_ball(Vec2 position);
  void set_ball_motion(Vec2 velocity, double height = 0.0, double climb = 0.0);
  /// As on a real floor with nobody about: no placement is made, and the ball is not traced.
  void leave_unattended() { attended_ = false; }

  /// Returns the reason if the referee refuses, and otherwise "".
  std::string ask(RefereeRequest::Kind kind, Team team, std::string_view robot = "");

  // Each of these takes one tick.

  void tick();
  void roll_ball(Vec2 to);
  /// The robot touches the ball wherever the two are.
  void touch(std::string_view name);
  void kick(std::string_view name, double speed, Vec2 towards);
  void crash(std::string_view first, std::string_view second, double closing_speed);

  void wait(double seconds);
  /// Gives the seconds that it took, and fails the test after two minutes.
  double wait_for(Play play);
  void play_to_the_end();

  // Short cuts to a situation. Each forgets the calls on the way.

  void start_running();
  /// The other team puts the ball over the touch line at `x`, which stops play.
  void concede_throw_in(std::string_view offender, double x);
  /// Ends with `offender`'s opponents free to take their penalty, and their robot 1 at the ball.
  void concede_penalty(std::string_view offender);

  /// The calls since this was last asked.
  Calls calls();
  [[nodiscard]] const Event& last(EventType type) const;
  [[nodiscard]] const MatchState& match() const { return referee_.state(); }
  [[nodiscard]] const TeamStatistics& figures(Team team) const { return statistics_.of(team); }
  [[nodiscard]] BodyId id(std::string_view name) const { return world_.find(name).value(); }
  [[nodiscard]] const BodyState& body(std::string_view name) const;
  [[nodiscard]] std::size_t on_field(Team team) const;
  [[nodiscard]] double time() const { return snapshot_.scene.time; }

 private:
  BodyState& ball() { return snapshot_.scene.bodies[*world_.ball]; }
  void tick_with_ball_to(Vec2 end);

  RuleSet rules_;
  World world_;
  Referee referee_;
  Statistics statistics_;
  Snapshot snapshot_;
  RefereeOutput output_;
  std::vector<Event> events_;
  std::size_t events_told_ = 0;
  bool attended_ = true;
};

inline constexpr double hull = 0.09;     // m, a robot's radius
inline constexpr double a_hair = 0.002;  // m or m/s on either side of a threshold
inline constexpr double a_tick = 1.0 / 60;

/// From a line's centre to the centre of a ball that is wholly past it.
inline constexpr double past_line = 0.005 + 0.0215;

[[nodiscard]] inline bool is_near(Vec2 a, Vec2 b) { return distance(a, b) < 1e-6; }

}  // namespace omnipitch

template <>
struct Catch::StringMaker<omnipitch::Play> {
  static std::string convert(omnipitch::Play play) { return std::string(name_of(play)); }
};

template <>
struct Catch::StringMaker<omnipitch::Stage> {
  static std::string convert(omnipitch::Stage stage) { return std::string(name_of(stage)); }
};
