#include "omnipitch/viewer/web/page.h"

#include <algorithm>
#include <cstdint>

namespace omnipitch::web {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < 3; ++i)
      group = group << 8U | (i < count ? static_cast<std::uint8_t>(bytes[start + i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? digits[group >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

}  // namespace

/// All of a run's text is in the base64, so none of it can become markup.
std::string page_with(std::string_view replay) {
  std::string page =
#include "page.inc"
      ;
  constexpr std::string_view place = "<!-- REPLAY -->";
  return page.replace(page.find(place), place.size(), base64(replay));
}

}  // namespace omnipitch::web
