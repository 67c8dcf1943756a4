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

  link_.emplace(
      server_, hellos,
      [wheel = wheel_](const message::Welcome& welcome, const message::Turn& turn) {
        const std::lock_guard lock(wheel->mutex);
        message::Commands answer{.turn = turn.turn};
        for (const OwnBody& own : turn.own) {
          if (own.id != wheel->body) continue;
          answer.commands.push_back({own.id, steer(wheel->intent, welcome.world, welcome.params,
                                                   own.id, turn.scene.bodies[own.id])});
        }
        return answer;
      });
}

void Driver::release() {
  link_.reset();
  seat_.reset();
}

std::optional<BodyId> Driver::body() const {
  return seat_ && seat_->owns(body_) ? std::optional(body_) : std::nullopt;
}

void Driver::set(const Intent& intent, std::optional<BodyId> favourite) {
  if (seat_ && favourite && seat_->owns(*favourite)) body_ = *favourite;
  const std::lock_guard lock(wheel_->mutex);
  wheel_->intent = intent;
  wheel_->body = body_;
}

void Driver::listen(std::vector<std::string>& news) {
  while (const auto heard = link_ ? link_->next() : std::nullopt) {
    if (const auto* lost = std::get_if<Link::Lost>(&heard->content)) {
      if (lost->is_refusal) news.push_back("You cannot drive: " + lost->cause);
      release();
    }
    const auto* welcome =
        std::get_if<message::Welcome>(std::get_if<message::FromServer>(&heard->content));
    if (welcome == nullptr || !welcome->seat || *welcome->seat >= welcome->seats.size()) continue;

    const Seat& seat = welcome->seats[*welcome->seat];
    if (!seat_)
      news.push_back("You drive " + quote(seat.name) +
                     ". Use W A S D, the arrows, a stick or the right button");
    if (!seat.owns(body_)) body_ = seat.first;
    seat_ = seat;
  }
}

}  // namespace omnipitch::viewer
