#pragma once

#include "omnipitch/core/error.h"
#include "omnipitch/server/scenario/scenario.h"
#include "targets.h"

// What the targets share.
namespace omnipitch::fuzz {

[[nodiscard]] std::string text_of(Bytes bytes);

/// The path of a new, empty file.
[[nodiscard]] std::string file_in_memory();

[[nodiscard]] Seeds bundled_texts(std::string_view folder);

/// How often `allowing` has seen each outcome.
struct Outcomes {
  std::uint64_t accepted = 0;
  std::uint64_t refused = 0;
};
inline Outcomes outcomes;

/// A refusal is the right answer to bad input.
template <class Refusal, class Work>
void allowing(Work work) try {
  work();
  ++outcomes.accepted;
} catch (const Refusal&) {
  ++outcomes.refused;
}

/// One robot a side.
[[nodiscard]] const Scenario& small_match();

/// The path of a log of three ticks, with drawings and interventions.
[[nodiscard]] const std::string& small_log();

/// What the readers accept must also be fit to run, to record and to verify.
void exercise(const Scenario& scenario);

/// Free practice in that world, so that the robots make for the ball at once.
void exercise_in(const World& world);

/// A scenario with these sections, which can name `files` and bundled ones, but none on the disk.
void exercise_files(const std::string& sections, std::vector<Source> files);

}  // namespace omnipitch::fuzz
