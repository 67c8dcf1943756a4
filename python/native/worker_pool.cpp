#include "worker_pool.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <tuple>
#include <utility>

#include <unistd.h>

namespace omnipitch {

struct WorkerPool::Crew {
  std::mutex mutex;  // guards all below
  std::condition_variable has_work;
  std::condition_variable is_done;
  const Job* job = nullptr;
  std::size_t count = 0;
  std::size_t started = 0;
  std::size_t finished = 0;
  std::exception_ptr failure;
  std::size_t failed_job = 0;
  bool is_dismissed = false;
  std::vector<std::jthread> workers;  // last, so that they end first

  /// Takes jobs until none is left. The shares shrink towards the end, so all finish together.
  void work(std::unique_lock<std::mutex>& lock) {
    while (started < count) {
      const std::size_t first = started;
      const std::size_t share =
          std::max<std::size_t>(1, (count - first) / (4 * (workers.size() + 1)));
      started += share;
      lock.unlock();
      for (std::size_t number = first; number < first + share; ++number) attempt(number);
      lock.lock();
      finished += share;
      if (finished == count) is_done.notify_one();
    }
  }

  void attempt(std::size_t number) {
    try {
      (*job)(number);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (failure && failed_job < number) return;
      failure = std::current_exception();
      failed_job = number;
    }
  }

  void serve() {
    std::unique_lock lock(mutex);
    while (!is_dismissed) {
      work(lock);
      has_work.wait(lock, [this] { return is_dismissed || started < count; });
    }
  }
};

WorkerPool::WorkerPool(std::size_t threads) : threads_(threads) {}

WorkerPool::~WorkerPool() {
  if (!crew_) return;
  if (is_forked()) {
    std::ignore = crew_.release();
    return;
  }
  const std::scoped_lock lock(crew_->mutex);
  crew_->is_dismissed = true;
  crew_->has_work.notify_all();
}

void WorkerPool::run(std::size_t count, const Job& job) {
  if (!crew_ || is_forked()) hire();
  Crew& crew = *crew_;
  std::unique_lock lock(crew.mutex);
  crew.job = &job;
  crew.count = count;
  crew.started = crew.finished = 0;
  if (count > 1) crew.has_work.notify_all();

  crew.work(lock);
  crew.is_done.wait(lock, [&] { return crew.finished == count; });
  if (crew.failure) std::rethrow_exception(std::exchange(crew.failure, nullptr));
}

void WorkerPool::hire() {
  std::ignore = crew_.release();  // after a fork it has no threads, and so cannot be ended
  crew_ = std::make_unique<Crew>();
  process_ = getpid();
  const std::scoped_lock lock(crew_->mutex);
  while (crew_->workers.size() + 1 < threads_) {
    crew_->workers.emplace_back([crew = crew_.get()] { crew->serve(); });
  }
}

bool WorkerPool::is_forked() const { return threads_ > 1 && process_ != getpid(); }

}  // namespace omnipitch
