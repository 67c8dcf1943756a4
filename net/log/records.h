#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

// The layout of a log file. docs/reference/logs.md describes it.
namespace omnipitch::logfile {

static_assert(std::endian::native == std::endian::little, "these structs are written as they are");

inline constexpr std::string_view magic = "OMNIPLOG";  // then the version, in 32 bits

/// A log has the oldest format that holds all of it, so that older readers open what they can
/// show in full, and refuse the rest.
inline constexpr std::uint32_t first_version = 1;
/// Adds maps, footprints, lidars, obstacles that come and go, and goals' headings and tolerances.
inline constexpr std::uint32_t maps_version = 2;
/// Adds logs that begin at a restored state.
inline constexpr std::uint32_t restored_version = 3;
inline constexpr std::uint32_t latest_version = restored_version;

inline constexpr std::size_t largest_record = 1U << 28U;  // bytes, uncompressed

enum class RecordKind : std::uint16_t { Opening = 1, Events = 2, Block = 3, Closing = 4 };

struct RecordHeader {
  RecordKind kind = RecordKind::Opening;
  std::uint16_t ticks = 0;  // that a block holds
  std::uint32_t size = 0;   // bytes of the zstd frame that follows
};

}  // namespace omnipitch::logfile
