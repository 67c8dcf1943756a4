#pragma once

#include "league/proto.h"
#include "support/test_client.h"

namespace omnipitch {

inline constexpr int league_yellow = 1;
inline constexpr int league_blue = 2;

/// A UDP socket on a free loopback port.
class UdpSocket {
 public:
  UdpSocket();
  ~UdpSocket();
  UdpSocket(const UdpSocket&) = delete;
  UdpSocket& operator=(const UdpSocket&) = delete;

  [[nodiscard]] std::uint16_t port() const;
  void send(std::uint16_t to, const std::string& bytes) const;
  /// Throws if nothing comes.
  [[nodiscard]] Proto receive() const;
  /// All that has arrived so far.
  [[nodiscard]] std::vector<Proto> drain() const;

 private:
  int descriptor_;
};

/// `omnipitch serve --ssl` on free ports. Time passes only when a test says so.
class LeagueField {
 public:
  /// `match` is the scenario's [match] table.
  explicit LeagueField(const std::string& match, const Words& flags = {});

  [[nodiscard]] std::uint16_t port(const std::string& name);
  /// Sends to the port of that name, and returns the reply.
  Proto ask(const std::string& name, const Proto& request);
  /// A SimulatorControl. Returns the codes of its errors.
  Words control(const Proto& control) { return error_codes(ask("control", {{1, control}})); }
  /// A SimulatorConfig, likewise.
  Words configure(const Proto& config) { return error_codes(ask("control", {{2, config}})); }

  /// Steps. Afterwards the sockets hold only what was sent about the last tick.
  void step(int ticks);
  /// Repeats a RobotCommand for that many ticks. Returns the last reply.
  Proto drive(const std::string& team, const Proto& command, int ticks);
  [[nodiscard]] const BodyState& body(const std::string& name) const;

  [[nodiscard]] static Words error_codes(const Proto& reply);

  UdpSocket vision;
  UdpSocket tracked;
  UdpSocket referee;
  UdpSocket status;
  UdpSocket link;
  TempFolder folder;
  Server server;
  TestClient boss;
};

[[nodiscard]] Proto robot_id(int team, int number);
/// A SimulatorControl that puts a robot on the field, at rest.
[[nodiscard]] Proto robot_at(int team, int number, Vec2 position, double heading = 0.0);
[[nodiscard]] Proto ball_at(Vec2 position, Vec2 velocity = {});
/// A RobotCommand for robot 0.
[[nodiscard]] Proto local_velocity(double forward, double left, double omega = 0.0);

/// Free practice with one robot a side.
inline const std::string duel =
    "blue = 'remote'\nyellow = 'remote'\nreferee = false\nblue_robots = 1\nyellow_robots = 1";

}  // namespace omnipitch
