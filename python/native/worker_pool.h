#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include <sys/types.h>

namespace omnipitch {

/// Threads that share out independent jobs. The caller's own thread is one of them.
class WorkerPool {
 public:
  using Job = std::function<void(std::size_t)>;

  explicit WorkerPool(std::size_t threads);
  ~WorkerPool();
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  [[nodiscard]] std::size_t threads() const { return threads_; }

  /// Calls `job` with each number below `count`. All of them run even if some throw, and then the
  /// exception of the lowest is thrown again. So nothing depends on the number of threads.
  void run(std::size_t count, const Job& job);

 private:
  struct Crew;

  void hire();
  [[nodiscard]] bool is_forked() const;

  std::size_t threads_;
  std::unique_ptr<Crew> crew_;
  pid_t process_ = 0;  // in which the crew's threads exist
};

}  // namespace omnipitch
