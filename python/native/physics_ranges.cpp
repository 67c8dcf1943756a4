#include "physics_ranges.h"

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

struct Setter {
  std::function<void(World&, double)> set;
  Range range;
};
using Setters = std::map<std::string, Setter>;

/// Adds each quantity of a part of a robot model, if any model has that part.
template <class Part>
void add_model_setters(const World& world, const std::string& prefix, Part* (*part_of)(RobotSpec&),
                       Setters& setters) {
  std::vector<RobotSpec> models = world.models;  // `part_of` takes none that is constant
  if (std::ranges::none_of(models, part_of)) return;
  for (const Quantity<Part>& quantity : quantities_of(Part{})) {
    Setter& setter = setters[prefix + quantity.name];
    setter.range = quantity.range;
    setter.set = [part_of, quantity](World& changed, double value) {
      for (RobotSpec& spec : changed.models) {
        if (Part* part = part_of(spec)) part->*quantity.member = value;
      }
    };
  }
}

Setters setters_for(const World& world) {
  Setters setters;
  if (world.ball) {
    for (const Quantity<BallSpec>& quantity : quantities_of(BallSpec{})) {
      Setter& setter = setters[concat("ball.", quantity.name)];
      setter.range = quantity.range;
      setter.set = [quantity](World& changed, double value) {
        changed.ball_spec.*quantity.member = value;
      };
    }
    setters["ball.later_bounce"].set = [](World& changed, double value) {
      changed.ball_spec.later_bounce = value;
    };
  }
  add_model_setters<RobotSpec>(world, "", [](RobotSpec& spec) { return &spec; }, setters);
  add_model_setters<Limits>(
      world, "limits.", [](RobotSpec& spec) { return &spec.limits; }, setters);
  add_model_setters<Wheels>(
      world, "wheels.", [](RobotSpec& spec) { return &spec.wheels; }, setters);
  add_model_setters<Kicker>(
      world, "kicker.", [](RobotSpec& spec) { return spec.kicker ? &*spec.kicker : nullptr; },
      setters);
  add_model_setters<Motors>(
      world, "motors.", [](RobotSpec& spec) { return spec.motors ? &*spec.motors : nullptr; },
      setters);
  setters["limits.max_speed"].set = [](World& changed, double value) {
    for (RobotSpec& spec : changed.models) spec.set_max_speed(value);
  };

  // A start that fits one size may not fit another.
  for (const char* size : {"radius", "height", "ball.radius"}) setters.erase(size);
  return setters;
}

}  // namespace

PhysicsRanges::PhysicsRanges(const ByKey& ranges, const World& world) {
  if (ranges.empty()) return;
  const Setters setters = setters_for(world);
  for (const auto& [key, range] : ranges) {
    const auto setter = setters.find(key);
    if (setter == setters.end()) {
      std::vector<std::string> known;
      known.reserve(setters.size());
      for (const auto& entry : setters) known.push_back(entry.first);
      throw InputError("physics_ranges: " + unknown_name("constant of this scenario", key, known));
    }

    const auto [low, high] = range;
    const std::string place = concat("physics_ranges[", quote(key), "]: ");
    if (!std::isfinite(high - low) || low > high) {
      throw InputError(place + "expected two finite numbers, the lower first");
    }
    const std::string suggestion = setter->second.range.suggest_unit(range);
    for (const double end : range) {
      World changed = world;
      setter->second.set(changed, end);
      if (const auto fault = find_fault(changed)) {
        throw InputError(concat(place, *fault, suggestion.empty() ? "" : "; ", suggestion));
      }
    }
    if (!suggestion.empty()) warnings_.push_back(concat(place, "it is unusual; ", suggestion));
    entries_.push_back({.key = key, .low = low, .high = high, .set = setter->second.set});
  }
}

std::vector<double> PhysicsRanges::draw(std::uint64_t seed, World& world) const {
  std::vector<double> values;
  for (const Entry& entry : entries_) {
    values.push_back(Random(derive_seed(seed, entry.key)).uniform(entry.low, entry.high));
    entry.set(world, values.back());
  }
  return values;
}

}  // namespace omnipitch
