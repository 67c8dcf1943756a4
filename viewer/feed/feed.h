#pragma once

#include <utility>

#include "omnipitch/net/protocol/messages.h"
#include "omnipitch/viewer/feed/history.h"

namespace omnipitch::viewer {

class Driver;

/// A run, at the time that is shown.
struct CurrentRun {
  std::string scenario;
  World world;
  std::vector<Seat> seats;
  Frame frame;                // its poses may lie between two ticks
  std::vector<Event> events;  // a recording's include those still to come
  History history;
};

struct FeedState {
  std::string origin;  // an address or a file's name
  bool is_connected = false;
  bool can_control = false;
  message::Status status;
  std::optional<double> length;  // s; only a recording has one
  std::string error;             // empty unless something is wrong now
};

/// Where the frames come from: a server or a recording.
class Feed {
 public:
  virtual ~Feed() = default;

  /// Null until there is something to show.
  [[nodiscard]] const CurrentRun* current_run() const { return has_frame ? &shown : nullptr; }
  [[nodiscard]] const FeedState& state() const { return current; }
  /// Messages for the user since the last call.
  [[nodiscard]] std::vector<std::string> take_notices() { return std::exchange(notices, {}); }

  /// Moves on by that much real time. It never waits.
  virtual void advance(double seconds) = 0;
  /// Shows that time of the run, or else the present, and waits for it if need be.
  /// Throws where it cannot.
  virtual void go_to(std::optional<double> time) = 0;

  // Each does nothing where the feed cannot do it.
  virtual void control(const message::Action& action) = 0;
  virtual void seek(double /*time*/) {}
  virtual void step_back() {}
  virtual void want_drawings(bool /*wanted*/) {}
  [[nodiscard]] virtual Driver* driver() { return nullptr; }

 protected:
  bool has_frame = false;
  CurrentRun shown;
  FeedState current;
  std::vector<std::string> notices;
};

}  // namespace omnipitch::viewer
