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
  double timeout = 10.0;            // s that `go_to` waits for a server to appear
};

/// A server's run as it happens. It joins as the operator if it may, and else as a spectator.
class LiveFeed final : public Feed {
 public:
  explicit LiveFeed(LiveOptions options);

  void advance(double seconds) override;
  void go_to(std::optional<double> time) override;
  void control(const message::Action& action) override;
  void want_drawings(bool wanted) override;
  Driver* driver() override { return options_.only_watches ? nullptr : &driver_; }

 private:
  void handle(BackgroundConnection::Incoming& incoming);
  void on_connected(const message::Hello& hello);
  void on_disconnected(const BackgroundConnection::Disconnected& disconnected);
  void show(message::Update& update, BackgroundConnection::Clock::time_point arrival);
  void take_seat();

  LiveOptions options_;
  BackgroundConnection connection_;
  Driver driver_;
  std::optional<BackgroundConnection::Disconnected> disconnection_;  // why it is not connected
  bool wants_drawings_ = false;
  bool wants_seat_ = false;

  // A new run replaces the current one only when its first frame is there.
  std::optional<CurrentRun> next_run_;

  // The picture runs one update late, and moves smoothly from the one before to the latest.
  Scene before_;
  Scene latest_;
  BackgroundConnection::Clock::time_point arrival_;
};

}  // namespace omnipitch::viewer
