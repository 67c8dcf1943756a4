#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>

// Hundreds of worlds outgrow the processor's cache. These ask for the next one's memory while
// another is being stepped. They are only hints, and change no result.
namespace omnipitch {

/// Up to a few kB: what is larger keeps the processor busy for long enough to fetch its own.
inline void prefetch_bytes(const void* start, std::size_t size) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t most = 4096;
  if (size == 0) return;
  const char* bytes = static_cast<const char*>(start);
  const std::size_t last = std::min(size, most) - 1;
  for (std::size_t offset = 0; offset < last; offset += cache_line)
    __builtin_prefetch(bytes + offset);
  __builtin_prefetch(bytes + last);
  asm volatile("");  // or GCC finds that this function has no effect, and drops the calls to it
}

/// The object itself, unless it is null.
template <class Object>
void prefetch_object(const Object* object) {
  if (object != nullptr) prefetch_bytes(object, sizeof(Object));
}

/// The items of vectors or spans.
template <class... Lists>
void prefetch_items(const Lists&... lists) {
  (prefetch_bytes(std::data(lists), std::size(lists) * sizeof(typename Lists::value_type)), ...);
}

}  // namespace omnipitch
