#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

// C++20 cannot list a struct's members. But it can tell how many initialisers the struct takes, and
// then bind that many names.

namespace omnipitch::members {

inline constexpr std::size_t most = 32;

/// Stands for an initialiser of any type.
template <std::size_t>
struct Anything {
  template <class Value>
  operator Value() const;
};

template <class Struct, std::size_t... Indices>
constexpr bool takes(std::index_sequence<Indices...> /*initialisers*/) {
  return requires { Struct{Anything<Indices>{}...}; };
}

template <class Struct, std::size_t Count = most>
constexpr std::size_t count() {
  if constexpr (Count == 0 || takes<Struct>(std::make_index_sequence<Count>{})) {
    return Count;
  } else {
    return count<Struct, Count - 1>();
  }
}

/// Returns `visit(members...)` for a plain struct: one with only public data, at most `most`
/// members, and no base.
template <class Struct, class Visit>
auto apply(Struct& value, Visit visit) {  // NOLINT(readability-function-cognitive-complexity)
#define OMNIPITCH_MEMBERS(number, ...)         \
  if constexpr (count<Struct>() == (number)) { \
    auto& [__VA_ARGS__] = value;               \
    return visit(__VA_ARGS__);                 \
  }
  OMNIPITCH_MEMBERS(1, a)
  OMNIPITCH_MEMBERS(2, a, b)
  OMNIPITCH_MEMBERS(3, a, b, c)
  OMNIPITCH_MEMBERS(4, a, b, c, d)
  OMNIPITCH_MEMBERS(5, a, b, c, d, e)
  OMNIPITCH_MEMBERS(6, a, b, c, d, e, f)
  OMNIPITCH_MEMBERS(7, a, b, c, d, e, f, g)
  OMNIPITCH_MEMBERS(8, a, b, c, d, e, f, g, h)
  OMNIPITCH_MEMBERS(9, a, b, c, d, e, f, g, h, i)
  OMNIPITCH_MEMBERS(10, a, b, c, d, e, f, g, h, i, j)
  OMNIPITCH_MEMBERS(11, a, b, c, d, e, f, g, h, i, j, k)
  OMNIPITCH_MEMBERS(12, a, b, c, d, e, f, g, h, i, j, k, l)
  OMNIPITCH_MEMBERS(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  OMNIPITCH_MEMBERS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  OMNIPITCH_MEMBERS(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  OMNIPITCH_MEMBERS(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
  OMNIPITCH_MEMBERS(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
  OMNIPITCH_MEMBERS(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
  OMNIPITCH_MEMBERS(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
  OMNIPITCH_MEMBERS(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
  OMNIPITCH_MEMBERS(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
  OMNIPITCH_MEMBERS(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
  OMNIPITCH_MEMBERS(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
  OMNIPITCH_MEMBERS(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
  OMNIPITCH_MEMBERS(25, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y)
  OMNIPITCH_MEMBERS(26, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z)
  OMNIPITCH_MEMBERS(27, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa)
  OMNIPITCH_MEMBERS(28, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa, ab)
  OMNIPITCH_MEMBERS(29, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa, ab, ac)
  OMNIPITCH_MEMBERS(30, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa, ab, ac, ad)
  OMNIPITCH_MEMBERS(31, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa, ab, ac, ad, ae)
  OMNIPITCH_MEMBERS(32, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y,
                    z, aa, ab, ac, ad, ae, af)
#undef OMNIPITCH_MEMBERS
}

}  // namespace omnipitch::members
