#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "omnipitch/net/log/log.h"
#include "omnipitch/net/protocol/framing.h"

// The bulk of a log: a table of 32-bit words with a row for each tick.
namespace omnipitch::logfile {

using Words = std::vector<std::uint32_t>;

[[nodiscard]] std::size_t row_width(std::size_t bodies);

void append_row(const LoggedTick& tick, Words& table);
/// Fills the commands and the scene, apart from its time.
void read_row(std::span<const std::uint32_t> row, std::size_t bodies, LoggedTick& into);

/// Rearranges the table so that it compresses well, into as many bytes. Each word becomes its
/// difference from a straight line through the two above it; then equal-valued bytes go together.
void pack_table(const Words& table, std::size_t width, std::span<std::uint8_t> bytes);
void unpack_table(Bytes bytes, std::size_t width, Words& table);

}  // namespace omnipitch::logfile
