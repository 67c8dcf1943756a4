#pragma once

#include "omnipitch/server/experiments/compare/comparison.h"

namespace omnipitch {

/// The index of the trial in which most robots failed. Ties go to more collisions, then to the
/// latest arrival, then to the first. Nothing if all were refused.
[[nodiscard]] std::optional<std::size_t> worst_trial(std::span<const TrialResult> trials);

/// Runs the seed again into a log, as far as `trial` went.
void record_trial(const Scenario& scenario, std::uint64_t seed, const TrialResult& trial,
                  const FieldFactory& make_field, const std::string& log_path);

}  // namespace omnipitch
