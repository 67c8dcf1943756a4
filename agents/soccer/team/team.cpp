#include "omnipitch/agents/soccer/team/team.h"

#include <algorithm>

#include "omnipitch/core/model/mirror.h"

namespace omnipitch::soccer {
namespace {

constexpr double first_to_ball_hysteresis = 0.2;  // s by which another must be sooner to take over
constexpr double unreachable_penalty = 10.0;      // s added for a ball that the robot cannot get
constexpr double keeper_lead = 0.3;     // s that a lone keeper must have in hand to leave its goal
constexpr double removal_notice = 0.5;  // s with too many robots before one drives off
constexpr double idling_speed = 0.1;    // m/s

class CoachedTeam final : public Agent {
 public:
  CoachedTeam(const Briefing& briefing, Coach coach)
      : coach_(std::move(coach)),
        estimator_(briefing, Estimator::Horizon::NextCommand),
        game_(briefing) {
    players_.reserve(briefing.own.size());
    for (std::size_t seat = 0; seat < briefing.own.size(); ++seat) {
      players_.emplace_back(briefing, game_, estimator_, seat);
    }
  }

  void decide(const Observation& seen, std::span<Command> commands) override {
    game_.update(estimator_.update(seen));
    update_squad();
    squad_.first_to_ball = choose_first_to_ball();
    send_off_surplus();
    if (seen.match.play != Play::Halt) coach_(game_, squad_);
    std::ranges::transform(players_, commands.begin(), &Player::end_tick);
    estimator_.remember(commands);
  }

  void persist(Archive& archive) override {
    archive(coach_, estimator_, game_, players_, lawful_at_);
    archive.pointer(squad_.first_to_ball, players_);
  }

 private:
  void update_squad() {
    squad_.keeper = nullptr;
    squad_.outfield.clear();
    for (Player& player : players_) {
      if (!player.robot().present) continue;
      player.begin_tick();
      if (player.robot().is_keeper) {
        squad_.keeper = &player;
      } else {
        squad_.outfield.push_back(&player);
      }
    }
  }

  /// Robots that the team is not allowed leave the squad, and park in the substitution area.
  void send_off_surplus() {
    const Observation& now = game_.now();
    const TeamState& team = now.match.of(Team::Blue);
    const std::size_t on_field = game_.mates().size();
    // A camera goes on showing a robot for a moment after the referee has taken it off.
    if (on_field <= team.allowed_robots) lawful_at_ = now.time;
    if (now.time - lawful_at_ < removal_notice) return;

    const Pitch& pitch = game_.pitch();
    const auto exit_for = [&](const Player* player) {
      const double side = pitch.width / 2 + pitch.side_margin / 2;
      return Vec2{-3 * player->robot().radius, std::copysign(side, player->position().y)};
    };
    for (std::size_t left = on_field; left > team.allowed_robots; --left) {
      const auto leaver = std::ranges::min_element(squad_.outfield, {}, [&](const Player* player) {
        return std::pair(player == squad_.first_to_ball,
                         distance(player->position(), exit_for(player)));
      });
      if (leaver == squad_.outfield.end()) return;
      if (*leaver == squad_.first_to_ball) squad_.first_to_ball = nullptr;
      (*leaver)->navigate({.destination = exit_for(*leaver)});
      squad_.outfield.erase(leaver);
    }
  }

  [[nodiscard]] Player* choose_first_to_ball() {
    const auto taker = std::ranges::find(players_, game_.taker(), &Player::id);
    if (taker != players_.end()) return &*taker;
    if (squad_.outfield.empty()) return keeper_should_come_out() ? squad_.keeper : nullptr;

    return std::ranges::min(squad_.outfield, {}, [&](const Player* player) {
      const Robot& robot = player->robot();
      double time = time_to_play(robot);
      if (player == squad_.first_to_ball) time -= first_to_ball_hysteresis;
      return std::pair(robot.id == game_.barred(), time);
    });
  }

  /// Seconds until the robot has the ball, or else is up with the opponent that has.
  [[nodiscard]] double time_to_play(const Robot& robot) const {
    if (game_.set_piece()) return time_to_arrive(robot, game_.set_piece()->spot);

    const double own =
        robot.rendezvous.time + (robot.rendezvous.reachable ? 0.0 : unreachable_penalty);
    if (game_.rival() == nullptr || own < game_.rival()->rendezvous.time) return own;
    const Rendezvous& theirs = game_.rival()->rendezvous;
    const Vec2 goal_side =
        theirs.point + unit(game_.our_goal() - theirs.point) * (3 * robot.radius);
    return theirs.time + time_to_arrive(robot, goal_side);
  }

  [[nodiscard]] bool keeper_should_come_out() const {
    if (squad_.keeper == nullptr || !squad_.keeper->may_play_ball()) return false;
    const Rendezvous& own = squad_.keeper->robot().rendezvous;
    if (game_.set_piece() || !own.reachable) return false;
    const double lead = squad_.first_to_ball == squad_.keeper ? -keeper_lead : keeper_lead;
    const Robot* rival = game_.rival();
    if (rival == nullptr || own.time + lead < rival->rendezvous.time) return true;
    return length(rival->velocity) < idling_speed && length(game_.ball().velocity) < idling_speed;
  }

  Coach coach_;
  Estimator estimator_;
  Game game_;
  std::vector<Player> players_;  // by seat
  Squad squad_;
  double lawful_at_ = 0.0;  // s at which it last had no more robots than allowed
};

}  // namespace

AgentFactory team_coached_by(Coach coach) {
  const AgentFactory as_blue = [coach = std::move(coach)](const Briefing& briefing) {
    return std::make_unique<CoachedTeam>(briefing, coach);
  };
  return [as_blue](const Briefing& briefing) { return make_attacking_plus_x(as_blue, briefing); };
}

}  // namespace omnipitch::soccer
