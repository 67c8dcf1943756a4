#include "omnipitch/core/files/table.h"

#include <algorithm>

#include <toml++/toml.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/toml_slips.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

std::string describe_found(const toml::node& node) {
  if (const auto* text = node.as_string()) return "the text " + quote(text->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* number = node.as_floating_point()) return to_text(number->get());
  if (const auto* list = node.as_array()) return concat("a list of ", list->size());
  return node.is_table() ? "a table" : "a date or time";
}

/// The index just past the string or comment that starts at `start`.
std::size_t skip_text(std::string_view text, std::size_t start) {
  if (text[start] == '#') return std::min(text.find('\n', start), text.size());
  const bool is_long = text.substr(start, 3) == std::string(3, text[start]);
  const std::string_view closing = text.substr(start, is_long ? 3 : 1);
  std::size_t at = start + closing.size();
  while (at < text.size() && !text.substr(at).starts_with(closing)) {
    at += text[start] == '"' && text[at] == '\\' ? 2 : 1;
  }
  at += closing.size();
  while (is_long && at < text.size() && text[at] == text[start]) ++at;  // it may end in quotes
  return at;
}

/// toml++ limits brackets, but recurses without limit through a key such as a.b.c.d. And it takes
/// a hundred times the text of a short value in memory.
void check_size(const Source& source) {
  constexpr int deepest_key = 16;
  constexpr int most_values = 2'000'000;
  const std::string_view text = source.text;
  int dots = 0;
  int values = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto refuse = [&](const std::string& expectation) {
      throw InputError(concat(source.name, ":", 1 + std::ranges::count(text.substr(0, at), '\n'),
                              ": expected ", expectation));
    };
    const char letter = text[at];
    const auto is_one_of = [&](std::string_view marks) {
      return marks.find(letter) != std::string_view::npos;
    };
    if (is_one_of("=]")) values += dots;  // each part of a key is a table
    if (is_one_of("=,[")) ++values;
    if (is_one_of("\n=,[]{}")) dots = 0;
    if (letter == '.') ++dots;
    if (dots == deepest_key) refuse(concat("a key of at most ", deepest_key, " parts"));
    if (values > most_values) refuse("at most two million values in a file");
    at = is_one_of("#\"'") ? skip_text(text, at) : at + 1;
  }
}

bool is_valid_toml(std::string_view text) {
  try {
    (void)toml::parse(text);
    return true;
  } catch (const toml::parse_error&) {
    return false;
  }
}

toml::table parse_toml(const Source& source) {
  check_size(source);
  try {
    return toml::parse(source.text);
  } catch (const toml::parse_error& error) {
    const SyntaxError found{.line = error.source().begin.line,
                            .column = error.source().begin.column,
                            .description = std::string(error.description())};
    throw InputError(explain_syntax_error(source, found, is_valid_toml));
  }
}

}  // namespace

struct Value::Node {
  struct Document {
    Source source;
    toml::table root;
    Warnings warnings;
    std::vector<std::string> top_keys;
  };

  std::shared_ptr<const Document> document;
  const toml::node& toml;
  std::string path;  // such as "robot.goal"; empty for the top table

  [[nodiscard]] Value child(const toml::node& node, std::string child_path) const {
    return Value(std::make_shared<Node>(Node{document, node, std::move(child_path)}));
  }

  [[nodiscard]] std::size_t line() const { return std::max(toml.source().begin.line, 1U); }

  /// The end of a message that shows the value's line, and how to mend it.
  [[nodiscard]] std::string in_line(std::string_view cure) const {
    return concat(" in ", quote(line_of(document->source, line())), "; ", cure);
  }

  /// The same for a slip that leaves valid TOML with a value of the wrong type. Else empty.
  [[nodiscard]] std::string explain_type() const {
    const toml::array* list = toml.as_array();
    if (list == nullptr) return "";
    const std::string text(line_of(document->source, line()));
    if (list->is_array_of_tables() && text.starts_with("[[")) {
      return in_line(concat("there is only one, so write [", path, "], with single brackets"));
    }
    if (!has_decimal_comma(text)) return "";
    return in_line("a number takes a decimal point in place of a comma");
  }
};

bool Value::is_text() const { return node_->toml.is_string(); }
bool Value::is_number() const { return node_->toml.is_number(); }
bool Value::is_table() const { return node_->toml.is_table(); }

std::string Value::origin() const {
  const std::string place = concat(node_->document->source.name, ":", node_->line());
  return node_->path.empty() ? place : place + ": " + node_->path;
}

