#include "omnipitch/core/model/catalog.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

template <class Value>
std::optional<Value> find_value(const Params& params, std::string_view key) {
  const auto found = params.find(key);
  if (found == params.end() || !std::holds_alternative<Value>(found->second)) return std::nullopt;
  return std::get<Value>(found->second);
}

}  // namespace

bool ParamSpec::accepts(const ParamValue& value) const {
  if (const auto* number = std::get_if<double>(&value))
    return choices.empty() && range.contains(*number);
  return std::ranges::find(choices, lower_case(std::get<std::string>(value))) != choices.end();
}

std::string ParamSpec::expectation() const {
  return choices.empty() ? range.describe() : list_of(choices);
}

const ParamSpec* AgentType::find_param(std::string_view key) const {
  const auto found = std::ranges::find(params, key, &ParamSpec::name);
  return found == params.end() ? nullptr : &*found;
}

const AgentType* find_type(std::span<const AgentType> types, std::string_view name) {
  const auto found = std::ranges::find(types, lower_case(name), &AgentType::name);
  return found == types.end() ? nullptr : &*found;
}

std::unique_ptr<Agent> make_agent(const AgentType& type, const Briefing& briefing) {
  for (const auto& [key, value] : briefing.params) {
    const ParamSpec* spec = type.find_param(key);
    if (spec != nullptr && !spec->accepts(value)) {
      throw InputError("params." + key + ": " + type.name + " expects " + spec->expectation());
    }
  }
  return type.make(briefing);
}

std::optional<double> find_number(const Params& params, std::string_view key) {
  return find_value<double>(params, key);
}

std::optional<std::string> find_choice(const Params& params, std::string_view key) {
  const auto choice = find_value<std::string>(params, key);
  if (!choice) return std::nullopt;
  return lower_case(*choice);
}

}  // namespace omnipitch
