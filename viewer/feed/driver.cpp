#include "omnipitch/viewer/feed/driver.h"

#include "omnipitch/core/text.h"

namespace omnipitch::viewer {

Driver::Driver(Address server, std::vector<std::string> tokens)
    : server_(std::move(server)), tokens_(std::move(tokens)) {}

void Driver::take(std::span<const Seat> seats) {
  release();
  std::vector<message::Hello> hellos;
  for (const Seat& seat : seats) {
    for (const std::string& token : tokens_) {
      hellos.push_back({.role = message::Role::Driver,
                        .team = seat.team,
                        .body = seat.team == Team::None ? seat.name : "",
                        .token = token});
    }
  }
  if (hellos.empty()) return;
  wanted_.assign(seats.begin(), seats.end());

  connection_.emplace(
      server_, hellos,
      [shared = shared_](const message::Welcome& welcome, const message::Turn& turn) {
        const std::lock_guard lock(shared->mutex);
        message::Commands answer{.turn = turn.turn};
        if (shared->member >= turn.own.size()) return answer;
        const BodyId id = turn.own[shared->member].id;
        answer.commands.push_back(
            {id, steer(shared->drive, welcome.world, welcome.params, id, turn.scene.bodies[id])});
        return answer;
      });
}

void Driver::release() {
  connection_.reset();
  seat_.reset();
}

std::optional<BodyId> Driver::body() const {
  return seat_ && seat_->owns(body_) ? std::optional(body_) : std::nullopt;
}

void Driver::set(const DriveInput& drive, std::optional<BodyId> preferred) {
  if (seat_ && preferred && seat_->owns(*preferred)) body_ = *preferred;
  const std::lock_guard lock(shared_->mutex);
  shared_->drive = drive;
  shared_->member = seat_ ? body_ - seat_->first : 0;
}

void Driver::poll(std::vector<std::string>& notices) {
  while (const auto incoming = connection_ ? connection_->next() : std::nullopt) {
    if (const auto* disconnected =
            std::get_if<BackgroundConnection::Disconnected>(&incoming->content)) {
      if (disconnected->is_refusal) notices.push_back("You cannot drive: " + disconnected->cause);
      release();
    }
    const auto* welcome =
        std::get_if<message::Welcome>(std::get_if<message::FromServer>(&incoming->content));
    if (welcome == nullptr || !welcome->seat || *welcome->seat >= welcome->seats.size()) continue;

    // A robot that sees only by lidar has another id in its own world.
    const Seat& given = welcome->seats[*welcome->seat];
    const auto known = std::ranges::find(wanted_, given.name, &Seat::name);
    const Seat& seat = known != wanted_.end() ? *known : given;
    if (!seat_)
      notices.push_back("You drive " + quote(seat.name) +
                        ". Use W A S D, the arrows, a stick or the right button");
    if (!seat.owns(body_)) body_ = seat.first;
    seat_ = seat;
  }
}

}  // namespace omnipitch::viewer
