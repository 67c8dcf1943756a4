#pragma once

#include "support/test_client.h"

namespace omnipitch {

using message::Clock;
using message::Error;
using message::ErrorCode;
using message::Turn;
using message::Update;

/// Two robots that take a velocity at once, an obstacle for a driver, and a robot of the server's.
class Arena {
 public:
  explicit Arena(Words flags, const std::string& more = "")
      : server(with_scenario(std::move(flags), more)) {}

 private:
  Words with_scenario(Words flags, const std::string& more) {
    flags.push_back(folder_.write("arena.toml", R"(format = 1
      field = { length = 900, width = 900 }
      robot = [{ name = "a", model = "ideal", planner = "remote", position = [0, 0] },
               { name = "b", model = "ideal", planner = "remote", position = [0, 1] },
               { name = "own", position = [0, 2], patrol = [[0, 3], [0, 5]] }]
      [[obstacle]]
      name = "stick"
      position = [0, -1]
      driver = "human"
      )" + more));
    return flags;
  }

  TempFolder folder_;

 public:
  Server server;
};

inline const Words patient_lockstep{"--lockstep", "--deadline", "inf"};

/// Both answer `count` turns. Returns the one after, as `first` sees it.
inline Turn play_turns(TestClient& first, TestClient& second, int count, Vec2 velocity) {
  for (int i = 0; i < count; ++i) {
    first.drive(first.await<Turn>(), velocity);
    second.drive(second.await<Turn>(), velocity);
  }
  return first.await<Turn>();
}

inline std::string refusal_of(const Server& server, const message::Hello& hello) {
  try {
    const TestClient client(server, hello);
  } catch (const ProtocolError& error) {
    return error.what();
  }
  return "it was welcome";
}

}  // namespace omnipitch
