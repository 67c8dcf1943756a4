#include "touchline.h"

#include "omnipitch/core/text.h"

namespace omnipitch::python {

void Touchline::hand_to(nb::handle coach, const soccer::Game& game, const soccer::Squad& squad) {
  const nb::gil_scoped_acquire locked;
  const nb::object object = nb::cast(Touchline());
  auto& touchline = nb::cast<Touchline&>(object);
  touchline.game_ = &game;
  touchline.squad_ = &squad;
  try {
    coach(object);
  } catch (...) {
    touchline = {};
    throw;
  }
  touchline = {};
}

const soccer::Game& Touchline::game() const {
  check_open();
  return *game_;
}

const soccer::Squad& Touchline::squad() const {
  check_open();
  return *squad_;
}

const soccer::Robot& Touchline::robot(BodyId id) const {
  const World& world = game().world();
  if (id >= world.body_count() || world.bodies[id].team == Team::None) {
    throw InputError(concat("body ", id, " is no player"));
  }
  return game().robot(id);
}

soccer::Player& Touchline::player(BodyId id) const {
  if (squad().keeper != nullptr && squad().keeper->id() == id) return *squad().keeper;
  for (soccer::Player* player : squad().outfield) {
    if (player->id() == id) return *player;
  }
  throw InputError(quote(game().world().bodies[robot(id).id].name) + " is not in the squad now");
}

void Touchline::check_open() const {
  if (game_ == nullptr) {
    throw InputError("a game and its players can be used only while the coach is being called");
  }
}

}  // namespace omnipitch::python
