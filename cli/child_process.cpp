#include "omnipitch/cli/child_process.h"

#include <array>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "omnipitch/cli/console.h"

namespace omnipitch {
namespace {

/// Replaces this process with `command`, or throws.
[[noreturn]] void exec_program(std::vector<std::string> command) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  execvp(words[0], words.data());
  throw std::system_error(errno, std::generic_category(), "cannot start " + command[0]);
}

std::filesystem::path companion_path(const std::string& suffix) {
  return own_program().replace_filename("omnipitch-" + suffix);
}

std::string environment_text(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

ChildProcess::ChildProcess(std::vector<std::string> command) : pid_(fork()) {
  if (pid_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (pid_ > 0) return;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setsid();  // Ctrl-C then reaches only the parent, which ends the run in good order
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  try {
    exec_program(std::move(command));
  } catch (const std::exception& error) {
    tell(error.what());
    _exit(1);
  }
}

ChildProcess::~ChildProcess() {
  if (status()) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

std::optional<int> ChildProcess::status() {
  int raw = 0;
  if (!status_ && waitpid(pid_, &raw, WNOHANG) == pid_) {
    status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  }
  return status_;
}

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

bool has_companion(const std::string& suffix) {
  return std::filesystem::exists(companion_path(suffix));
}

void exec_companion(const std::string& suffix, std::vector<std::string> arguments,
                    const std::string& what, const std::string& remedy) {
  const std::filesystem::path program = companion_path(suffix);
  if (!std::filesystem::exists(program)) {
    throw std::runtime_error(what + " is missing: there is no " + program.string() + ". " + remedy);
  }
  arguments.insert(arguments.begin(), program);
  exec_program(std::move(arguments));
}

void exec_python_command(const std::string& name, std::vector<std::string> arguments) {
  // Beside this program, in scripts/build's environment, or in the one that a wheel is installed
  // in.
  std::string program = name;
  for (const char* folder : {".", "../venv/bin", "../../../../../bin"}) {
    const std::filesystem::path path = own_program().parent_path() / folder / name;
    if (program == name && std::filesystem::exists(path)) program = path;
  }
  arguments.insert(arguments.begin(), program);
  try {
    exec_program(std::move(arguments));
  } catch (const std::system_error& error) {
    throw std::runtime_error(error.what() + std::string(". It comes with the Python package"));
  }
}

void open_in_browser(std::string url) {
  std::string browser = environment_text("BROWSER");
  if (browser.empty()) {
    if (environment_text("DISPLAY").empty() && environment_text("WAYLAND_DISPLAY").empty()) return;
    browser = "xdg-open";
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);  // Ctrl-C is not meant for it
  const std::array<char*, 3> words{browser.data(), url.data(), nullptr};
  if (posix_spawnp(nullptr, words[0], nullptr, &attributes, words.data(), environ) != 0)
    tell("cannot start " + browser + ", so open that address yourself");
  posix_spawnattr_destroy(&attributes);
}

}  // namespace omnipitch
