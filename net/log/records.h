#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

// The layout of a log file. docs/reference/logs.md describes it.
namespace omnipitch::logfile {

static_assert(std::endian::native == std::endian::little, "these structs are written as they are");

inline constexpr std::string_view magic = "OMNIPLOG";  // then the version, in 32 bits
inline constexpr std::uint32_t version = 1;

inline constexpr std::size_t largest_record = 1U << 28U;  // bytes, uncompressed

enum class RecordKind : std::uint16_t { Opening = 1, Events = 2, Block = 3, Closing = 4 };

struct RecordHeader {
  RecordKind kind = RecordKind::Opening;
  std::uint16_t ticks = 0;  // that a block holds
  std::uint32_t size = 0;   // bytes of the zstd frame that follows
};

}  // namespace omnipitch::logfile
