#pragma once

#include <cstdint>

namespace omnipitch {

/// The vector instructions to use. All give the same bits, since none fuses or reorders arithmetic.
/// A processor that has one kind has those before it too.
enum class Instructions : std::uint8_t { Portable, Avx2, Avx512 };

#if defined(__x86_64__)

/// The best that this processor has.
[[nodiscard]] inline Instructions best_instructions() {
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
    return Instructions::Avx512;
  }
  return __builtin_cpu_supports("avx2") ? Instructions::Avx2 : Instructions::Portable;
}

template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Work& work) {
  work();
}

template <class Work>
[[gnu::target("avx512vl,avx512dq"), gnu::flatten]] void run_with_avx512(const Work& work) {
  work();
}

/// Calls `work`. It is compiled once for each kind of instructions, with all that it calls inlined.
template <class Work>
[[gnu::flatten]] void run_with(Instructions instructions, const Work& work) {
  switch (instructions) {
    case Instructions::Avx512: return run_with_avx512(work);
    case Instructions::Avx2: return run_with_avx2(work);
    case Instructions::Portable: return work();
  }
}

#else

[[nodiscard]] inline Instructions best_instructions() { return Instructions::Portable; }

template <class Work>
[[gnu::flatten]] void run_with(Instructions /*instructions*/, const Work& work) {
  work();
}

#endif

}  // namespace omnipitch
