#include "omnipitch/bridge/vision/ball_tracker.h"

#include <algorithm>
#include <tuple>

namespace omnipitch::bridge {
namespace {

constexpr std::size_t most_ball_candidates = 32;
constexpr double ball_memory = 5.0;       // s for which a hidden ball keeps its claim
constexpr double decoy_memory = 30.0;     // s, for one that lies still
constexpr double passing_memory = 0.5;    // s, for anything else
constexpr double widest_ball_gate = 0.5;  // m; what shows farther away is a new candidate
constexpr double resting_gate = 0.05;     // m; more than a robot's shadow shifts a blob
constexpr double metres_per_mismatch = 0.03;
constexpr double mismatch_smoothing = 0.2;

// Merits, in units of mismatch.
constexpr double merit_of_motion = 1.5;
constexpr double merit_of_being_ball = 1.0;
constexpr double merit_of_replacing = 3.5;  // for a newcomer while the ball is hidden
constexpr double merit_per_metre = 1.0;     // from where the ball is expected, up to one metre

using BallCandidate = BallTracker::Candidate;

double pairing_cost(const BallCandidate& candidate, const Detection& seen, double time) {
  const double gap = distance(candidate.filter.predict(time).position, seen.position);
  const bool lies_hidden = candidate.is_decoy && !candidate.has_moved && !candidate.detection;
  const double gate =
      lies_hidden ? resting_gate : std::min(candidate.filter.gate_radius(time), widest_ball_gate);
  if (gap > gate) return unlimited;
  return gap + metres_per_mismatch * std::abs(seen.mismatch - candidate.mismatch);
}

void take_sighting(BallCandidate& candidate, const Detection& seen, double time) {
  candidate.filter.correct(seen, time);
  candidate.detection = seen;
  const double weight = std::max(1.0 / ++candidate.sightings, mismatch_smoothing);
  candidate.mismatch += weight * (seen.mismatch - candidate.mismatch);
  if (distance(seen.position, candidate.origin) > resting_gate) candidate.has_moved = true;
}

/// `ball` is null while there is none.
double merit_of(const BallCandidate& candidate, const BallCandidate* ball,
                std::optional<Vec2> expected) {
  double merit = (candidate.has_moved ? merit_of_motion : 0.0) - candidate.mismatch;
  if (&candidate == ball) return merit + merit_of_being_ball;
  if (!candidate.detection || (candidate.is_decoy && !candidate.has_moved && ball == nullptr))
    return -unlimited;
  if (ball == nullptr) {
    return merit - (expected
                        ? merit_per_metre * std::min(distance(*expected, candidate.origin), 1.0)
                        : 0.0);
  }
  if (candidate.sightings < 2) return -unlimited;
  return merit + (!ball->detection && !candidate.is_decoy ? merit_of_replacing : 0.0);
}

}  // namespace

const BallCandidate* BallTracker::update(std::span<const Detection> found, double time,
                                         std::optional<Vec2> expected) {
  forget_lost(time);
  associate(found, time);

  const auto before = std::ranges::find_if(candidates_, &Candidate::is_ball);
  const Candidate* ball = before == candidates_.end() ? nullptr : &*before;
  const auto merit = [&](const Candidate& candidate) {
    return merit_of(candidate, ball, expected);
  };
  const auto best = std::ranges::max_element(candidates_, {}, merit);
  if (best == candidates_.end() || merit(*best) == -unlimited) return nullptr;

  for (Candidate& candidate : candidates_) {
    candidate.is_ball = &candidate == &*best;
    if (candidate.detection && best->detection) candidate.is_decoy = !candidate.is_ball;
  }
  return &*best;
}

/// The cheapest pairs first. What is left over starts a candidate.
void BallTracker::associate(std::span<const Detection> found, double time) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t known = 0; known < candidates_.size(); ++known) {
    for (std::size_t seen = 0; seen < found.size(); ++seen) {
      const double cost = pairing_cost(candidates_[known], found[seen], time);
      if (cost < unlimited) pairs.emplace_back(cost, known, seen);
    }
    candidates_[known].detection.reset();
  }
  std::ranges::sort(pairs);
  std::vector<bool> is_used(found.size());
  for (const auto& [cost, known, seen] : pairs) {
    if (is_used[seen] || candidates_[known].detection) continue;
    is_used[seen] = true;
    take_sighting(candidates_[known], found[seen], time);
  }
  for (std::size_t seen = 0; seen < found.size(); ++seen) {
    if (is_used[seen] || candidates_.size() == most_ball_candidates) continue;
    take_sighting(candidates_.emplace_back(Candidate{.origin = found[seen].position}), found[seen],
                  time);
  }
}

void BallTracker::forget_lost(double time) {
  const auto is_lost = [&](const Candidate& candidate) {
    const bool lies_still = candidate.is_decoy && !candidate.has_moved && candidate.sightings > 5;
    const double memory = candidate.is_ball ? ball_memory
                          : lies_still      ? decoy_memory
                                            : passing_memory;
    return time - candidate.filter.seen_at() > memory;
  };
  // If the wrong one of two equals was chosen, taking it away must free the other.
  const auto ball = std::ranges::find_if(candidates_, &Candidate::is_ball);
  if (ball != candidates_.end() && is_lost(*ball) && !ball->has_moved) {
    for (Candidate& other : candidates_)
      other.is_decoy = other.mismatch > ball->mismatch + merit_of_being_ball;
  }
  std::erase_if(candidates_, is_lost);
}

}  // namespace omnipitch::bridge
