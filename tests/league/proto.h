#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace omnipitch {

/// A protobuf message by field numbers alone. The tests take those from the league's definitions,
/// so they share nothing with the schemas that they check.
class Proto {
 public:
  struct Field {
    Field(int number, int value);
    Field(int number, double value);  // as a float
    Field(int number, const std::string& text);
    Field(int number, const Proto& message) : Field(number, message.bytes()) {}
    [[nodiscard]] static Field wide(int number, double value);

    std::string bytes;
  };

  Proto(std::initializer_list<Field> fields = {});
  [[nodiscard]] static Proto parse(const std::string& bytes);

  Proto& add(const Field& field);
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  // Of a parsed message. A field that is missing throws.
  [[nodiscard]] bool has(int number) const { return values_.contains(number); }
  /// A float, a double or a whole number.
  [[nodiscard]] double number(int field) const { return values_.at(field).back().number; }
  [[nodiscard]] const std::string& text(int field) const { return values_.at(field).back().text; }
  [[nodiscard]] Proto operator[](int field) const { return parse(text(field)); }
  [[nodiscard]] std::vector<Proto> all(int field) const;

 private:
  struct Value {
    double number = 0.0;
    std::string text;
  };

  std::string bytes_;
  std::map<int, std::vector<Value>> values_;
};

[[nodiscard]] std::string varint(std::uint64_t value);

}  // namespace omnipitch
