#pragma once

#include "omnipitch/core/model/match.h"
#include "omnipitch/net/ssl/delimited.h"
#include "omnipitch/net/ssl/ports.h"

// Our connections to the league's game controller. What is sent while one is down is lost.

namespace omnipitch::ssl {

/// A connection that is made again whenever it is down, and says when that changes.
class ControllerLink {
 public:
  using Notes = std::function<void(const std::string&)>;

  /// `role` is what the notes call us, such as "operator".
  ControllerLink(EventLoop& loop, std::string role, Notes notes)
      : loop_(loop), role_(std::move(role)), notes_(std::move(notes)) {}
  virtual ~ControllerLink() = default;

  /// Call often. It tries at most once a second.
  void keep_connected(const Address& controller);
  /// The controller has accepted us.
  [[nodiscard]] bool is_ready() const { return is_ready_; }

 protected:
  /// Forgets the last connection. Returns the first bytes to send on the new one.
  [[nodiscard]] virtual std::string begin(const Address& controller) = 0;
  virtual void receive(Bytes bytes) = 0;

  void become_ready();
  void note(const std::string& text) const { notes_(text); }
  [[nodiscard]] StreamLink& link() { return *link_; }

 private:
  EventLoop& loop_;
  std::string role_;
  Notes notes_;
  std::unique_ptr<StreamLink> link_;
  WallClock::time_point next_try_;
  bool is_ready_ = false;
  bool has_reported_failure_ = false;
};

/// The controller's connection for automatic referees.
class AutorefLink final : public ControllerLink {
 public:
  AutorefLink(EventLoop& loop, Notes notes)
      : ControllerLink(loop, "automatic referee", std::move(notes)) {}

  /// `event` is in the league's frame.
  void report(const Event& event, const World& world);

 private:
  [[nodiscard]] std::string begin(const Address& controller) override;
  void receive(Bytes bytes) override;

  DelimitedReader input_;
  bool is_greeted_ = false;
};

/// The WebSocket behind the controller's web page, on which we press its operator's buttons.
/// It only writes: the referee packets tell all that we need to know.
class OperatorLink final : public ControllerLink {
 public:
  enum class Button : std::uint8_t { Stop, NextCommand, NormalStart, ForceStart };

  OperatorLink(EventLoop& loop, Notes notes) : ControllerLink(loop, "operator", std::move(notes)) {}

  void set_up_friendly(bool is_division_a, std::uint32_t team_size);
  void press(Button button);
  void begin_stage(Stage stage);
  void set_ends(bool blue_defends_positive_x);

 private:
  [[nodiscard]] std::string begin(const Address& controller) override;
  void receive(Bytes bytes) override;
  void send(const std::string& json);
  void send_change(const std::string& name, const std::string& fields);

  std::string status_line_;
};

}  // namespace omnipitch::ssl
