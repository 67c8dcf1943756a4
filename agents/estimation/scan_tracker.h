#pragma once

#include <deque>

#include "omnipitch/agents/estimation/scan.h"
#include "omnipitch/core/dynamics/kalman.h"

namespace omnipitch {

/// Finds what moves in a lidar's scans, and follows each such thing as a disc.
///
/// Every small cluster of hits gets a track. Its centre alone says little, as that also shifts when
/// the robot sees another side of a thing. So a track counts as moving only if it also stands where
/// an earlier scan saw free space, or has left a place that the latest scan sees free.
class ScanTracker {
 public:
  struct Track {
    std::uint64_t id;
    Disc disc;
    Vec2 velocity;  // m/s
    Covariance covariance;
    double seen_at;                // s
    double moved_at = -unlimited;  // s, when free space last showed that it moves
    bool is_moving = false;
    Vec2 witness;         // a place on its surface a while ago
    double witness_time;  // s
  };

  void update(const Scan& scan);

  /// As of the last scan.
  [[nodiscard]] const std::vector<Track>& tracks() const { return tracks_; }
  /// For each beam of the last scan, whether it hit something that moves.
  [[nodiscard]] const std::vector<bool>& is_moving() const { return is_moving_; }
  /// Where things stand that the last scan first found to move.
  [[nodiscard]] const std::vector<Disc>& set_off() const { return set_off_; }

  void persist(Archive& archive) { archive(tracks_, earlier_, time_, next_id_); }

 private:
  using Beams = std::vector<std::size_t>;

  void predict(double dt);
  void claim_hits(const Scan& scan, double dt);
  void follow_clusters(const Scan& scan, double dt);
  void follow_cluster(const Scan& scan, const Beams& beams, double dt);
  void correct(Track& track, const Scan& scan, const Beams& beams, double dt);
  [[nodiscard]] bool stands_in_free_space(const Scan& scan, const Beams& beams) const;

  std::vector<Track> tracks_;
  std::deque<Scan> earlier_;  // a few, oldest first
  std::vector<bool> is_moving_;
  std::vector<Disc> set_off_;
  double time_ = 0.0;  // s
  std::uint64_t next_id_ = 0;
};

}  // namespace omnipitch
