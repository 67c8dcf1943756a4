// The extension _omnipitch; python/_omnipitch.pyi describes it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "agents/bindings.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/error.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/result_format.h"
#include "remote_policy.h"
#include "world_renderer.h"
#include "worlds.h"

namespace omnipitch {
namespace {

namespace nb = nanobind;

using Actions = nb::ndarray<const float, nb::c_contig, nb::device::cpu>;
using Features = nb::ndarray<float, nb::c_contig, nb::device::cpu>;
using Places = std::map<BodyId, std::array<double, 5>>;  // x, y, heading, vx, vy
using Goals = std::map<BodyId, std::array<double, 2>>;
using Starts = std::map<std::size_t, std::tuple<std::uint64_t, Places, Goals>>;  // by world

template <class Item>
auto view_of(const void* data, std::initializer_list<std::size_t> shape) {
  return nb::ndarray<nb::numpy, const Item>(data, shape);
}

std::span<const float> numbers_of(const Actions& actions, std::size_t expected) {
  if (actions.size() != expected) {
    throw InputError("expected " + std::to_string(expected) + " numbers as actions, and got " +
                     std::to_string(actions.size()));
  }
  return {actions.data(), actions.size()};
}

/// Runs `work` while other Python threads go on, but none of them on these worlds.
template <class Work>
auto without_gil(const Worlds& worlds, Work work) {
  const nb::gil_scoped_release released;
  const auto lock = worlds.lock();
  return work();
}

Perception perception_for(bool scan) { return scan ? Perception::Scan : Perception::Bodies; }

void make_worlds(Worlds* place, const std::string& reference, std::size_t count,
                 const std::optional<std::string>& planner, std::size_t threads,
                 const PhysicsRanges::ByKey& physics_ranges, bool scan) {
  const Overrides overrides{.planner = planner};
  const bool is_text = reference.find('\n') != std::string::npos;
  Scenario scenario =
      is_text ? read_scenario({.name = "scenario", .text = reference}, builtin_agents(), overrides)
              : load_scenario(reference, builtin_agents(), overrides);
  PhysicsRanges physics(physics_ranges, scenario.world);
  new (place)
      Worlds({std::move(scenario), std::move(physics), perception_for(scan)}, count, threads);
}

EpisodeStart start_of(std::uint64_t seed, const Places& places, const Goals& goals) {
  EpisodeStart start{.seed = seed};
  for (const auto& [id, place] : places) {
    const auto [x, y, heading, vx, vy] = place;
    start.changes.emplace_back(Placement{
        .id = id, .state = {.position = {x, y}, .velocity = {vx, vy}, .heading = heading}});
  }
  for (const auto& [id, goal] : goals) {
    start.changes.emplace_back(NewGoal{.robot = id, .goal = {goal[0], goal[1]}});
  }
  return start;
}

void reset_worlds(Worlds& worlds, const Starts& given) {
  std::map<std::size_t, EpisodeStart> starts;
  for (const auto& [index, parts] : given) starts[index] = std::apply(start_of, parts);
  without_gil(worlds, [&] { worlds.reset(starts); });
}

void step_worlds(Worlds& worlds, const Actions& actions, std::size_t ticks,
                 const std::optional<Features>& copy) {
  const auto numbers =
      numbers_of(actions, worlds.count() * worlds.agents().size() * worlds.actions());
  const auto out = copy ? std::span(copy->data(), copy->size()) : std::span<float>();
  if (copy && out.size() != worlds.arrays().features.size()) {
    throw InputError("the array for the features has another size");
  }
  without_gil(worlds, [&] { worlds.step(numbers, ticks, out); });
}

nb::bytes save_worlds(Worlds& worlds, std::size_t first, std::size_t count, const std::string& use,
                      const nb::bytes& notes) {
  std::string text(notes.c_str(), notes.size());
  const std::string state =
      without_gil(worlds, [&] { return worlds.save_state({first, count, use}, std::move(text)); });
  return nb::bytes(state.data(), state.size());
}

nb::bytes restore_worlds(Worlds& worlds, std::size_t first, std::size_t count,
                         const std::string& use, const nb::bytes& state) {
  const std::string_view text(state.c_str(), state.size());
  const std::string notes =
      without_gil(worlds, [&] { return worlds.restore_state({first, count, use}, text); });
  return nb::bytes(notes.data(), notes.size());
}

/// As a server would send it, so that Python reads the world with the client's own code.
nb::bytes welcome_of(const Worlds& worlds) {
  const Scenario& scenario = worlds.scenario();
  message::Welcome welcome{
      .scenario = scenario.name, .world = scenario.world, .seats = scenario.plain_seats()};
  for (const BodyId id : worlds.agents()) {
    welcome.own.push_back({.id = id, .task = scenario.tasks[id]});
  }
  Encoder encoder;
  const Bytes bytes = encoder.encode(welcome).subspan(frame_header_size);
  return nb::bytes(bytes.data(), bytes.size());
}

void bind_arrays(nb::class_<Worlds>& type) {
  type.def_prop_ro("features", [](const Worlds& self) {
    return view_of<float>(self.arrays().features.data(),
                          {self.count(), self.agents().size(), self.features()});
  });
  type.def_prop_ro("states", [](const Worlds& self) {
    const std::size_t bodies = self.scenario().world.bodies.size();
    return view_of<double>(self.arrays().states.data(), {self.count(), bodies, Worlds::state_size});
  });
  type.def_prop_ro("destinations", [](const Worlds& self) {
    return view_of<double>(self.arrays().destinations.data(),
                           {self.count(), self.agents().size(), 2});
  });
  type.def_prop_ro("collisions", [](const Worlds& self) {
    return view_of<std::int32_t>(self.arrays().collisions.data(),
                                 {self.count(), self.agents().size()});
  });
  type.def_prop_ro("arrived", [](const Worlds& self) {
    return view_of<bool>(self.arrays().arrived.data(), {self.count(), self.agents().size()});
  });
  type.def_prop_ro("goals", [](const Worlds& self) {
    return view_of<std::int32_t>(self.arrays().goals.data(), {self.count()});
  });
  type.def_prop_ro("over", [](const Worlds& self) {
    return view_of<bool>(self.arrays().over.data(), {self.count()});
  });
  type.def_prop_ro("physics", [](const Worlds& self) {
    return view_of<double>(self.arrays().physics.data(),
                           {self.count(), self.plan().physics.size()});
  });
}

void bind_worlds(nb::module_& module) {
  nb::class_<Worlds> type(module, "Worlds");
  type.def("__init__", make_worlds, nb::arg("scenario"), nb::arg("count"),
           nb::arg("planner").none(), nb::arg("threads"), nb::arg("physics_ranges"),
           nb::arg("scan"));
  type.def_prop_ro("welcome", welcome_of);
  type.def_prop_ro("action_count", &Worlds::actions);
  type.def_prop_ro("has_referee", [](const Worlds& self) { return self.scenario().has_referee(); });
  type.def_prop_ro("warnings", [](const Worlds& self) { return self.scenario().warnings; });
  type.def_prop_ro("range_warnings",
                   [](const Worlds& self) { return self.plan().physics.warnings(); });
  type.def("reset", reset_worlds);
  type.def("step", step_worlds, nb::arg("actions"), nb::arg("ticks"),
           nb::arg("copy").noconvert().none());
  type.def("has_started", [](const Worlds& self, std::size_t index) {
    const auto lock = self.lock();
    return self.has_started(index);
  });
  type.def("save", save_worlds);
  type.def("restore", restore_worlds);
  type.def("result", [](const Worlds& self, std::size_t index) {
    return without_gil(self, [&] { return to_json(result_of(self.simulation(index))); });
  });
  bind_arrays(type);
}

void bind_policy_adapter(nb::module_& module) {
  nb::class_<RemotePolicyAdapter> type(module, "PolicyAdapter");
  type.def("__init__", [](RemotePolicyAdapter* place, const nb::bytes& welcome, bool scan) {
    new (place) RemotePolicyAdapter(welcome, perception_for(scan));
  });
  type.def(
      "observe",
      [](RemotePolicyAdapter& self, const nb::bytes& observation) {
        return view_of<float>(self.observe(observation).data(),
                              {self.robots(), self.adapter().features()});
      },
      nb::rv_policy::reference_internal);
  type.def(
      "act",
      [](RemotePolicyAdapter& self, const std::optional<Actions>& actions) {
        std::span<const float> rows;
        if (actions) rows = numbers_of(*actions, self.robots() * self.adapter().actions());
        nb::list commands;
        for (const Command& command : self.act(rows)) {
          commands.append(nb::make_tuple(command.velocity.x, command.velocity.y, command.omega,
                                         command.kick_speed, command.dribbler));
        }
        return commands;
      },
      nb::arg("actions").none());
}

void bind_renderer(nb::module_& module) {
  nb::class_<WorldRenderer> type(module, "Renderer");
  type.def(nb::init<const Worlds&, std::size_t, std::size_t, double>(), nb::keep_alive<1, 2>());
  type.def("render", [](const WorldRenderer& self, std::size_t index) {
    const Raster picture = self.render(index);
    return nb::bytes(picture.bytes().data(), picture.bytes().size());
  });
}

void translate_input_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    const nb::object type = nb::module_::import_("omnipitch.errors").attr("InputError");
    PyErr_SetString(type.ptr(), error.what());
  }
}

}  // namespace
}  // namespace omnipitch

NB_MODULE(_omnipitch, module) {
  nanobind::register_exception_translator(omnipitch::translate_input_error);
  module.attr("LARGEST_FEATURE") = omnipitch::largest_feature;
  omnipitch::bind_worlds(module);
  omnipitch::bind_renderer(module);
  omnipitch::bind_policy_adapter(module);
  omnipitch::python::bind_navigation(module);
  omnipitch::python::bind_soccer(module);
  omnipitch::python::bind_experiments(module);
}
