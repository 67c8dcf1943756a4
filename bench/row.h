#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

namespace omnipitch {

/// A benchmark whose every iteration is one tick, or one round.
struct Workload {
  std::string name;  // those of one name are run once, however many rows use them
  std::int64_t ticks = 0;
  std::function<void(benchmark::State&)> run;
  bool by_wall_clock = false;  // for work that waits or has threads; otherwise CPU time counts
  bool once = false;           // it is too long to repeat
};

/// What a row divides by its yardstick's.
enum class Measure : std::uint8_t {
  Speed,    // ticks a second; the target is a least value
  Time,     // for a tick; the target is a greatest value
  Memory,   // the counter `heap_counter`; likewise
  Counter,  // the row's `counter` as it is, with no yardstick; likewise
};

inline constexpr const char* heap_counter = "heap_bytes";

/// One line of the table that omnipitch-bench prints.
struct Row {
  std::string title;
  Workload work;
  Workload yardstick;
  Measure measure = Measure::Speed;
  double target = 0.0;
  std::string counter;
};

/// All rows. A file adds its own with `const bool added = add_rows({...});`.
[[nodiscard]] std::vector<Row>& rows();
bool add_rows(const std::vector<Row>& more);

}  // namespace omnipitch
