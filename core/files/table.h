#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/model/quantities.h"

namespace omnipitch {

class Table;

/// One value in a TOML file. Whatever is wrong with it throws an `InputError` that names the
/// file, the line, the key and what was expected. A warning names them too.
class Value {
 public:
  /// A whole number will do. It warns of one that seems to be in another unit than the range's.
  [[nodiscard]] double number(const Range& range = {}) const;
  /// "3.0" will do.
  [[nodiscard]] std::uint32_t whole_number(std::uint32_t low, std::uint32_t high) const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::string text() const;
  /// The index of the text among `choices`, in any letter case. `noun` says what they are.
  [[nodiscard]] std::size_t choice(std::string_view noun,
                                   const std::vector<std::string>& choices) const;
  /// [x, y]
  [[nodiscard]] Vec2 point(const Range& range = {}) const;
  /// A list of `count` numbers in one unit.
  [[nodiscard]] std::vector<double> numbers(std::string_view shape, std::size_t count,
                                            const Range& range) const;
  /// `shape` shows what is expected, such as "[t, x, y]".
  [[nodiscard]] std::vector<Value> list(std::string_view shape, std::size_t least = 0,
                                        std::size_t most = SIZE_MAX) const;
  /// A table with no keys but those in `allowed`, in any letter case.
  [[nodiscard]] Table table(const std::vector<std::string>& allowed) const;
  /// A table with any keys.
  [[nodiscard]] Table open_table() const;
  /// The file, or bundled file, that this text names.
  [[nodiscard]] Source file(const ConfigKind& kind, Sources& sources) const;

  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_number() const;
  [[nodiscard]] bool is_table() const;

  /// "arena.toml:12: robot.goal"
  [[nodiscard]] std::string origin() const;
  [[noreturn]] void fail(std::string_view problem) const;
  /// Fails with "expected ..., found ...".
  [[noreturn]] void reject(std::string_view expectation) const;
  void warn(std::string_view doubt) const;

 private:
  friend class Table;
  friend Table parse_any_config(const Source&, const Warnings&, const std::vector<std::string>&);
  struct Node;  // keeps toml++ out of this header

  explicit Value(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  /// Fails for numbers outside the range, and warns of unusual ones.
  void check_numbers(std::span<const Value> parts, const Range& range) const;

  std::shared_ptr<const Node> node_;
};

/// A TOML table whose keys are read in any letter case.
class Table {
 public:
  /// In lower case, in the order of the file.
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] bool has(std::string_view key) const { return find(key).has_value(); }
  [[nodiscard]] std::optional<Value> find(std::string_view key) const;
  /// Fails where the key is missing. `expectation` says what it should hold.
  [[nodiscard]] Value get(std::string_view key, std::string_view expectation) const;
  /// Each [[key]], with no keys but those in `allowed`. None where the key is missing.
  [[nodiscard]] std::vector<Table> tables(std::string_view key,
                                          const std::vector<std::string>& allowed) const;

  // Each of these leaves `into` as it is where the key is missing.
  void read(std::string_view key, double& into, const Range& range = {}) const;
  void read(std::string_view key, std::uint32_t& into, std::uint32_t low, std::uint32_t high) const;
  void read(std::string_view key, Vec2& into, const Range& range = {}) const;
  void read(std::string_view key, bool& into) const;
  template <class Owner>
  void read_quantities(Owner& into) const {
    for (const auto& [name, member, range] : quantities_of(into)) read(name, into.*member, range);
  }

  /// Fails where it has more than one of `rivals`.
  void allow_one_of(const std::vector<std::string>& rivals) const;

  /// Warns at each of `keys` that it has.
  void warn_of(const std::vector<std::string>& keys, std::string_view doubt) const;

  /// The table as a whole.
  [[nodiscard]] const Value& value() const { return self_; }
  [[nodiscard]] std::string origin() const { return self_.origin(); }
  [[noreturn]] void fail(std::string_view problem) const { self_.fail(problem); }

 private:
  friend class Value;

  explicit Table(Value self) : self_(std::move(self)) {}

  Value self_;
  std::vector<std::pair<std::string, Value>> entries_;
};

/// The keys `others`, and those that `Table::read_quantities` reads for an `Owner`.
template <class Owner>
[[nodiscard]] std::vector<std::string> keys_of(std::vector<std::string> others = {}) {
  const Quantities<Owner> quantities = quantities_of(Owner{});
  for (const Quantity<Owner>& quantity : quantities) others.emplace_back(quantity.name);
  return others;
}

/// The top table of a file. It must state a `format` from 1 to `newest_format`, and have no other
/// keys but those in `allowed`. Its values add to `warnings`.
[[nodiscard]] Table parse_config(const Source& source, std::uint32_t newest_format,
                                 std::vector<std::string> allowed, const Warnings& warnings = {});

/// The same for a file of any kind and format. `top_keys` serve only to explain a misplaced one.
[[nodiscard]] Table parse_any_config(const Source& source, const Warnings& warnings,
                                     const std::vector<std::string>& top_keys);

}  // namespace omnipitch
