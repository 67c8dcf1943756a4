// The soccer library, behind omnipitch/soccer/.
#include <nanobind/stl/tuple.h>

#include "bindings.h"
#include "touchline.h"

namespace omnipitch::python {
namespace {

using Self = const Touchline&;
using soccer::Kick;
using soccer::KickStyle;

/// A coached team that is fed with a client's messages.
class RemoteTeam {
 public:
  explicit RemoteTeam(const nb::bytes& welcome) : seat_(welcome) {
    const auto coach = [this](const soccer::Game& game, const soccer::Squad& squad) {
      Touchline::hand_to(coach_, game, squad);
    };
    team_ = soccer::team_coached_by(coach)(seat_.briefing());
  }

  /// Returns a `Commands` message.
  [[nodiscard]] nb::bytes decide(const nb::bytes& observation, nb::handle coach) {
    const Observation& seen = seat_.see(observation);
    std::vector<Command> commands(seen.own.size());
    coach_ = coach;
    team_->decide(seen, commands);

    std::vector<message::BodyCommand> orders;
    orders.reserve(commands.size());
    for (std::size_t i = 0; i < commands.size(); ++i) {
      orders.push_back({.body = seen.own[i].id, .command = commands[i]});
    }
    return seat_.answer(std::move(orders));
  }

