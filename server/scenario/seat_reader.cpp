#include "omnipitch/server/scenario/seat_reader.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

ParamValue read_param(const Value& value) {
  if (value.is_text()) return value.text();
  if (!value.is_number()) value.reject("a number, or text in quotes");
  return value.number({.low = -unlimited, .high = unlimited});
}

[[noreturn]] void refuse_param(const Value& value, const ParamSpec& spec) {
  if (spec.range.unit != Unit::None) (void)value.number(spec.range);  // this has better hints
  value.reject(spec.choices.empty() ? concat(spec.expectation(), " [", spec.help, "]")
                                    : spec.expectation());
}

/// Parameters for `used`, where null stands for a client, which gets them all. A key that only
/// one of `others` knows is dropped, so that one scenario can serve several planners.
Params read_params(const Value& params, const AgentType* used, std::span<const AgentType> others) {
  const Table table = params.open_table();
  Params result;
  for (const std::string& key : table.keys()) {
    const Value value = *table.find(key);
    const ParamValue param = read_param(value);
    const ParamSpec* spec = used != nullptr ? used->find_param(key) : nullptr;
    if (spec != nullptr && !spec->accepts(param)) refuse_param(value, *spec);
    if (spec != nullptr && value.is_number()) (void)value.number(spec->range);  // for its warning

    const auto knows_key = [&](const AgentType& type) { return type.find_param(key) != nullptr; };
    if (used == nullptr || spec != nullptr) {
      result[key] = param;
    } else if (std::ranges::none_of(others, knows_key)) {
      value.fail(unknown_name(used->name + " parameter", key, names_of(used->params)));
    }
  }
  return result;
}

}  // namespace

void add_seat(ScenarioBuilder& builder, Seat seat, const AgentChoice& choice, const Table& entry) {
  const std::string written = lower_case(choice.in_file ? choice.in_file->text() : choice.fallback);
  seat.agent = lower_case(choice.from_command_line.value_or(written));
  SeatSetup& setup =
      builder.scenario.seats.emplace_back(SeatSetup{.seat = seat, .origin = entry.origin()});
  if (builder.catalog == nullptr) return;

  const bool is_team = seat.team != Team::None;
  const std::string noun = is_team ? "strategy" : "planner";
  const std::vector<AgentType>& types =
      is_team ? builder.catalog->strategies : builder.catalog->planners;
  std::vector<std::string> names = names_of(types);
  names.emplace_back(remote_agent);
  if (!is_team) names.emplace_back(human_agent);

  const auto is_known = [&](const std::string& name) {
    return std::ranges::find(names, name) != names.end();
  };
  if (choice.in_file && !is_known(written)) {
    choice.in_file->fail(unknown_name(noun, choice.in_file->text(), names));
  }
  if (!is_known(seat.agent)) throw InputError(unknown_name(noun, seat.agent, names));

  const AgentType* used = find_type(types, seat.agent);
  if (used != nullptr) setup.make = used->make;
  if (used != nullptr && !choice.from_command_line) {
    entry.warn_of(used->ignored_keys,
                  concat("it does nothing, as the ", noun, " ", quote(used->name), " ignores it"));
  }
  if (!choice.params) return;
  const bool is_replaced = seat.agent != written;
  setup.params =
      read_params(*choice.params, used, is_replaced ? types : std::span<const AgentType>());
}

}  // namespace omnipitch
