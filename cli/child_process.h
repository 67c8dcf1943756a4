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

/// Whether the program `omnipitch-SUFFIX` is in the same folder.
[[nodiscard]] bool has_companion(const std::string& suffix);

/// Replaces this process with the program `omnipitch-SUFFIX` from the same folder. Throws where
/// that is missing, with `what` as its name and `remedy` as advice.
[[noreturn]] void exec_companion(const std::string& suffix, std::vector<std::string> arguments,
                                 const std::string& what, const std::string& remedy);

/// Replaces this process with a command of the Python package: that of the environment which this
/// program belongs to, or else the one on the PATH. Throws where there is none.
[[noreturn]] void exec_python_command(const std::string& name, std::vector<std::string> arguments);

/// Starts the user's browser, which may outlive this program: BROWSER, or else the desktop's own.
/// Does nothing where there is neither.
void open_in_browser(std::string url);

}  // namespace omnipitch
