#include "omnipitch/cli/bridge/pixel_flags.h"

#include "omnipitch/cli/command_line.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

Vec2 parse_two_numbers(const std::string& what, const std::string& text, const Range& range) {
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos)
    throw InputError(what + ": expected two numbers with a comma between them, found " +
                     quote(text));
  return {parse_number(what, text.substr(0, comma), range),
          parse_number(what, text.substr(comma + 1), range)};
}

std::vector<ColourSample> parse_samples(const std::vector<std::string>& texts) {
  constexpr std::size_t most_samples = 200;
  if (texts.size() > most_samples)
    throw InputError(concat("--colour: expected at most ", most_samples));
  std::vector<ColourSample> samples;
  for (const std::string& text : texts) {
    const auto [name, pixel] = parse_pair("--colour", text);
    samples.push_back({lower_case(name), parse_two_numbers("--colour", pixel)});
  }
  return samples;
}

}  // namespace omnipitch::bridge
