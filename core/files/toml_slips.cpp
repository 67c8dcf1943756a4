#include "omnipitch/core/files/toml_slips.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <regex>
#include <vector>

#include "omnipitch/core/math/units.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::size_t longest_line = 300;  // bytes; std::regex recurses on each
constexpr std::string_view hidden_text = "\"@\"";

using Validator = std::function<bool(std::string_view)>;

struct Slip {
  std::regex pattern;
  const char* replacement;
  const char* rule;  // that it breaks

  Slip(const char* regex, const char* its_replacement, const char* its_rule)
      : pattern(regex), replacement(its_replacement), rule(its_rule) {}
};

/// These concern quotes, so they are mended before the quoted texts are hidden.
const std::vector<Slip>& quoting_slips() {
  static const std::vector<Slip> slips{
      {"“|”|„|‘|’", "\"", "text takes straight quotes"},
      {R"re("([^"']*\\[^"']*)")re", "'$1'", "a path with backslashes takes single quotes"},
      {R"re(^([^"'#]*)["']([^"'#]*?)([\]}, ]*)(#.*)?$)re", "$1\"$2\"$3$4", "a quote is missing"},
      {R"re(^([^"'#]*)"([^"'#]*)'([\]}, ]*)$)re", "$1\"$2\"$3", "a quote is missing"},
      {R"re(^([^"'=]*=\s*)([^"'#\s][^"'#]*)""$)re", "$1\"$2\"", "a quote is missing"},
  };
  return slips;
}

const std::vector<Slip>& punctuation_slips() {
  static const std::vector<Slip> slips{
      {R"re((^|\s+)(//|;\s*(?=[A-Za-z]))(.*))re", "$1#$3", "a comment starts with #"},
      {R"re((^|[{,]\s*)([\w.-]+|"@")\s*:=?\s*(?=\S))re",
       "$1$2 = ", "a key takes = in place of a colon"},
      {R"re(^([\w.-]+)\s*:$)re", "[$1]", "a table starts with its name in brackets, not a colon"},
      {R"re(\s*==\s*)re", " = ", "a key takes a single ="},
      {R"re(^([A-Za-z_][\w.]*)\s+(?=[^=\s][^=]*$))re", "$1 = ", "a key takes = before its value"},
      {"−|–", "-", "a minus sign is the plain one of the keyboard"},
      {"\u00a0", " ", "a blank is a plain one, not a non-breaking one"},
      {R"re(\(([^()]*,[^()]*)\))re", "[$1]", "a list takes square brackets"},
      {R"re((=\s*[-+]?\d+),(\d+))re", "$1.$2",
       "a number takes a decimal point in place of a comma"},
      {R"re((\d),(\d+)(?=\s*;|\s+[-+\d]))re", "$1.$2",
       "a number takes a decimal point in place of a comma"},
      {R"re(((?:;\s*|\d\s+)[-+]?\d+),(\d+))re", "$1.$2",
       "a number takes a decimal point in place of a comma"},
      {R"re(^([^=]*=.*[^\s,;])\s*[,;]$)re", "$1", "a line ends without a comma or a semicolon"},
      {R"re(([\d\]])(?:\s*;\s*|\s+)(?=[-+\[]|\d))re", "$1, ", "the items of a list take commas"},
      {R"re((=\s*)([-+]?[\d.]+(?:, [-+]?[\d.]+)+)$)re", "$1[$2]", "a list takes square brackets"},
      {R"re(([=\[,\s][-+]?)\.(\d))re", "$010.$2", "a number has a digit before its point"},
      {R"re((\d)\.(?![\w]))re", "$1.0", "a number has a digit after its point"},
      {R"re(=\s*(?:True|TRUE|[Yy]es|[Oo]n)\s*(?=$|[,}]))re", "= true", "a flag is true or false"},
      {R"re(=\s*(?:False|FALSE|[Nn]o|[Oo]ff)\s*(?=$|[,}]))re", "= false",
       "a flag is true or false"},
  };
  return slips;
}

/// A line on its way to being valid, and the rules that it broke.
class LineMender {
 public:
  explicit LineMender(std::string_view line) : line_(line) {}

  void apply(const Slip& slip) {
    change(std::regex_replace(line_, slip.pattern, slip.replacement), slip.rule);
  }

  /// Hides each quoted text from the patterns, and drops the comment.
  void hide_texts() {
    static const std::regex text_or_comment(R"re("[^"]*"|'[^']*'|\s*#.*)re");
    std::string hidden;
    std::smatch found;
    for (; std::regex_search(line_, found, text_or_comment); line_ = found.suffix()) {
      hidden += found.prefix();
      if (found.str().find_first_of("\"'") != 0) continue;
      texts_.push_back(found.str());
      hidden += hidden_text;
    }
    line_ = hidden + line_;
  }

  /// "300 mm" becomes 0.3.
  void convert_units() {
    static const std::regex measure(
        R"re(([=\[,]\s*)(-?\d+(?:\.\d+)?)\s*(?![eE][-+]?\d)((?:[A-Za-z%]|°)[^\s,\]}]*))re");
    const bool is_in_degrees = line_.find("_degrees") != std::string::npos;
    std::string converted;
    std::string rest = line_;
    std::smatch found;
    for (; std::regex_search(rest, found, measure); rest = found.suffix()) {
      const std::string digits = found.str(2);
      double number = 0.0;
      std::from_chars(digits.data(), digits.data() + digits.size(), number);
      const auto si = is_in_degrees ? number : to_si(number, found.str(3));
      if (!si) is_cure_known_ = false;
      converted += concat(found.prefix().str(), found.str(1), to_text(si.value_or(number)));
    }
    change(converted + rest, is_in_degrees
                                 ? "a number takes no unit after it"
                                 : "a number takes no unit after it, and is in m, s, kg or rad");
  }

  void find_arithmetic() {
    static const std::regex formula(
        R"re([=\[,]\s*-?(?:(?:math\.|np\.|M_)?(?:pi|PI)\b|π|[\d.]+\s*[*/]))re");
    if (!std::regex_search(line_, formula)) return;
    rules_.emplace_back("a number cannot be a formula, so write its value (pi is 3.14159)");
    is_cure_known_ = false;
  }

  void close_brackets() {
    const auto open = std::ranges::count(line_, '[') - std::ranges::count(line_, ']');
    if (open > 0 && !line_.ends_with(',') && !line_.ends_with('[')) {
      change(line_ + std::string(open, ']'), "a closing bracket is missing");
    }
    if (open < 0 && line_.starts_with('[') && line_.find(',') == std::string::npos) {
      change("[" + line_, "an opening bracket is missing");
    }
    if (std::ranges::count(line_, '{') > std::ranges::count(line_, '}') && open <= 0) {
      rules_.emplace_back("a table in braces must end on the line on which it starts");
      is_cure_known_ = false;
    }
  }

  [[nodiscard]] std::string line() const {
    std::string shown = line_;
    std::size_t at = 0;
    for (const std::string& text : texts_) {
      at = shown.find(hidden_text, at);
      if (at == std::string::npos) break;
      shown.replace(at, hidden_text.size(), text);
      at += text.size();
    }
    return shown;
  }

  /// Nothing where no rule was broken.
  [[nodiscard]] std::optional<std::string> cure(bool is_valid_now) const {
    if (rules_.empty() || (is_cure_known_ && !is_valid_now)) return std::nullopt;
    std::string rules;
    for (const std::string& rule : rules_) rules += concat(rules.empty() ? "" : "; ", rule);
    return is_cure_known_ ? concat(rules, ". Write: ", printable(line())) : rules;
  }

 private:
  void change(const std::string& mended, const char* rule) {
    if (mended == line_) return;
    line_ = mended;
    if (std::ranges::find(rules_, rule) == rules_.end()) rules_.emplace_back(rule);
  }

  std::string line_;
  std::vector<std::string> texts_;
  std::vector<std::string> rules_;
  bool is_cure_known_ = true;
};

/// Valid by itself, or as a part of a list that takes several lines.
bool is_valid_line(const std::string& line, const Validator& is_valid) {
  if (is_valid(line) || (line.ends_with('[') && is_valid(line + "]"))) return true;
  if (line.ends_with(',') && line.find('=') != std::string::npos) return is_valid(line + "\n]");
  return line.find(',') != std::string::npos && is_valid("list = [\n" + line + "\n]");
}

std::optional<std::string> find_cure(std::string_view line, const Validator& is_valid) {
  if (line.size() > longest_line) return std::nullopt;
  LineMender mender(line);
  const auto is_mended = [&] { return is_valid_line(mender.line(), is_valid); };
  for (const Slip& slip : quoting_slips()) {
    if (!is_mended()) mender.apply(slip);
  }
  if (!is_mended()) mender.hide_texts();
  for (const Slip& slip : punctuation_slips()) {
    if (!is_mended()) mender.apply(slip);
  }
  if (!is_mended()) mender.find_arithmetic();
  if (auto cure = mender.cure(is_mended())) return cure;

  static const Slip bare_word{
      R"re((=\s*)(?!(?:true|false|inf|nan)\b)([A-Za-z_./~][^,}"]*?)(\s*(?:$|[,}])))re",
      "$1\"$2\"$3", "text goes in quotes"};
  mender.convert_units();
  if (!is_mended()) mender.apply(bare_word);
  if (!is_mended()) mender.close_brackets();
  return mender.cure(is_mended());
}

}  // namespace

std::string explain_syntax_error(const Source& source, const SyntaxError& error,
                                 const Validator& is_valid) {
  const auto at_line = [&](std::size_t number, std::string_view problem) {
    return concat(source.name, ":", number, ": not valid TOML in ", quote(line_of(source, number)),
                  ": ", problem);
  };
  const std::string_view line = line_of(source, error.line);
  if (const auto cure = find_cure(line, is_valid)) return at_line(error.line, *cure);

  if (error.description.find("redefine") != std::string::npos) {
    if (!line.starts_with('[')) {
      return at_line(error.line,
                     "this key was given before in its table. If it is another table's, a header "
                     "such as [[robot]] is missing above it");
    }
    const std::string_view header = line.substr(0, std::min(line.find(']'), longest_line));
    const std::string_view name =
        header.substr(std::min(header.find_first_not_of('['), header.size()));
    return at_line(error.line,
                   concat("this table was given before. Where there may be several, each takes "
                          "double brackets, as in [[",
                          printable(name), "]]; otherwise join them into one"));
  }
  // The parser notices an open bracket only at the next line that has something.
  constexpr std::size_t most_blank_lines = 20;
  for (std::size_t back = 1; back < std::min(error.line, most_blank_lines); ++back) {
    const std::string_view earlier = line_of(source, error.line - back);
    if (earlier.empty() || earlier.starts_with('#')) continue;
    if (const auto cure = find_cure(earlier, is_valid)) return at_line(error.line - back, *cure);
    break;
  }
  return at_line(error.line, concat("column ", error.column, ": ", printable(error.description)));
}

std::string_view line_of(const Source& source, std::size_t line) {
  std::string_view rest = source.text;
  for (std::size_t number = 1; number < line && !rest.empty(); ++number) {
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  rest = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
  return rest.substr(0, rest.find_last_not_of(" \t") + 1);
}

bool has_decimal_comma(const std::string& line) {
  return line.size() <= longest_line && line.find(", ") != std::string::npos &&
         std::regex_search(line, std::regex(R"re([\[ -]\d+,\d+[\], ])re"));
}

bool starts_like_a_number(std::string_view text) {
  const std::size_t first = text.find_first_not_of("+-. ");
  return first != std::string_view::npos && text[first] >= '0' && text[first] <= '9';
}

}  // namespace omnipitch
