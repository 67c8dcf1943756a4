#pragma once

#include "omnipitch/core/drawing/palette.h"

// The colours of the viewers' own panels and marks. Those of the field are in core.
namespace omnipitch::palette {

inline constexpr Colour backdrop = dark_theme.background;
inline constexpr Colour panel = rgb(0x131922);
inline constexpr Colour raised = rgb(0x1d2531);
inline constexpr Colour hovered = rgb(0x293444);
inline constexpr Colour separator = rgb(0x242d3a);
inline constexpr Colour text = rgb(0xe8edf4);
inline constexpr Colour muted = rgb(0x93a0b2);
inline constexpr Colour faint = rgb(0x5a6779);

inline constexpr Colour accent = rgb(0x45d6b0);
inline constexpr Colour caution = rgb(0xffb454);
inline constexpr Colour alarm = rgb(0xff6461);
inline constexpr Colour human = rgb(0xff6fae);  // a body that a person drives

}  // namespace omnipitch::palette
