#include "omnipitch/server/session/spectators.h"

#include <algorithm>

namespace omnipitch {

bool Audience::wants_drawings() const {
  return std::ranges::any_of(watchers_, [](const auto& entry) {
    return entry.second.wants_drawings && entry.second.clearance != Clearance{};
  });
}

void Audience::invalidate() {
  for (auto& [peer, watcher] : watchers_) watcher.is_behind = true;
}

void Audience::start_over() {
  invalidate();
  for (auto& [peer, watcher] : watchers_) watcher.events_sent = 0;
}

bool Audience::has_takers() const {
  return std::ranges::any_of(watchers_, [&](const auto& entry) {
    return entry.second.is_behind && post_.is_ready(entry.first);
  });
}

void Audience::publish(const Simulation& simulation, const message::Status& status,
                       std::span<const PeerId> urged) {
  const std::vector<Event>& events = simulation.events();
  std::map<Clearance, std::vector<PeerId>> takers;
  for (auto& [peer, watcher] : watchers_) {
    const bool takes = post_.is_ready(peer) || std::ranges::find(urged, peer) != urged.end();
    if (!takes || !std::exchange(watcher.is_behind, false)) continue;

    takers[watcher.wants_drawings ? watcher.clearance : Clearance{}].push_back(peer);
    const std::span news =
        std::span(events).subspan(std::exchange(watcher.events_sent, events.size()));
    if (!news.empty()) post_.send(peer, message::Events{.events = {news.begin(), news.end()}});
  }
  if (takers.empty()) return;

  simulation.describe(update_.frame, wants_drawings());
  update_.status = status;
  const std::vector<SeatDrawing> drawings = std::move(update_.frame.drawings);
  for (const auto& [clearance, peers] : takers) {
    const Bytes frame = encode_for(clearance, drawings);
    for (const PeerId peer : peers) post_.send_frame(peer, frame);
  }
}

Bytes Audience::encode_for(const Clearance& clearance, const std::vector<SeatDrawing>& drawings) {
  std::vector<SeatDrawing>& shown = update_.frame.drawings;
  shown.clear();
  std::ranges::copy_if(drawings, std::back_inserter(shown), [&](const SeatDrawing& drawing) {
    return clearance.all || drawing.seat == clearance.seat;
  });
  const Bytes frame = encoder_.encode(update_);
  if (frame.size() <= largest_server_frame) return frame;

  shown.clear();  // the state matters more than drawings that no client would accept
  return encoder_.encode(update_);
}

}  // namespace omnipitch
