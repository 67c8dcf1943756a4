#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

#include "omnipitch/bridge/links/bytes.h"

// The text protocol of ros_arduino_bridge. Commands end in CR, and replies in CR LF.
namespace omnipitch::bridge::ros_arduino {

/// Its speeds are in encoder ticks for each cycle of its controller.
inline constexpr double cycles_per_second = 30.0;
inline constexpr std::size_t longest_line = 64;

using Pair = std::array<std::int32_t, 2>;

inline void append_text(Bytes& out, std::string_view text) {
  for (const char letter : text) out.push_back(static_cast<std::uint8_t>(letter));
}

inline void append_pair(Bytes& out, Pair pair) {
  append_text(out, std::to_string(pair[0]));
  out.push_back(' ');
  append_text(out, std::to_string(pair[1]));
}

/// Two whole numbers with a space between them.
[[nodiscard]] inline std::optional<Pair> parse_pair(std::string_view text) {
  Pair pair{};
  const char* end = text.data() + text.size();
  const auto first = std::from_chars(text.data(), end, pair[0]);
  if (first.ec != std::errc{} || first.ptr == end || *first.ptr != ' ') return std::nullopt;
  const auto second = std::from_chars(first.ptr + 1, end, pair[1]);
  if (second.ec != std::errc{} || second.ptr != end) return std::nullopt;
  return pair;
}

/// Calls `visit(line)` for each whole line in `in`, and removes it.
template <class Visit>
void take_lines(Bytes& in, Visit visit) {
  std::string_view rest(reinterpret_cast<const char*>(in.data()), in.size());
  for (std::size_t end = rest.find('\r'); end != std::string_view::npos; end = rest.find('\r')) {
    const std::string_view line = rest.substr(0, end);
    visit(line.starts_with('\n') ? line.substr(1) : line);
    rest.remove_prefix(end + 1);
  }
  drop_front(in, in.size() - std::min(rest.size(), longest_line));
}

}  // namespace omnipitch::bridge::ros_arduino
