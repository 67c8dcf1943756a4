#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace omnipitch {

/// A process that never outlives this object, nor this program. Its standard output is discarded.
class ChildProcess {
 public:
  /// `command` starts with the program's path.
  explicit ChildProcess(std::vector<std::string> command);
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// Its exit status if it has ended; 128 and the number for a signal.
  [[nodiscard]] std::optional<int> status();

 private:
  pid_t pid_;
  std::optional<int> status_;
};

/// The path of this program.
[[nodiscard]] std::filesystem::path own_program();

/// Turns this process into `command`, or throws.
[[noreturn]] void exec_program(std::vector<std::string> command);

}  // namespace omnipitch
