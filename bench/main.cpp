// Runs each workload several times, interleaved with the others, and prints the rows' ratios.

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "row.h"

namespace omnipitch {
namespace {

constexpr const char* usage =
    "Usage: omnipitch-bench [TEXT] [Google Benchmark's options]\n"
    "Prints each row as a ratio to its yardstick. TEXT picks the rows whose titles contain it.\n"
    "The exit status is 1 where a row misses its target.\n"
    "Example: omnipitch-bench wander --benchmark_repetitions=9\n";

/// Keeps each workload's median.
class MedianReporter final : public benchmark::ConsoleReporter {
 public:
  MedianReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name != "median" && run.repetitions > 1) continue;
      medians_[run.run_name.function_name] = run;
      ConsoleReporter::ReportRuns({run});
    }
  }

  /// NaN where the workload did not run.
  [[nodiscard]] double find(const Workload& work, const Row& row) const {
    const Measure measure = row.measure;
    const auto found = medians_.find(work.name);
    if (found == medians_.end()) return std::numeric_limits<double>::quiet_NaN();
    const Run& run = found->second;
    if (measure == Measure::Counter) return run.counters.at(row.counter);
    if (measure == Measure::Memory) return run.counters.at(heap_counter);
    const double time = work.by_wall_clock ? run.GetAdjustedRealTime() : run.GetAdjustedCPUTime();
    return measure == Measure::Time ? time : 1.0 / time;
  }

 private:
  std::map<std::string, Run> medians_;
};

void register_workloads() {
  std::set<std::string> names;
  for (const Row& row : rows()) {
    for (const Workload& work : {row.yardstick, row.work}) {
      if (!work.run || !names.insert(work.name).second) continue;
      auto* added = benchmark::RegisterBenchmark(work.name.c_str(), work.run);
      added->Iterations(work.ticks)->Unit(benchmark::kMicrosecond);
      if (work.once) added->Repetitions(1);
    }
  }
}

/// Returns whether every row meets its target.
bool print_table(const MedianReporter& results) {
  constexpr const char* line = "{:<58} {:>7}  {:<14} {}\n";
  fmt::print("\n");
  fmt::print(line, "Row", "Figure", "Target", "Yardstick");
  bool all_met = true;
  for (const Row& row : rows()) {
    const double ratio =
        results.find(row.work, row) / (row.yardstick.run ? results.find(row.yardstick, row) : 1.0);
    const bool is_floor = row.measure == Measure::Speed;
    const bool met = is_floor ? ratio >= row.target : ratio <= row.target;
    fmt::print(line, row.title, fmt::format("{:.2f}", ratio),
               fmt::format("{} {}", is_floor ? "at least" : "at most", row.target),
               row.yardstick.name + (met ? "" : "  MISSED"));
    all_met = all_met && met;
  }
  return all_met;
}

int run_bench(std::vector<char*> arguments) {
  // Defaults come first, so that the user's options win.
  std::string repetitions = "--benchmark_repetitions=5";
  std::string interleaving = "--benchmark_enable_random_interleaving=true";
  arguments.insert(arguments.begin() + 1, {repetitions.data(), interleaving.data()});
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data(), [] { fmt::print(usage); });

  const std::string wanted = count > 1 ? arguments[1] : "";
  std::erase_if(rows(),
                [&](const Row& row) { return row.title.find(wanted) == std::string::npos; });
  if (count > 2 || rows().empty()) {
    fmt::print(stderr, "Expected one text that is in some row's title.\n{}", usage);
    return 2;
  }

  register_workloads();
  MedianReporter results;
  benchmark::RunSpecifiedBenchmarks(&results);
  return print_table(results) ? 0 : 1;
}

}  // namespace

std::vector<Row>& rows() {
  static std::vector<Row> all;
  return all;
}

bool add_rows(const std::vector<Row>& more) {
  rows().insert(rows().end(), more.begin(), more.end());
  return true;
}

}  // namespace omnipitch

int main(int argc, char** argv) {
  try {
    return omnipitch::run_bench({argv, argv + argc});
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
  }
}
