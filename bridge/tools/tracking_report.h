#pragma once

#include <string>

#include "omnipitch/bridge/vision/tracker.h"

namespace omnipitch::bridge {

/// The text that `omnipitch track` prints and writes.
class TrackingReport {
 public:
  static constexpr std::string_view trace_header = "t,name,x,y,heading,vx,vy,omega,z\n";

  /// Keeps `tracker`.
  explicit TrackingReport(const Tracker& tracker)
      : tracker_(tracker), detections_(tracker.tracks().size()) {}

  /// Call after each update of the tracker. Returns a table of the poses once a second, and else no
  /// text.
  [[nodiscard]] std::string add_picture(double time);

  /// A row of CSV for each thing that the latest picture shows.
  [[nodiscard]] std::string trace_rows(double time) const;

  /// In how many pictures each target was seen.
  [[nodiscard]] std::string summary() const;

  [[nodiscard]] int pictures() const { return pictures_; }

 private:
  const Tracker& tracker_;
  int pictures_ = 0;
  std::vector<int> detections_;    // by target
  double listed_at_ = -unlimited;  // s
};

}  // namespace omnipitch::bridge
