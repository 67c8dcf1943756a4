#pragma once

#include <deque>
#include <vector>

#include "omnipitch/core/model/frame.h"

namespace omnipitch::viewer {

inline constexpr double plotted_time = 5.0;  // s of the past that the speed plot shows

/// Where every body has lately been, for trails and plots. A crowd is sampled less often.
class History {
 public:
  struct Point {
    Vec2 position;        // m
    float speed = 0.0F;   // m/s; not a number while the body is away
    bool jumped = false;  // it was put here, and did not travel
  };
  struct Sample {
    double time = 0.0;  // s
    std::vector<Point> bodies;
  };

  History() = default;
  /// It keeps `span` seconds.
  History(const World& world, double span);

  [[nodiscard]] double span() const { return span_; }
  /// The ticks from one sample to the next; at least 1.
  [[nodiscard]] std::uint64_t stride() const { return stride_; }
  /// From old to new.
  [[nodiscard]] const std::deque<Sample>& samples() const { return samples_; }

  /// Takes a sample if one is due. A frame from the past starts it afresh.
  void record(const Frame& frame);
  void clear();

  /// Appends the body's places, back from `time` for `seconds` or as far as it travelled unbroken.
  void trace_back(BodyId id, double time, double seconds, std::vector<Vec2>& places) const;
  /// In s; infinitely long ago if it was not seen to collide.
  [[nodiscard]] double last_collision(BodyId id) const {
    return id < collisions_.size() ? collisions_[id].time : -unlimited;
  }

 private:
  struct Collisions {
    std::uint32_t count = 0;
    double time = -unlimited;  // s, of the last
  };

  double span_ = plotted_time;
  std::uint64_t stride_ = 1;
  std::uint64_t last_tick_ = 0;
  std::deque<Sample> samples_;
  std::vector<Collisions> collisions_;
};

/// Whether a body can have got from one place to the other by itself, at about that speed.
[[nodiscard]] bool is_continuous_motion(Vec2 from, Vec2 to, double speed, double seconds);

/// Sets the poses in `shown` to `share` of the way between two scenes.
void blend_scenes(const Scene& before, const Scene& after, double share, Scene& shown);

}  // namespace omnipitch::viewer
