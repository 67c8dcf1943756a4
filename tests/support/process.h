#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "omnipitch/net/address.h"
#include "support/files.h"

namespace omnipitch {

using Words = std::vector<std::string>;

/// Long, since it only matters when a test fails. In s.
inline constexpr double test_patience = 60.0;

/// Polls until `condition` holds. False if it does not within `seconds`.
[[nodiscard]] bool eventually(const std::function<bool()>& condition,
                              double seconds = test_patience);

/// A real process, killed with this object. Its output goes to files, so it never blocks.
class Process {
 public:
  /// The program is looked up in PATH. `environment` adds "NAME=VALUE" entries.
  explicit Process(Words command, Words environment = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// The exit status, or 128 and the signal's number. Throws if it does not end in time.
  int wait(double seconds = test_patience);
  [[nodiscard]] bool is_running();
  void send_signal(int number);
  [[nodiscard]] pid_t id() const { return pid_; }

  // What it has written so far.
  [[nodiscard]] std::string out() const { return read_file(folder_.path("out")); }
  [[nodiscard]] std::string err() const { return read_file(folder_.path("err")); }

  /// Waits for a line of standard error with `text` in it, and returns the rest of that line.
  std::string await_line(const std::string& text);

 private:
  TempFolder folder_;
  pid_t pid_ = 0;
  std::optional<int> status_;
};

/// The built `omnipitch` and its arguments.
[[nodiscard]] Words omnipitch_command(Words arguments);

struct Finished {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs `omnipitch` to its end.
[[nodiscard]] Finished run_omnipitch(const Words& arguments);

/// A command that runs a shell script, with `arguments` as $0, $1 and so on, in a network of its
/// own: loopback, and an interface "lab" at 10.0.0.1 that leads nowhere. Its processes end with it.
[[nodiscard]] Words in_network_namespace(const std::string& script, const Words& arguments);
[[nodiscard]] bool can_make_network_namespace();

/// `omnipitch serve` on a free loopback port.
class Server : public Process {
 public:
  /// `arguments` follow "serve". Returns once it listens.
  explicit Server(Words arguments);

  Address address;
};

}  // namespace omnipitch
