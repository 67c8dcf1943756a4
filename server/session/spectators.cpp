#include "omnipitch/server/session/spectators.h"

#include <algorithm>

namespace omnipitch {

bool Spectators::wants_drawings() const {
  return std::ranges::any_of(spectators_, [](const auto& entry) {
    return entry.second.wants_drawings && entry.second.access != DrawingAccess{};
  });
}

void Spectators::invalidate() {
  for (auto& [peer, spectator] : spectators_) spectator.is_behind = true;
}

void Spectators::restart_run() {
  invalidate();
  for (auto& [peer, spectator] : spectators_) spectator.events_sent = 0;
}

bool Spectators::has_recipients() const {
  return std::ranges::any_of(spectators_, [&](const auto& entry) {
    return entry.second.is_behind && sender_.is_ready(entry.first);
  });
}

void Spectators::publish(const Simulation& simulation, const message::Status& status,
                         std::span<const PeerId> forced) {
  const std::vector<Event>& events = simulation.events();
  std::map<DrawingAccess, std::vector<PeerId>> recipients;
  for (auto& [peer, spectator] : spectators_) {
    const bool receives = sender_.is_ready(peer) || std::ranges::find(forced, peer) != forced.end();
    if (!receives || !std::exchange(spectator.is_behind, false)) continue;

    recipients[spectator.wants_drawings ? spectator.access : DrawingAccess{}].push_back(peer);
    const std::span new_events =
        std::span(events).subspan(std::exchange(spectator.events_sent, events.size()));
    if (!new_events.empty())
      sender_.send(peer, message::Events{.events = {new_events.begin(), new_events.end()}});
  }
  if (recipients.empty()) return;

  simulation.describe(update_.frame, wants_drawings());
  update_.status = status;
  const std::vector<SeatDrawing> drawings = std::move(update_.frame.drawings);
  for (const auto& [access, peers] : recipients) {
    const Bytes frame = encode_for(access, drawings);
    for (const PeerId peer : peers) sender_.send_frame(peer, frame);
  }
}

Bytes Spectators::encode_for(const DrawingAccess& access,
                             const std::vector<SeatDrawing>& drawings) {
  std::vector<SeatDrawing>& shown = update_.frame.drawings;
  shown.clear();
  std::ranges::copy_if(drawings, std::back_inserter(shown), [&](const SeatDrawing& drawing) {
    return access.all || drawing.seat == access.seat;
  });
  const Bytes frame = encoder_.encode(update_);
  if (frame.size() <= largest_server_frame) return frame;

  shown.clear();  // the state matters more than drawings that no client would accept
  return encoder_.encode(update_);
}

}  // namespace omnipitch
