#pragma once

#include <functional>
#include <string>
#include <vector>

namespace omnipitch {

/// The cores that this process may use.
[[nodiscard]] unsigned usable_cores();

/// Returns `job(0)` to `job(count - 1)`, computed in up to `workers` forked processes: Box2D has
/// globals, which rules out threads. Calls `on_progress` with the number done after each.
/// Throws `std::runtime_error` if a job throws or a worker dies. The caller has no other threads.
[[nodiscard]] std::vector<std::string> map_in_processes(
    std::size_t count, std::size_t workers, const std::function<std::string(std::size_t)>& job,
    const std::function<void(std::size_t)>& on_progress);

}  // namespace omnipitch
