#include "heap.h"

#include <cstdlib>
#include <new>

#include <malloc.h>

namespace omnipitch {
namespace {

thread_local std::uint64_t calls_of_new = 0;

}  // namespace

double heap_bytes() {
  const auto info = mallinfo2();
  return static_cast<double>(info.uordblks + info.hblkhd);
}

std::uint64_t allocation_count() { return calls_of_new; }

}  // namespace omnipitch

void* operator new(std::size_t size) {
  ++omnipitch::calls_of_new;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
