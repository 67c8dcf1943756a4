#pragma once

#include "omnipitch/viewer/feed/driver.h"
#include "omnipitch/viewer/feed/feed.h"

namespace omnipitch::viewer {

struct LiveOptions {
  Address server;
  std::vector<std::string> tokens;  // each is tried for the operator and for a seat
  bool only_watches = false;        // it neither operates nor drives
  std::optional<std::string> seat;  // to drive; otherwise the first free one for a person
  double trail = 0.0;               // s
  double patience = 10.0;           // s that `reach` waits for a server to appear
};

/// A server's run as it happens. It joins as the operator if it may, and else as a spectator.
class LiveFeed final : public Feed {
 public:
  explicit LiveFeed(LiveOptions options);

  void advance(double seconds) override;
  void reach(std::optional<double> time) override;
  void control(const message::Action& action) override;
  void want_drawings(bool wanted) override;
  Driver* driver() override { return options_.only_watches ? nullptr : &driver_; }

 private:
  void hear(Link::News& heard);
  void admit(const message::Hello& hello);
  void lose(const Link::Lost& lost);
  void show(message::Update& update, Link::Clock::time_point arrival);
  void take_seat();

  LiveOptions options_;
  Link link_;
  Driver driver_;
  std::optional<Link::Lost> loss_;  // why it is not connected
  bool wants_drawings_ = false;
  bool wants_seat_ = false;

  // A new run replaces the picture only when its first frame is there.
  std::optional<Showing> coming_;

  // The picture runs one update late, and moves smoothly from the one before to the latest.
  Scene before_;
  Scene latest_;
  Link::Clock::time_point arrival_;
};

}  // namespace omnipitch::viewer
