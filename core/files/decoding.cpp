#include "omnipitch/core/files/decoding.h"

#include <array>
#include <cstdint>
#include <optional>
#include <sstream>

#include <iconv.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/file_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

using namespace std::string_view_literals;

struct ByteOrderMark {
  std::string_view bytes;
  const char* encoding;
};

// UTF-32LE comes first, as its mark begins with that of UTF-16LE.
constexpr std::array<ByteOrderMark, 5> byte_order_marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                         {"\xFF\xFE", "UTF-16LE"},
                                                         {"\xFE\xFF", "UTF-16BE"},
                                                         {"\xEF\xBB\xBF", "UTF-8"}}};

/// Nothing where the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;

  constexpr std::size_t most_growth = 3;  // one byte of Windows-1252 can take three of UTF-8
  std::string text(bytes.size() * most_growth, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);

  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// Whether the bytes have a character of UTF-8, or more accented letters in a row than Western
/// words have. Windows-1252 would then garble them.
bool is_not_western(std::string_view bytes) {
  constexpr std::size_t longest_western_run = 3;
  std::size_t run = 0;
  for (std::size_t end = 1; end <= bytes.size(); ++end) {
    run = static_cast<unsigned char>(bytes[end - 1]) >= 0x80 ? run + 1 : 0;
    if (run > longest_western_run) return true;
    if (run > 1 && to_utf8(std::string(bytes.substr(end - run, run)), "UTF-8")) return true;
  }
  return false;
}

/// For bytes that are not UTF-8.
void check_western(std::string_view bytes) {
  if (!is_not_western(bytes)) return;
  std::istringstream lines{std::string(bytes)};
  std::size_t line = 1;
  for (std::string text; std::getline(lines, text) && to_utf8(text, "UTF-8");) ++line;
  throw InputError("line " + std::to_string(line) + " is not valid UTF-8; save the file as UTF-8");
}

std::optional<std::string> detect_and_convert(std::string_view bytes) {
  for (const ByteOrderMark& mark : byte_order_marks) {
    if (bytes.starts_with(mark.bytes)) {
      return to_utf8(std::string(bytes.substr(mark.bytes.size())), mark.encoding);
    }
  }
  // Our files begin with an ASCII character, so UTF-16 shows in where its zero byte lies.
  const std::size_t first_zero = bytes.find('\0');
  if (first_zero == 0) return to_utf8(std::string(bytes), "UTF-16BE");
  if (first_zero == 1) return to_utf8(std::string(bytes), "UTF-16LE");

  if (auto text = to_utf8(std::string(bytes), "UTF-8")) return text;
  if (first_zero == std::string_view::npos) check_western(bytes);
  return to_utf8(std::string(bytes), "WINDOWS-1252");
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  char previous = '\0';
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') plain.push_back(letter == '\r' ? '\n' : letter);
    previous = letter;
  }
  return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  const auto text = detect_and_convert(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    if (const auto kind = recognise_file(bytes))
      throw InputError(concat("it is ", *kind, "; expected plain text"));
    throw InputError("it is not text in UTF-8, UTF-16 or Windows-1252");
  }
  return with_plain_line_ends(*text);
}

}  // namespace omnipitch