void Value::fail(std::string_view problem) const {
  throw InputError(concat(origin(), ": ", problem));
}

void Value::reject(std::string_view expectation) const {
  fail(concat("expected ", expectation, ", found ", describe_found(node_->toml),
              node_->explain_type()));
}

void Value::warn(std::string_view doubt) const {
  const Node::Document& document = *node_->document;
  document.warnings.add(concat(document.source.name, ": ", node_->path),
                        concat(origin(), ": ", doubt));
}

void Value::check_numbers(std::span<const Value> parts, const Range& range) const {
  std::vector<double> numbers;
  for (const Value& part : parts) {
    if (part.is_text() && starts_like_a_number(part.text())) {
      part.fail(concat("expected ", range.describe(), ", found ", describe_found(part.node_->toml),
                       part.node_->in_line("write the number alone, without quotes")));
    }
    const auto number = part.is_number() ? part.node_->toml.value<double>() : std::nullopt;
    if (!number) part.reject(range.describe());
    numbers.push_back(*number);
  }

  const std::string suggestion = range.suggest_unit(numbers);
  for (const double number : numbers) {
    if (range.contains(number)) continue;
    fail(concat("expected ", range.describe(), ", found ", to_text(number),
                suggestion.empty() ? "" : "; ", suggestion));
  }
  if (suggestion.empty()) return;
  const double size = std::ranges::max(numbers, {}, [](double part) { return std::abs(part); });
  warn(concat(with_unit(size, range.unit), " is unusually ",
              std::abs(size) < range.usual_low ? "small; " : "large; ", suggestion));
}

double Value::number(const Range& range) const {
  check_numbers({this, 1}, range);
  return node_->toml.value_or(0.0);
}

std::vector<double> Value::numbers(std::string_view shape, std::size_t count,
                                   const Range& range) const {
  const std::vector<Value> parts = list(shape, count, count);
  check_numbers(parts, range);
  std::vector<double> numbers;
  numbers.reserve(count);
  for (const Value& part : parts) numbers.push_back(part.node_->toml.value_or(0.0));
  return numbers;
}

std::uint32_t Value::whole_number(std::uint32_t low, std::uint32_t high) const {
  const auto value = is_number() ? node_->toml.value<double>() : std::nullopt;
  if (!value || *value != std::floor(*value) || *value < low || *value > high) {
    reject(concat("a whole number from ", low, " to ", high));
  }
  return static_cast<std::uint32_t>(*value);
}

bool Value::flag() const {
  if (!node_->toml.is_boolean()) reject("true or false");
  return node_->toml.as_boolean()->get();
}

std::string Value::text() const {
  if (!is_text()) reject("text in quotes");
  return node_->toml.as_string()->get();
}

std::size_t Value::choice(std::string_view noun, const std::vector<std::string>& choices) const {
  if (!is_text()) reject(list_of(choices) + ", in quotes");
  const auto found = std::ranges::find(choices, lower_case(text()));
  if (found == choices.end()) fail(unknown_name(noun, text(), choices));
  return found - choices.begin();
}

Vec2 Value::point(const Range& range) const {
  const std::vector<double> pair = numbers("[x, y]", 2, range);
  return {pair[0], pair[1]};
}

std::vector<Value> Value::list(std::string_view shape, std::size_t least, std::size_t most) const {
  if (is_table() && shape.starts_with("[[")) {
    fail(concat("expected ", shape, ", found a table",
                node_->in_line(concat("write [[", node_->path, "]] above each"))));
  }
  const toml::array* array = node_->toml.as_array();
  if (array == nullptr || array->size() < least || array->size() > most) reject(shape);

  std::vector<Value> items;
  for (const toml::node& item : *array) items.push_back(node_->child(item, node_->path));
  return items;
}

Table Value::open_table() const {
  constexpr std::size_t most_keys = 1000;
  if (!is_table()) reject("a table");
  if (node_->toml.as_table()->size() > most_keys) {
    fail(concat("expected at most ", most_keys, " keys in a table"));
  }

  Table table(*this);
  const std::string prefix = node_->path.empty() ? "" : node_->path + ".";
  for (const auto& [key, item] : *node_->toml.as_table()) {
    const std::string name = lower_case(key.str());
    table.entries_.emplace_back(name, node_->child(item, prefix + name));
  }

  std::ranges::stable_sort(table.entries_, {}, [](const auto& entry) { return entry.first; });
  const auto twin =
      std::ranges::adjacent_find(table.entries_, {}, [](const auto& entry) { return entry.first; });
  if (twin != table.entries_.end()) twin->second.fail("given twice, in different letter case");

  std::ranges::stable_sort(table.entries_, {}, [](const auto& entry) {
    return entry.second.node_->toml.source().begin.line;
  });
  return table;
}

