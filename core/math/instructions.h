#pragma once

#include <cstdint>

namespace omnipitch {

/// The vector instructions to use. All give the same bits, since none fuses or reorders arithmetic.
enum class Instructions : std::uint8_t { Portable, Avx2 };

#if defined(__x86_64__)

/// The best that this processor has.
[[nodiscard]] inline Instructions best_instructions() {
  return __builtin_cpu_supports("avx2") != 0 ? Instructions::Avx2 : Instructions::Portable;
}

template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Work& work) {
  work();
}

#else

[[nodiscard]] inline Instructions best_instructions() { return Instructions::Portable; }

template <class Work>
void run_with_avx2(const Work& work) {
  work();
}

#endif

/// Calls `work`. It is compiled once for each kind of instructions, with all that it calls inlined.
template <class Work>
[[gnu::flatten]] void run_with(Instructions instructions, const Work& work) {
  if (instructions == Instructions::Avx2) return run_with_avx2(work);
  work();
}

}  // namespace omnipitch
