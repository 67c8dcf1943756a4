#pragma once

// Catch2 2 and 3 behind one header.
#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <string>

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

/// Matches a string, or an exception's message in `CHECK_THROWS_WITH`.
inline auto mentions(const std::string& text) {
#if __has_include(<catch2/catch_all.hpp>)
  return Catch::Matchers::ContainsSubstring(text);
#else
  return Catch::Matchers::Contains(text);
#endif
}

}  // namespace omnipitch

template <>
struct Catch::StringMaker<omnipitch::Vec2> {
  static std::string convert(omnipitch::Vec2 v) {
    return "(" + omnipitch::to_text(v.x) + ", " + omnipitch::to_text(v.y) + ")";
  }
};
