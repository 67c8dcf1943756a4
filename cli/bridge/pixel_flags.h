#pragma once

#include <string>
#include <vector>

#include "omnipitch/bridge/vision/photograph.h"
#include "omnipitch/core/model/quantities.h"

namespace omnipitch::bridge {

/// "A,B". Throws `InputError`, naming the flag `what`.
[[nodiscard]] Vec2 parse_two_numbers(const std::string& what, const std::string& text,
                                     const Range& range = {});

/// The values of --colour, each "NAME=U,V".
[[nodiscard]] std::vector<ColourSample> parse_samples(const std::vector<std::string>& texts);

}  // namespace omnipitch::bridge
