#pragma once

#include "league/proto.h"
#include "support/test_client.h"

namespace omnipitch {

inline constexpr int league_yellow = 1;
inline constexpr int league_blue = 2;

/// A UDP socket on a free loopback port.
class UdpSocket {
 public:
  /// On 127.0.0.`host`.
  explicit UdpSocket(std::uint8_t host = 1);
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

/// A TCP socket that listens on a free loopback port.
class TcpListener {
 public:
  TcpListener();
  ~TcpListener();
  TcpListener(const TcpListener&) = delete;
  TcpListener& operator=(const TcpListener&) = delete;

  [[nodiscard]] std::uint16_t port() const;
  [[nodiscard]] int accept() const;

 private:
  int descriptor_;
};

/// A TCP connection on loopback. Reading throws if nothing comes.
class TcpStream {
 public:
  explicit TcpStream(std::uint16_t port);
  /// The listener's next one.
  explicit TcpStream(const TcpListener& listener);
  ~TcpStream();
  TcpStream(const TcpStream&) = delete;
  TcpStream& operator=(const TcpStream&) = delete;

  void write(const std::string& bytes) const;
  [[nodiscard]] std::string read(std::size_t count) const;

  // Messages, each preceded by its length.
  void send(const Proto& message) const;
  [[nodiscard]] Proto receive() const;
  [[nodiscard]] Proto ask(const Proto& message) const {
    send(message);
    return receive();
  }

 private:
  int descriptor_;
};

/// What `LeagueField::boss` shows, for a test that guards the server.
inline const std::string operator_token = "whistle";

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
