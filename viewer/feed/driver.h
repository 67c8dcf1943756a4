#pragma once

#include <mutex>
#include <span>

#include "omnipitch/viewer/feed/background_connection.h"
#include "omnipitch/viewer/feed/steering.h"

namespace omnipitch::viewer {

/// A person's seat on a server. Its link answers every tick, however slowly the window is drawn.
class Driver {
 public:
  Driver(Address server, std::vector<std::string> tokens);

  /// Asks for the first of these seats that is free and that a token opens.
  void take(std::span<const Seat> seats);
  void release();

  /// Nothing until the server has agreed.
  [[nodiscard]] const std::optional<Seat>& seat() const { return seat_; }
  /// Of a team, the one that is driven; the rest stand still.
  [[nodiscard]] std::optional<BodyId> body() const;

  /// `favourite` becomes the driven body if it belongs to the seat.
  void set(const Intent& intent, std::optional<BodyId> favourite);

  /// Reads what the server has said, and adds to `news` what the user should hear.
  void listen(std::vector<std::string>& news);

 private:
  /// Shared with the link's thread.
  struct Wheel {
    std::mutex mutex;
    Intent intent;
    BodyId body = 0;
  };

  Address server_;
  std::vector<std::string> tokens_;
  std::shared_ptr<Wheel> wheel_ = std::make_shared<Wheel>();
  std::optional<Link> link_;
  std::optional<Seat> seat_;
  BodyId body_ = 0;
};

}  // namespace omnipitch::viewer
