#include "omnipitch/agents/estimation/scan_tracker.h"

#include <utility>

namespace omnipitch {
namespace {

constexpr double cluster_gap = 0.1;     // m between neighbouring hits on one thing, beyond noise
constexpr double widest_mover = 1.2;    // m
constexpr double least_radius = 0.04;   // m
constexpr double claim_margin = 0.12;   // m outside a track's disc in which hits are its own
constexpr double fastest_mover = 4.0;   // m/s
constexpr double slowest_mover = 0.15;  // m/s
constexpr double mover_agility = 1.0;   // m^2/s^3, the spectral density of its acceleration
constexpr double shape_error = 0.015;   // m by which a centre is off, as few things are round
constexpr double radius_gain = 0.3;
constexpr double evidence_period = 0.2;  // s between the scans and places that are kept
constexpr std::size_t kept_scans = 3;
constexpr double evidence_life = 0.9;  // s
constexpr double coast_time = 0.7;     // s for which a hidden mover is guessed on

std::size_t nearest_beam(const Scan& scan, std::span<const std::size_t> beams) {
  return std::ranges::min(beams, {}, [&](std::size_t beam) { return scan.range_of(beam); });
}

/// Whether the beams on either side pass it, so that nothing hides a part of it.
bool is_in_full_view(const Scan& scan, std::span<const std::size_t> beams) {
  const auto passes = [&](std::size_t beside, std::size_t edge) {
    return beside < scan.size() && scan.range_of(beside) > scan.range_of(edge);
  };
  return beams.back() - beams.front() + 1 == beams.size() &&
         passes(beams.front() - 1, beams.front()) && passes(beams.back() + 1, beams.back());
}

/// The disc that is as wide as the beams, and as near.
Disc disc_behind(const Scan& scan, std::span<const std::size_t> beams) {
  const double range = scan.range_of(nearest_beam(scan, beams));
  const double sine = std::sin(std::min(static_cast<double>(beams.size()) * scan.step() / 2, 1.3));
  const double radius = std::clamp(range * sine / (1 - sine), least_radius, widest_mover / 2);
  const Vec2 along = unit(unit(scan.end_of(beams.front()) - scan.origin()) +
                          unit(scan.end_of(beams.back()) - scan.origin()));
  return {scan.origin() + along * (range + radius), radius};
}

/// Moves the disc until the hits lie on its edge, by damped Gauss-Newton steps.
Vec2 fit_centre(const Scan& scan, std::span<const std::size_t> beams, Disc disc) {
  constexpr int steps = 3;
  constexpr double damping = 0.3;  // a few hits on one side say nothing about the other direction
  for (int step = 0; step < steps; ++step) {
    Vec2 pull;
    Vec2 diagonal{damping, damping};
    double mixed = 0.0;
    for (const std::size_t beam : beams) {
      const Vec2 offset = scan.end_of(beam) - disc.centre;
      const Vec2 outward = unit(offset);
      pull += outward * (length(offset) - disc.radius);
      diagonal += Vec2{square(outward.x), square(outward.y)};
      mixed += outward.x * outward.y;
    }
    disc.centre +=
        Vec2{diagonal.y * pull.x - mixed * pull.y, diagonal.x * pull.y - mixed * pull.x} /
        (diagonal.x * diagonal.y - square(mixed));
  }
  return disc.centre;
}

}  // namespace

void ScanTracker::update(const Scan& scan) {
  const double dt = scan.time() - time_;
  time_ = scan.time();
  is_moving_.assign(scan.size(), false);
  set_off_.clear();

  predict(dt);
  claim_hits(scan, dt);
  follow_clusters(scan, dt);
  std::erase_if(tracks_, [&](const Track& track) {
    if (track.seen_at == time_) return false;
    return !track.is_moving || time_ > track.seen_at + coast_time ||
           scan.shows_free(track.disc.centre);
  });

  if (earlier_.empty() || time_ >= earlier_.back().time() + evidence_period) {
    if (earlier_.size() == kept_scans) earlier_.pop_front();
    earlier_.push_back(scan);
  }
}

void ScanTracker::predict(double dt) {
  for (Track& track : tracks_) {
    track.disc.centre += track.velocity * dt;
    track.covariance = track.covariance.predicted(dt, ProcessNoise::white(mover_agility, dt));
  }
}

/// What is known to move takes its hits first, so that it is not lost beside a wall or in a group.
void ScanTracker::claim_hits(const Scan& scan, double dt) {
  std::vector<Track*> movers;
  for (Track& track : tracks_) {
    if (track.is_moving) movers.push_back(&track);
  }
  if (movers.empty()) return;

  std::vector<Beams> claimed(movers.size());
  for (std::size_t beam = 0; beam < scan.size(); ++beam) {
    if (!scan.has_hit(beam)) continue;
    const Vec2 hit = scan.end_of(beam);
    const auto beyond_edge = [&](const Track* track) {
      return distance(hit, track->disc.centre) - track->disc.radius;
    };
    const auto owner = std::ranges::min_element(movers, {}, beyond_edge);
    const Disc& disc = (*owner)->disc;
    const bool is_on_near_side =
        scan.range_of(beam) < distance(scan.origin(), disc.centre) + disc.radius / 2;
    if (is_on_near_side && beyond_edge(*owner) < claim_margin + 3 * scan.noise()) {
      claimed[owner - movers.begin()].push_back(beam);
    }
  }
  for (std::size_t i = 0; i < movers.size(); ++i) {
    if (!claimed[i].empty()) correct(*movers[i], scan, claimed[i], dt);
  }
}

void ScanTracker::follow_clusters(const Scan& scan, double dt) {
  Beams cluster;
  const auto close_cluster = [&] {
    if (cluster.size() >= 2) follow_cluster(scan, cluster, dt);
    cluster.clear();
  };
  for (std::size_t beam = 0; beam < scan.size(); ++beam) {
    if (!scan.has_hit(beam) || is_moving_[beam]) {
      close_cluster();
      continue;
    }
    const double widest_gap =
        cluster_gap + 4 * scan.noise() + 2 * scan.range_of(beam) * scan.step();
    if (!cluster.empty() && distance(scan.end_of(beam), scan.end_of(beam - 1)) > widest_gap)
      close_cluster();
    cluster.push_back(beam);
  }
  close_cluster();
}

void ScanTracker::follow_cluster(const Scan& scan, const Beams& beams, double dt) {
  const Vec2 first = scan.end_of(beams.front());
  const auto is_far = [&](std::size_t beam) {
    return distance(scan.end_of(beam), first) > widest_mover;
  };
  if (is_far(beams.back()) || is_far(beams[beams.size() / 2])) return;

  const Disc disc = disc_behind(scan, beams);
  Track* match = nullptr;
  double least = claim_margin + fastest_mover * dt;
  for (Track& track : tracks_) {
    const double miss = distance(track.disc.centre, disc.centre);
    if (track.seen_at == time_ || miss >= least) continue;
    least = miss;
    match = &track;
  }
  if (match != nullptr) {
    correct(*match, scan, beams, dt);
    return;
  }
  tracks_.push_back({.id = next_id_++,
                     .disc = disc,
                     .covariance = {.value = square(shape_error + scan.noise()),
                                    .rate = square(fastest_mover / 2)},
                     .seen_at = time_,
                     .witness = scan.end_of(nearest_beam(scan, beams)),
                     .witness_time = time_});
}

void ScanTracker::correct(Track& track, const Scan& scan, const Beams& beams, double dt) {
  if (is_in_full_view(scan, beams)) {
    // A better radius moves the centre, but is no motion.
    const double growth = radius_gain * (disc_behind(scan, beams).radius - track.disc.radius);
    track.disc.radius += growth;
    track.disc.centre += unit(track.disc.centre - scan.origin()) * growth;
  }
  const Vec2 miss = fit_centre(scan, beams, track.disc) - track.disc.centre;
  const double variance = square(shape_error) + square(scan.noise());
  if (dt > 0.0) track.covariance.allow_for_jump(dot(miss, miss) / 2, variance, dt);
  const KalmanGain gain = track.covariance.correct(variance);
  track.disc.centre += miss * gain.value;
  track.velocity = at_most(track.velocity + miss * gain.rate, fastest_mover);
  track.seen_at = time_;

  const bool is_quick = length(track.velocity) > slowest_mover;
  if (is_quick && (scan.shows_free(track.witness) || stands_in_free_space(scan, beams))) {
    track.moved_at = time_;
  }
  if (time_ >= track.witness_time + kept_scans * evidence_period) {
    track.witness = scan.end_of(nearest_beam(scan, beams));
    track.witness_time = time_;
  }

  const bool was_moving = std::exchange(track.is_moving, time_ < track.moved_at + evidence_life);
  if (!track.is_moving) return;
  for (const std::size_t beam : beams) is_moving_[beam] = true;
  if (!was_moving) set_off_.push_back({track.disc.centre, track.disc.radius + claim_margin});
}

bool ScanTracker::stands_in_free_space(const Scan& scan, const Beams& beams) const {
  const auto intruding = std::ranges::count_if(beams, [&](std::size_t beam) {
    return std::ranges::any_of(earlier_,
                               [&](const Scan& old) { return old.shows_free(scan.end_of(beam)); });
  });
  return intruding >= 2 && 4 * intruding >= std::ssize(beams);
}

}  // namespace omnipitch
