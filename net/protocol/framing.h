#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace omnipitch {

using Bytes = std::span<const std::uint8_t>;

[[nodiscard]] inline Bytes bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline constexpr std::size_t frame_header_size = 4;            // the length, little-endian
inline constexpr std::size_t largest_client_frame = 1U << 20;  // bytes after the length
inline constexpr std::size_t largest_seatless_frame = 1U << 14;
inline constexpr std::size_t largest_server_frame = 1U << 26;  // and an operator's
/// It leaves room in a frame for the message around it.
inline constexpr std::size_t largest_sent_state = largest_server_frame - (1U << 20);

/// Cuts a byte stream into messages. It grows with what has arrived, not with what is announced.
class FrameReader {
 public:
  explicit FrameReader(std::size_t largest) : largest_(largest) {}

  void set_largest(std::size_t largest) { largest_ = largest; }

  /// Room for the next read from the stream.
  [[nodiscard]] std::span<std::uint8_t> space();
  /// The first `count` bytes of that room were filled.
  void filled(std::size_t count) { end_ += count; }

  /// The next whole message, valid until the next call. Throws `ProtocolError` for one too large.
  [[nodiscard]] std::optional<Bytes> next();

 private:
  std::size_t largest_;
  std::vector<std::uint8_t> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::vector<std::uint8_t> message_;  // a copy, since FlatBuffers reads from aligned addresses
};

}  // namespace omnipitch
