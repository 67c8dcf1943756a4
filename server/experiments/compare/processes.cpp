#include "omnipitch/server/experiments/compare/processes.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <deque>
#include <optional>
#include <stdexcept>
#include <system_error>

#include <poll.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace omnipitch {
namespace {

using Job = std::function<std::string(std::size_t)>;

/// Comes before a job's result, or before the message of what it threw.
struct ReplyHeader {
  std::size_t size = 0;
  std::size_t failed = 0;
};

[[noreturn]] void throw_errno(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

/// Calls `move(done)` until `size` bytes have moved. False if the other end has gone.
template <class Move>
bool move_all(std::size_t size, Move move) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t moved = move(done);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    done += static_cast<std::size_t>(moved);
  }
  return true;
}

bool send_all(int socket, const void* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) {
    return send(socket, static_cast<const char*>(bytes) + done, size - done, MSG_NOSIGNAL);
  });
}

bool receive_all(int socket, void* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) {
    return recv(socket, static_cast<char*>(bytes) + done, size - done, 0);
  });
}

/// A worker's main loop. It exits without running the destructors of its parent's objects.
[[noreturn]] void serve_jobs(int socket, const Job& job) {
  for (std::size_t index = 0; receive_all(socket, &index, sizeof index);) {
    ReplyHeader header;
    std::string reply;
    try {
      reply = job(index);
    } catch (const std::exception& error) {
      header.failed = 1;
      reply = error.what();
    }
    header.size = reply.size();
    if (!send_all(socket, &header, sizeof header) || !send_all(socket, reply.data(), reply.size()))
      break;
  }
  _exit(0);
}

/// A forked process that does one job at a time, and ends with this object.
class Worker {
 public:
  Worker(const Job& job, const std::deque<Worker>& others) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) throw_errno("cannot start a worker");
    process_ = fork();
    if (process_ == 0) {
      // Only the parent holds its ends, so that each worker notices if the parent dies.
      close(ends[0]);
      for (const Worker& other : others) close(other.socket_);
      serve_jobs(ends[1], job);
    }
    close(ends[1]);
    socket_ = ends[0];
    if (process_ < 0) {
      close(socket_);
      throw_errno("cannot start a worker");
    }
  }

  ~Worker() {
    close(socket_);
    if (index_) kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  [[nodiscard]] int socket() const { return socket_; }

  void assign(std::size_t index) {
    index_ = index;
    if (!send_all(socket_, &index, sizeof index)) died();
  }

  /// Waits for the result of its job, and puts that in its place.
  void collect(std::vector<std::string>& results) {
    ReplyHeader header;
    if (!receive_all(socket_, &header, sizeof header)) died();
    std::string reply(header.size, '\0');
    if (!receive_all(socket_, reply.data(), reply.size())) died();
    if (header.failed != 0) throw std::runtime_error(reply);
    results[index_.value()] = std::move(reply);
    index_.reset();
  }

 private:
  [[noreturn]] static void died() {
    throw std::runtime_error("a worker process died: it crashed, or ran out of memory");
  }

  pid_t process_ = -1;
  int socket_ = -1;
  std::optional<std::size_t> index_;  // of the job in hand
};

}  // namespace

unsigned usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

std::vector<std::string> map_in_processes(std::size_t count, std::size_t workers, const Job& job,
                                          const std::function<void(std::size_t)>& on_progress) {
  std::deque<Worker> pool;
  std::vector<pollfd> sockets;
  std::size_t assigned = 0;
  while (assigned < std::min(count, std::max<std::size_t>(workers, 1))) {
    Worker& worker = pool.emplace_back(job, pool);
    worker.assign(assigned++);
    sockets.push_back({.fd = worker.socket(), .events = POLLIN});
  }

  std::vector<std::string> results(count);
  for (std::size_t done = 0; done < count;) {
    if (poll(sockets.data(), sockets.size(), -1) < 0) {
      if (errno == EINTR) continue;
      throw_errno("cannot wait for the workers");
    }
    for (std::size_t i = 0; i < pool.size(); ++i) {
      if (sockets[i].revents == 0) continue;
      pool[i].collect(results);
      if (assigned < count) pool[i].assign(assigned++);
      on_progress(++done);
    }
  }
  return results;
}

}  // namespace omnipitch
