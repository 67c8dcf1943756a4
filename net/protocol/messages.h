#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/model/seat.h"

// The protocol's messages as plain data. net/schema/protocol.fbs describes each field.
namespace omnipitch::message {

inline constexpr std::uint32_t protocol_version = 1;

enum class Role : std::uint8_t { Agent, Driver, Spectator, Operator };

struct Hello {
  std::uint32_t version = protocol_version;
  Role role = Role::Agent;
  Team team = Team::None;
  std::string body;
  std::string token;
  bool understands_maps = true;
  bool understands_lidar_seats = true;
};

struct BodyCommand {
  BodyId body = 0;
  Command command;
};

struct Commands {
  std::uint64_t turn = 0;
  std::vector<BodyCommand> commands;
  std::vector<Layer> layers;
};

struct Subscribe {
  bool drawings = false;
};

struct Pause {};
struct Resume {};
struct Reset {};
struct Step {
  std::uint32_t ticks = 1;
};
struct SetSpeed {
  double speed = 1.0;
};
struct SetArming {
  Arming arming = Arming::EmergencyStop;
};
struct SaveState {};
struct RestoreState {
  std::string state;
};

using Action = std::variant<Pause, Resume, Step, SetSpeed, Reset, Placement, NewGoal, SetArming,
                            RefereeRequest, SaveState, RestoreState>;

struct Control {
  std::uint32_t request = 0;
  Action action;
};

struct Welcome {
  std::uint32_t version = protocol_version;
  std::string scenario;
  World world;
  std::vector<Seat> seats;
  std::optional<std::uint32_t> seat;
  std::vector<OwnBody> own;
  Params params;
  std::uint64_t seed = 0;
  bool lockstep = false;
  double deadline = 0.0;  // s
};

/// An `Observation` that owns its data.
struct Turn {
  std::uint64_t turn = 0;
  std::uint64_t tick = 0;
  double time = 0.0;  // s
  Scene scene;
  std::vector<OwnBody> own;
  MatchState match;
  bool draw = false;
};

enum class Clock : std::uint8_t {
  Running,
  Paused,
  Waiting,  // for clients to take their seats
  Finished,
};

struct Status {
  Clock clock = Clock::Running;
  double speed = 1.0;
  std::vector<bool> taken;  // by seat
  Arming arming = Arming::None;

  friend bool operator==(const Status&, const Status&) = default;
};

/// The schema's `Snapshot`. Its frame has no events: they come in `Events`, and none is dropped.
struct Update {
  Frame frame;
  Status status;
};

struct Events {
  std::vector<Event> events;
};

struct Done {
  std::uint32_t request = 0;
  std::uint64_t tick = 0;
  std::string state;  // in answer to `SaveState`
};

enum class ErrorCode : std::uint8_t {
  Malformed,
  TooLarge,
  Version,
  Token,
  Seat,
  Forbidden,
  Value,
  TooSlow,
  Busy,
};

struct Error {
  ErrorCode code = ErrorCode::Malformed;
  std::string message;
  bool fatal = false;
  std::uint32_t request = 0;
};

struct End {
  std::string result;
};

/// From a later version of the protocol. A client skips it.
struct Unknown {};

using FromClient = std::variant<Hello, Commands, Subscribe, Control>;
using FromServer = std::variant<Welcome, Turn, Update, Events, Done, Error, End, Unknown>;

}  // namespace omnipitch::message

namespace omnipitch {

/// The other side sent what the protocol does not allow, or refused what was asked.
class ProtocolError : public std::runtime_error {
 public:
  ProtocolError(message::ErrorCode cause, const std::string& what)
      : std::runtime_error(what), code(cause) {}

  message::ErrorCode code;
};

}  // namespace omnipitch
