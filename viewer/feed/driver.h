#pragma once

#include <mutex>
#include <span>

#include "omnipitch/viewer/feed/background_connection.h"
#include "omnipitch/viewer/feed/steering.h"

namespace omnipitch::viewer {

/// A person's seat on a server. Its connection answers every tick, however slowly the window is
/// drawn.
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

  /// `preferred` becomes the driven body if it belongs to the seat.
  void set(const DriveInput& drive, std::optional<BodyId> preferred);

  /// Reads the server's messages, and adds to `notices` what the user should be told.
  void poll(std::vector<std::string>& notices);

 private:
  /// Shared with the connection's thread.
  struct SharedInput {
    std::mutex mutex;
    DriveInput drive;
    BodyId member = 0;  // the driven body's place in the seat
  };

  Address server_;
  std::vector<std::string> tokens_;
  std::shared_ptr<SharedInput> shared_ = std::make_shared<SharedInput>();
  std::optional<BackgroundConnection> connection_;
  std::vector<Seat> wanted_;  // with the ids that spectators know
  std::optional<Seat> seat_;
  BodyId body_ = 0;
};

}  // namespace omnipitch::viewer
