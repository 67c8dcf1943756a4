#include "support/process.h"

#include <chrono>
#include <csignal>
#include <thread>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace omnipitch {
namespace {

void redirect(int stream, const std::string& path, int flags) {
  dup2(open(path.c_str(), flags | O_CLOEXEC, 0600), stream);
}

Words serve_command(Words arguments) {
  arguments.insert(arguments.begin(), {"serve", "--port", "0"});
  return omnipitch_command(std::move(arguments));
}

}  // namespace

bool eventually(const std::function<bool()>& condition, double seconds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

Process::Process(Words command, Words environment) : pid_(fork()) {
  if (pid_ < 0) throw std::runtime_error("cannot fork");
  if (pid_ > 0) return;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
  redirect(STDOUT_FILENO, folder_.path("out"), O_WRONLY | O_CREAT);
  redirect(STDERR_FILENO, folder_.path("err"), O_WRONLY | O_CREAT);
  for (std::string& entry : environment) putenv(entry.data());
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  execvp(words[0], words.data());
  std::perror(words[0]);
  _exit(127);
}

Process::~Process() {
  if (!is_running()) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

int Process::wait(double seconds) {
  if (!eventually([&] { return !is_running(); }, seconds)) {
    throw std::runtime_error("the process did not end. It said: " + err());
  }
  return *status_;
}

bool Process::is_running() {
  int raw = 0;
  if (!status_ && waitpid(pid_, &raw, WNOHANG) == pid_) {
    status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  }
  return !status_;
}

void Process::send_signal(int number) {
  if (is_running()) kill(pid_, number);
}

std::string Process::await_line(const std::string& text) {
  std::optional<std::string> rest;
  const auto has_come_or_never_will = [&] {
    const bool has_ended = !is_running();
    const std::string said = err();
    const std::size_t start = said.find(text);
    const std::size_t end = said.find('\n', start);
    if (end != std::string::npos) rest = said.substr(0, end).substr(start + text.size());
    return rest || has_ended;
  };
  if (!eventually(has_come_or_never_will) || !rest) {
    throw std::runtime_error("the process never said '" + text + "', but: " + err());
  }
  return *rest;
}

Words omnipitch_command(Words arguments) {
  arguments.insert(arguments.begin(), program_path("omnipitch"));
  return arguments;
}

Finished run_omnipitch(const Words& arguments) {
  Process process(omnipitch_command(arguments));
  const int status = process.wait(5 * test_patience);
  return {.status = status, .out = process.out(), .err = process.err()};
}

Words in_network_namespace(const std::string& script, const Words& arguments) {
  const std::string set_up =
      "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && ip link add lab type veth peer name far && "
      "ip address add 10.0.0.1/24 dev lab && ip link set far up && ip link set lab up && "
      "ip route add default dev lab || exit 125\n"
      "export LSAN_OPTIONS=detect_leaks=0\n";  // it would need a /proc with the new process ids
  Words command{"unshare", "--map-root-user", "--net", "--pid", "--kill-child", "sh",
                "-c",      set_up + script};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return command;
}

bool can_make_network_namespace() { return Process(in_network_namespace("true", {})).wait() == 0; }

Server::Server(Words arguments)
    : Process(serve_command(std::move(arguments))),
      address(parse_address(await_line("listening on "))) {}

}  // namespace omnipitch
