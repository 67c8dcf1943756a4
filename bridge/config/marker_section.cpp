#include "omnipitch/bridge/config/marker_section.h"

#include <algorithm>
#include <charconv>

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::size_t most_colours = 32;
constexpr double least_colourfulness = 30.0;  // between the strongest and weakest channel, of 255

/// "{ front, back } or { team, number }"
std::string top_forms() {
  std::vector<std::string> forms;
  for (const MarkerKind& kind : marker_kinds()) {
    std::string keys;
    for (const std::string& key : kind.selecting_keys)
      keys += concat(keys.empty() ? "" : ", ", key);
    forms.push_back(concat("{ ", keys, " }"));
  }
  return list_of(forms);
}

/// [red, green, blue], or "#RRGGBB" as colour pickers give it.
Rgb read_rgb(const Value& value) {
  constexpr std::string_view forms = "[red, green, blue] from 0 to 255, or \"#RRGGBB\"";
  if (!value.is_text()) {
    const Rgb rgb = read_triple(value, "[red, green, blue]", {.low = 0, .high = 255});
    const double brightest = std::max({rgb.x, rgb.y, rgb.z});
    if (brightest > 0.0 && brightest <= 1.0) value.fail("expected levels up to 255, not up to 1");
    return rgb;
  }
  const std::string text = value.text();
  const char* end = text.data() + text.size();
  std::uint32_t bits = 0;
  if (text.size() != 7 || text[0] != '#' || std::from_chars(&text[1], end, bits, 16).ptr != end)
    value.reject(forms);
  const auto level = [&](unsigned shift) { return static_cast<double>((bits >> shift) & 0xFFU); };
  return {level(16), level(8), level(0)};
}

}  // namespace

ColourConfig read_colours(const Table& table) {
  ColourConfig config;
  for (const std::string& name : table.keys()) {
    const Value value = table.get(name, {});
    const Rgb rgb = read_rgb(value);
    if (name == "floor") {
      config.floor = rgb;
      continue;
    }
    if (std::max({rgb.x, rgb.y, rgb.z}) - std::min({rgb.x, rgb.y, rgb.z}) < least_colourfulness) {
      value.fail("this is nearly grey; markers are told apart by hue, so expected a strong colour");
    }
    const auto known = std::ranges::find(config.named, name, &NamedColour::name);
    if (known != config.named.end()) {
      known->rgb = rgb;
    } else {
      if (config.named.size() == most_colours) value.fail("there are too many colours");
      config.named.push_back({name, rgb});
    }
  }
  return config;
}

Marker read_top(const Table& robot, const ColourConfig& colours) {
  const Value value = robot.get("top", top_forms());
  const Table any = value.open_table();
  const auto kinds = marker_kinds();
  const MarkerKind* kind = &kinds.front();  // if no key selects one, it reports what is missing
  for (const MarkerKind& candidate : kinds) {
    const auto is_given = [&](const std::string& key) { return any.has(key); };
    if (std::ranges::any_of(candidate.selecting_keys, is_given)) kind = &candidate;
  }

  std::vector<std::string> keys = kind->selecting_keys;
  keys.insert(keys.end(), kind->other_keys.begin(), kind->other_keys.end());
  if (kind == &kinds.front()) {
    // An unknown key may be another kind's, misspelt, so the message offers those too.
    for (const MarkerKind& other : kinds.subspan(1))
      keys.insert(keys.end(), other.selecting_keys.begin(), other.selecting_keys.end());
  }
  return kind->read(value.table(keys), colours);
}

}  // namespace omnipitch::bridge