 private:
  RemoteSeat seat_;
  nb::handle coach_;  // borrowed for one call: Python could not collect a cycle through here
  std::unique_ptr<Agent> team_;
};

std::optional<BodyId> id_of(const soccer::Robot* robot) {
  return robot != nullptr ? std::optional(robot->id) : std::nullopt;
}

std::optional<BodyId> id_of(const soccer::Player* player) {
  return player != nullptr ? std::optional(player->id()) : std::nullopt;
}

template <class Pointers>
nb::list ids_of(const Pointers& pointers) {
  nb::list ids;
  for (const auto* pointer : pointers) ids.append(id_of(pointer));
  return ids;
}

nb::tuple parts_of(const soccer::ShotWindow& window) {
  return nb::make_tuple(window.mouth.from, window.mouth.to, window.angle);
}

nb::tuple parts_of(const Zone& zone) {
  return nb::make_tuple(zone.centre, zone.half_size, zone.radius, zone.axis);
}

void bind_game(nb::class_<Touchline>& type) {
  type.def("welcome", [](Self self) {
    const Observation& now = self.game().now();
    return welcome_message({.world = now.world,
                            .team = Team::Blue,
                            .own = {now.own.begin(), now.own.end()},
                            .seed = self.game().seed()},
                           "");
  });
  type.def("now", [](Self self) { return observation_message(self.game().now()); });
  type.def("clock", [](Self self) {
    return nb::make_tuple(self.game().now().time, self.game().now().canvas != nullptr);
  });
  type.def("draw",
           [](Self self, const nb::bytes& layers) { apply_answer(layers, self.game().now(), {}); });
  type.def("squad", [](Self self) {
    const soccer::Squad& squad = self.squad();
    return nb::make_tuple(id_of(squad.keeper), ids_of(squad.outfield), id_of(squad.first_to_ball));
  });
  type.def("teams", [](Self self) {
    return nb::make_tuple(ids_of(self.game().mates()), ids_of(self.game().opponents()));
  });
  type.def("areas", [](Self self) {
    return nb::make_tuple(parts_of(self.game().our_area()), parts_of(self.game().their_area()));
  });
  type.def("ball", [](Self self) {
    const Ball& ball = self.game().ball();
    return nb::make_tuple(ball.position, ball.velocity, ball.motion.height);
  });
  type.def("focus", [](Self self) { return self.game().focus(); });
  type.def("rival", [](Self self) { return id_of(self.game().rival()); });
  type.def("barred", [](Self self) { return self.game().barred(); });
  type.def("is_our_placement", [](Self self) { return self.game().is_our_placement(); });
  type.def("set_piece", [](Self self) -> nb::object {
    const std::optional<soccer::SetPiece>& piece = self.game().set_piece();
    if (!piece) return nb::none();
    return nb::make_tuple(static_cast<int>(piece->kind), piece->ours, piece->released, piece->spot);
  });
}

void bind_robots(nb::class_<Touchline>& type) {
  type.def("position", [](Self self, BodyId id) { return self.robot(id).position; });
  type.def("velocity", [](Self self, BodyId id) { return self.robot(id).velocity; });
  type.def("heading", [](Self self, BodyId id) { return self.robot(id).heading; });
  type.def("is_keeper", [](Self self, BodyId id) { return self.robot(id).is_keeper; });
  type.def("holds_ball",
           [](Self self, BodyId id) { return self.game().is_held_by(self.robot(id)); });
  type.def("rendezvous", [](Self self, BodyId id) {
    const soccer::Rendezvous& meeting = self.robot(id).rendezvous;
    return nb::make_tuple(meeting.point, meeting.time, meeting.reachable);
  });
}

void bind_controls(nb::class_<Touchline>& type) {
  type.def("has_ball", [](Self self, BodyId id) { return self.player(id).has_ball(); });
  type.def("may_play_ball", [](Self self, BodyId id) { return self.player(id).may_play_ball(); });
  type.def("carried", [](Self self, BodyId id) { return self.player(id).carried(); });
  type.def("has_clear_way",
           [](Self self, BodyId id, Vec2 point) { return self.player(id).has_clear_way(point); });
  type.def("navigate", [](Self self, BodyId id, nb::handle request) {
    std::vector<Zone> zones;
    const MoveRequest checked = move_request_of(request, zones);
    if (checked.target >= self.game().world().body_count()) throw InputError("no such target");
    self.player(id).navigate(checked);
  });
  type.def("drive", [](Self self, BodyId id, Vec2 velocity) { self.player(id).drive(velocity); });
  type.def("face", [](Self self, BodyId id, double heading) { self.player(id).face(heading); });
  type.def("arm_kicker", [](Self self, BodyId id, double speed, double angle) {
    self.player(id).arm_kicker(speed, angle);
  });
  type.def("run_dribbler", [](Self self, BodyId id) { self.player(id).run_dribbler(); });
  type.def("let_go", [](Self self, BodyId id) { self.player(id).let_go(); });
}

/// The target, an index in `omnipitch.soccer.KickStyle`, the arrival speed and the first-time
/// angle.
using KickParts = std::tuple<Vec2, std::size_t, std::optional<double>, std::optional<double>>;

Kick kick_of(const KickParts& parts) {
  constexpr std::array styles{KickStyle::Shot, KickStyle::Pass, KickStyle::Chip};
  const auto& [target, style, arrival_speed, first_time_angle] = parts;
  Kick kick{.target = target, .style = styles.at(style)};
  if (arrival_speed) kick.arrival_speed = *arrival_speed;
  if (first_time_angle) kick.first_time_angle = *first_time_angle;
  return kick;
}

void bind_skills(nb::class_<Touchline>& type) {
  type.def("go_to", [](Self self, BodyId id, Vec2 point) { go_to(self.player(id), point); });
  type.def("go_to_facing", [](Self self, BodyId id, Vec2 point, Vec2 look_at) {
    go_to(self.player(id), point, look_at);
  });
  type.def("intercept", [](Self self, BodyId id) { intercept(self.player(id)); });
  type.def("kick_at", [](Self self, BodyId id, const KickParts& kick) {
    kick_at(self.player(id), kick_of(kick));
  });
  type.def("receive", [](Self self, BodyId id, Vec2 point) { receive(self.player(id), point); });
  type.def("dribble_to",
           [](Self self, BodyId id, Vec2 point) { dribble_to(self.player(id), point); });
  type.def("shield_ball", [](Self self, BodyId id) { shield_ball(self.player(id)); });
  type.def("keep_goal", [](Self self, BodyId id) { keep_goal(self.player(id)); });
  type.def("keep_goal_clearing", [](Self self, BodyId id, const KickParts& kick) {
    keep_goal(self.player(id), kick_of(kick));
  });
  type.def("take_penalty", [](Self self, BodyId id) { take_penalty(self.player(id)); });
  type.def("place_ball",
           [](Self self, BodyId id, Vec2 spot) { place_ball(self.player(id), spot); });
}

void bind_evaluation(nb::class_<Touchline>& type) {
  type.def("shot_window", [](Self self, Vec2 from, double alertness) {
    return parts_of(find_shot_window(self.game(), from, alertness));
  });
  type.def("shot_window_of", [](Self self, BodyId id, Vec2 from, double alertness) {
    return parts_of(find_shot_window(self.player(id), from, alertness));
  });
  type.def(
      "predict_shot_window",
      [](Self self, Vec2 from, std::array<double, 3> blockers, std::optional<BodyId> id) {
        const soccer::Robot* shooter = id ? &self.robot(*id) : nullptr;
        const soccer::Blockers assumed{
            .alertness = blockers[0], .keeper_alertness = blockers[1], .head_start = blockers[2]};
        return parts_of(predict_shot_window(self.game(), from, assumed, shooter));
      },
      nb::arg("origin"), nb::arg("blockers"), nb::arg("shooter").none());
  type.def("travel_time", [](Self self, Vec2 from, const KickParts& kick) {
    return travel_time(self.game(), from, kick_of(kick));
  });
  type.def("speed_of", [](Self self, Vec2 from, const KickParts& kick) {
    return speed_of(self.game(), from, kick_of(kick));
  });
  type.def("pass_margin", [](Self self, Vec2 from, const KickParts& kick) {
    return pass_margin(self.game(), from, kick_of(kick));
  });
  type.def("time_to_arrive",
           [](Self self, BodyId id, Vec2 point) { return time_to_arrive(self.robot(id), point); });
  type.def("time_to_touch", [](Self self, BodyId id, Vec2 point, double range) {
    return time_to_touch(self.robot(id), point, range);
  });
}

}  // namespace

void bind_soccer(nb::module_& module) {
  nb::class_<Touchline> touchline(module, "Touchline");
  bind_game(touchline);
  bind_robots(touchline);
  bind_controls(touchline);
  bind_skills(touchline);
  bind_evaluation(touchline);

  nb::class_<RemoteTeam>(module, "Team")
      .def(nb::init<const nb::bytes&>())
      .def("decide", &RemoteTeam::decide);
}

}  // namespace omnipitch::python
