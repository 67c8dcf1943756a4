#include "omnipitch/bridge/tools/tracking_report.h"

#include <fmt/core.h>

#include "omnipitch/core/files/csv.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double listing_interval = 1.0;  // s

struct TrackedPose {
  std::string name;
  BodyState state;
  double height = 0.0;  // m
  std::string absence;  // why it is not seen
};

std::string explain_absence(const Tracker& tracker, std::size_t target) {
  const Track& track = tracker.tracks()[target];
  std::string text(describe(track.miss.reason));
  if (const auto& pixel = track.miss.pixel)
    text += fmt::format(" at pixel {:.0f},{:.0f}", pixel->x, pixel->y);
  if (track.target.marker.role != MarkerRole::Ball) return text;
  const BodyState guess = tracker.predict_hidden(target, tracker.time());
  if (guess.present)
    text +=
        fmt::format("; carried on to x {:.3f} m, y {:.3f} m", guess.position.x, guess.position.y);
  return text;
}

/// Every target, and each unmarked thing, with the pose that the latest picture gives. Nothing in
/// it is guessed: what that picture does not show is absent.
std::vector<TrackedPose> tracked_poses(const Tracker& tracker) {
  std::vector<TrackedPose> all;
  for (const Track& track : tracker.tracks()) {
    TrackedPose& seen =
        all.emplace_back(TrackedPose{.name = track.target.name, .state = {.present = false}});
    if (!track.detection) {
      seen.absence = explain_absence(tracker, all.size() - 1);
      continue;
    }
    seen.state = track.filter.predict(tracker.time());
    seen.state.position = track.detection->position;
    seen.state.heading = track.detection->heading;
    seen.height = track.detection->height;
  }
  for (std::size_t disc = 0; disc < tracker.unmarked().size(); ++disc) {
    const BodyState state = tracker.unmarked().predict(disc, tracker.time());
    if (state.present) all.push_back({.name = unmarked_name(disc), .state = state});
  }
  return all;
}

std::string listing(double time, std::span<const TrackedPose> all) {
  std::string text = fmt::format("{:.2f} s\n", time);
  for (const auto& [name, state, height, absence] : all) {
    text += fmt::format("  {:12}", printable(name));
    text += !state.present ? " not seen: " + absence + "\n"
                           : fmt::format(
                                 " x {:6.3f} m  y {:6.3f} m  heading {:6.1f} deg  speed {:4.2f} "
                                 "m/s  height {:4.2f} m\n",
                                 state.position.x, state.position.y, state.heading / degree,
                                 length(state.velocity), height);
  }
  return text;
}

}  // namespace

std::string TrackingReport::add_picture(double time) {
  const std::vector<TrackedPose> all = tracked_poses(tracker_);
  ++pictures_;
  for (std::size_t i = 0; i < detections_.size(); ++i)
    detections_[i] += all[i].state.present ? 1 : 0;
  if (time < listed_at_ + listing_interval) return {};
  listed_at_ = time;
  return listing(time, all);
}

std::string TrackingReport::trace_rows(double time) const {
  std::string rows;
  for (const auto& [name, state, height, absence] : tracked_poses(tracker_)) {
    if (!state.present) continue;
    rows += fmt::format("{:.6f},{},{:.5f},{:.5f},{:.5f},{:.4f},{:.4f},{:.4f},{:.3f}\n", time,
                        csv_cell(name), state.position.x, state.position.y, state.heading,
                        state.velocity.x, state.velocity.y, state.omega, height);
  }
  return rows;
}

std::string TrackingReport::summary() const {
  std::string text = fmt::format("{} pictures\n", pictures_);
  for (std::size_t i = 0; i < detections_.size(); ++i) {
    text += fmt::format("  {:12} seen in {}\n", printable(tracker_.tracks()[i].target.name),
                        detections_[i]);
  }
  return text;
}

}  // namespace omnipitch::bridge
