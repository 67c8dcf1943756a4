#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/net/protocol/framing.h"

// On the league's TCP connections, each message is preceded by its length as a varint.

namespace omnipitch::ssl {

inline constexpr std::size_t largest_message = 65'536;  // bytes; also the largest datagram

[[nodiscard]] inline std::string delimited(const std::string& message) {
  std::string bytes;
  std::size_t size = message.size();
  for (; size >= 0x80; size >>= 7U) bytes.push_back(static_cast<char>(size | 0x80U));
  bytes.push_back(static_cast<char>(size));
  return bytes + message;
}

/// Cuts a stream into its messages.
class DelimitedReader {
 public:
  void add(Bytes bytes) { input_.insert(input_.end(), bytes.begin(), bytes.end()); }

  /// Nothing until a whole one is there.
  [[nodiscard]] std::optional<std::vector<std::uint8_t>> next() {
    std::size_t size = 0;
    std::size_t header = 0;
    bool has_size = false;
    for (; header < input_.size() && !has_size && !is_broken_; ++header) {
      size |= std::size_t{input_[header] & 0x7fU} << (7 * header);
      has_size = input_[header] < 0x80;
      is_broken_ = size > largest_message || header > 4;
    }
    if (is_broken_ || !has_size || input_.size() < header + size) return std::nullopt;

    const auto end = input_.begin() + static_cast<std::ptrdiff_t>(header + size);
    std::vector<std::uint8_t> message(end - static_cast<std::ptrdiff_t>(size), end);
    input_.erase(input_.begin(), end);
    return message;
  }

  /// A length was out of range, so nothing more can be read.
  [[nodiscard]] bool is_broken() const { return is_broken_; }

 private:
  std::vector<std::uint8_t> input_;
  bool is_broken_ = false;
};

}  // namespace omnipitch::ssl