Table Value::table(const std::vector<std::string>& allowed) const {
  Table table = open_table();
  for (const auto& [key, value] : table.entries_) {
    if (std::ranges::find(allowed, key) != allowed.end()) continue;
    const Value stray = node_->child(value.node_->toml, node_->path);
    if (!value.is_table() && std::ranges::count(node_->document->top_keys, key) > 0 &&
        !nearest_name(key, allowed)) {
      stray.fail(concat("unknown key ", quote(key),
                        "; if it is the whole file's, move it above the first table. Expected ",
                        list_of(allowed)));
    }
    stray.fail(unknown_name("key", key, allowed));
  }
  return table;
}

Source Value::file(const ConfigKind& kind, Sources& sources) const {
  const std::string reference = text();
  try {
    return sources.open(kind, reference, node_->document->source.name);
  } catch (const InputError& error) {
    fail(error.what());
  }
}

std::vector<std::string> Table::keys() const {
  std::vector<std::string> keys;
  keys.reserve(entries_.size());
  for (const auto& entry : entries_) keys.push_back(entry.first);
  return keys;
}

std::optional<Value> Table::find(std::string_view key) const {
  for (const auto& [name, value] : entries_) {
    if (name == key) return value;
  }
  return std::nullopt;
}

Value Table::get(std::string_view key, std::string_view expectation) const {
  const auto value = find(key);
  if (!value) fail(concat("missing key '", key, "'; expected ", expectation));
  return *value;
}

std::vector<Table> Table::tables(std::string_view key,
                                 const std::vector<std::string>& allowed) const {
  std::vector<Table> tables;
  if (const auto value = find(key)) {
    for (const Value& item : value->list(concat("[[", key, "]], with double brackets"))) {
      tables.push_back(item.table(allowed));
    }
  }
  return tables;
}

void Table::read(std::string_view key, double& into, const Range& range) const {
  if (const auto value = find(key)) into = value->number(range);
}

void Table::read(std::string_view key, std::uint32_t& into, std::uint32_t low,
                 std::uint32_t high) const {
  if (const auto value = find(key)) into = value->whole_number(low, high);
}

void Table::read(std::string_view key, Vec2& into, const Range& range) const {
  if (const auto value = find(key)) into = value->point(range);
}

void Table::read(std::string_view key, bool& into) const {
  if (const auto value = find(key)) into = value->flag();
}

void Table::allow_one_of(const std::vector<std::string>& rivals) const {
  const std::string* first = nullptr;
  for (const auto& [key, value] : entries_) {
    if (std::ranges::find(rivals, key) == rivals.end()) continue;
    if (first != nullptr) value.fail(concat("cannot go with '", *first, "'; expected one of them"));
    first = &key;
  }
}

void Table::warn_of(const std::vector<std::string>& keys, std::string_view doubt) const {
  for (const auto& [key, value] : entries_) {
    if (std::ranges::find(keys, key) != keys.end()) value.warn(doubt);
  }
}

Table parse_any_config(const Source& source, const Warnings& warnings,
                       const std::vector<std::string>& top_keys) {
  using Document = Value::Node::Document;
  const auto document =
      std::make_shared<Document>(Document{source, parse_toml(source), warnings, top_keys});
  return Value(std::make_shared<Value::Node>(Value::Node{document, document->root, ""}))
      .open_table();
}

Table parse_config(const Source& source, std::uint32_t newest_format,
                   std::vector<std::string> allowed, const Warnings& warnings) {
  allowed.insert(allowed.begin(), "format");
  const Table top = parse_any_config(source, warnings, allowed);

  // A newer file may well have keys that are unknown here, so its format is the first complaint.
  if (const auto format = top.find("format")) {
    if (format->whole_number(1, UINT16_MAX) > newest_format) {
      format->reject(concat(newest_format, ", the newest that this omnipitch reads"));
    }
  }
  Table table = top.value().table(allowed);
  if (!table.has("format")) {
    table.fail(concat("missing key 'format'; expected format = ", newest_format, " at the top"));
  }
  return table;
}

}  // namespace omnipitch
