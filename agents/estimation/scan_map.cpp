#include "omnipitch/agents/estimation/scan_map.h"

#include <bit>

namespace omnipitch {
namespace {

// How near to a point a hit belongs to it. Noise lies along the beam, and seldom makes a point of
// its own. Across the beam the limit stays tight, or corners would be rounded off.
constexpr double merge_growth = 0.004;  // m more for each metre of range; what is far can be coarse
constexpr double merge_sigmas = 2.5;
constexpr std::uint32_t misses_to_go = 2;
constexpr std::uint32_t settled_hits = 256;  // a point moves no more after so many
constexpr double least_move = 0.006;         // m; each move costs those who keep a copy

}  // namespace

template <class IsGone>
void ScanMap::remove_if(const Bounds& area, IsGone is_gone) {
  for_each_cell(bucket_at(area.low), bucket_at(area.high), [&](GridCell cell) {
    Bucket* bucket = buckets_.find(cell);
    if (bucket == nullptr || bucket->empty()) return;
    std::size_t kept = 0;
    for (Entry& entry : *bucket) {
      if (is_gone(entry)) {
        removed_.push_back(entry.point);
      } else {
        (*bucket)[kept++] = entry;
      }
    }
    bucket->resize(kept);
  });
}

void ScanMap::update(const Scan& scan, const std::vector<bool>& is_moving, double trusted_range,
                     std::span<const Disc> vacated) {
  ++revision_;
  added_.clear();
  removed_.clear();

  if (!extent_.is_empty()) {
    Bounds swept = Bounds::around(extent_.nearest(scan.origin()));
    for (std::size_t beam = 0; beam < scan.size(); ++beam) {
      swept = swept.joined(Bounds::around(extent_.nearest(scan.end_of(beam))));
    }
    remove_if(swept, [&](Entry& entry) {
      if (scan.shows_free(entry.mean)) ++entry.misses;
      return entry.misses >= misses_to_go;
    });
  }
  for (const Disc& disc : vacated) {
    remove_if(Bounds::around(disc.centre, disc.radius),
              [&](const Entry& entry) { return distance(entry.mean, disc.centre) < disc.radius; });
  }

  for (std::size_t beam = 0; beam < scan.size(); ++beam) {
    if (scan.has_hit(beam) && !is_moving[beam] && scan.range_of(beam) <= trusted_range) {
      const double across = point_radius + merge_growth * scan.range_of(beam) + scan.pose_error();
      add_hit(scan.end_of(beam), scan.direction_of(beam),
              {across + merge_sigmas * scan.noise(), across});
    }
  }
}

/// `reach` is how far from a point it may be, along the beam and across it.
void ScanMap::add_hit(Vec2 hit, Vec2 beam, Vec2 reach) {
  Bucket* home = nullptr;
  Entry* nearest = nullptr;
  const Vec2 along = beam / reach.x;
  const Vec2 across = left_of(beam) / reach.y;
  double least = 1.0;
  const Bounds area = Bounds::around(hit, reach.x);
  for_each_cell(bucket_at(area.low), bucket_at(area.high), [&](GridCell cell) {
    Bucket* bucket = buckets_.find(cell);
    if (bucket == nullptr) return;
    for (Entry& entry : *bucket) {
      const Vec2 offset = entry.point.position - hit;
      const double miss = square(dot(offset, along)) + square(dot(offset, across));
      if (miss >= least) continue;
      least = miss;
      home = bucket;
      nearest = &entry;
    }
  });
  if (nearest == nullptr) {
    insert({.mean = hit});
    return;
  }

  nearest->misses = 0;
  if (nearest->hits == settled_hits) return;
  ++nearest->hits;
  nearest->mean += (hit - nearest->mean) / nearest->hits;
  const bool is_due = nearest->hits >= 8 && std::has_single_bit(nearest->hits);
  if (is_due && distance(nearest->mean, nearest->point.position) > least_move) {
    const Entry moved = *nearest;
    removed_.push_back(moved.point);
    home->erase(home->begin() + (nearest - home->data()));
    insert(moved);
  }
}

void ScanMap::insert(Entry entry) {
  entry.point = {.id = next_id_++, .position = entry.mean};
  buckets_[bucket_at(entry.mean)].push_back(entry);
  extent_ = extent_.joined(Bounds::around(entry.mean));
  added_.push_back(entry.point);
}

}  // namespace omnipitch
