#include "league/proto.h"

#include <cstring>

namespace omnipitch {
namespace {

constexpr int as_varint = 0;
constexpr int as_double = 1;
constexpr int as_bytes = 2;
constexpr int as_float = 5;

std::string tag(int number, int wire_type) { return varint(number * 8 + wire_type); }

template <class Number>
std::string raw(Number value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Number>
Number from_raw(const std::string& bytes) {
  Number value = 0;
  std::memcpy(&value, bytes.data(), std::min(bytes.size(), sizeof value));
  return value;
}

}  // namespace

std::string varint(std::uint64_t value) {
  std::string bytes;
  for (; value >= 128; value /= 128) bytes.push_back(static_cast<char>(value % 128 + 128));
  return bytes + static_cast<char>(value);
}

Proto::Field::Field(int number, int value) : bytes(tag(number, as_varint) + varint(value)) {}
Proto::Field::Field(int number, double value)
    : bytes(tag(number, as_float) + raw(static_cast<float>(value))) {}
Proto::Field::Field(int number, const std::string& text)
    : bytes(tag(number, as_bytes) + varint(text.size()) + text) {}

Proto::Field Proto::Field::wide(int number, double value) {
  Field field(number, 0);
  field.bytes = tag(number, as_double) + raw(value);
  return field;
}

Proto::Proto(std::initializer_list<Field> fields) {
  for (const Field& field : fields) add(field);
}

Proto& Proto::add(const Field& field) {
  bytes_ += field.bytes;
  return *this;
}

Proto Proto::parse(const std::string& bytes) {
  std::size_t at = 0;
  const auto read_varint = [&] {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(bytes.at(at++));
      value |= std::uint64_t{byte % 128U} << shift;
      if (byte < 128) return value;
    }
  };
  const auto read_bytes = [&](std::size_t size) { return bytes.substr((at += size) - size, size); };

  Proto message;
  message.bytes_ = bytes;
  while (at < bytes.size()) {
    const auto key = static_cast<int>(read_varint());
    Value& value = message.values_[key / 8].emplace_back();
    if (key % 8 == as_varint) value.number = static_cast<double>(read_varint());
    if (key % 8 == as_double) value.number = from_raw<double>(read_bytes(8));
    if (key % 8 == as_float) value.number = from_raw<float>(read_bytes(4));
    if (key % 8 == as_bytes) value.text = read_bytes(read_varint());
  }
  return message;
}

std::vector<Proto> Proto::all(int field) const {
  std::vector<Proto> messages;
  if (!has(field)) return messages;
  for (const Value& value : values_.at(field)) messages.push_back(parse(value.text));
  return messages;
}

}  // namespace omnipitch
