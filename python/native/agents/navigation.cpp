// The estimator and the navigator, behind omnipitch/navigation.py.
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>

#include "bindings.h"
#include "conversion.h"
#include "omnipitch/agents/planners/auto.h"
#include "omnipitch/core/text.h"

namespace omnipitch::python {
namespace {

/// An estimator that is fed with a client's messages. It has always seen an observation.
class RemoteEstimator {
 public:
  RemoteEstimator(const nb::bytes& welcome, const nb::bytes& observation)
      : seat_(welcome), estimator_(seat_.briefing()), seen_(&seat_.see(observation)) {
    estimator_.update(*seen_);
  }

  [[nodiscard]] RemoteSeat& seat() { return seat_; }
  [[nodiscard]] const Estimator& estimator() const { return estimator_; }

  /// `answer` is the one that was given to the observation before.
  void update(const std::optional<nb::bytes>& answer, const nb::bytes& observation) {
    std::vector<Command> commands(seen_->own.size());
    if (answer) {
      Observation unwatched = *seen_;
      unwatched.canvas = nullptr;  // or the answer's drawings would go out a second time
      apply_answer(*answer, unwatched, commands);
    }
    estimator_.remember(commands);
    seen_ = &seat_.see(observation);
    estimator_.update(*seen_);
  }

  /// A `Welcome` to the estimator's world, where it builds one of its own from a lidar's scans.
  [[nodiscard]] std::optional<nb::bytes> own_world() const {
    if (estimator_.scan_map() == nullptr) return std::nullopt;
    return welcome_message({.world = estimator_.now().world}, "");
  }

 private:
  RemoteSeat seat_;
  Estimator estimator_;
  const Observation* seen_;
};

NavigatorConfig checked_config(const std::map<std::string, double>& given) {
  const AgentType& type = *find_type(builtin_agents().planners, "auto");
  Params params;
  for (const auto& [key, value] : given) {
    const ParamSpec* spec = type.find_param(key);
    if (spec == nullptr) {
      throw InputError(unknown_name("Navigator parameter", key, names_of(type.params)));
    }
    const std::string suggestion = spec->range.suggest_unit({&value, 1});
    if (!spec->accepts(value)) {
      throw InputError(concat(key, ": expected ", spec->expectation(),
                              suggestion.empty() ? "" : "; ", suggestion));
    }
    if (!suggestion.empty()) {
      warn(concat(key, ": ", with_unit(value, spec->range.unit), " is unusual; ", suggestion));
    }
    params[key] = value;
  }
  return auto_config(params);
}

/// One robot's navigator, with the estimator that it reads.
class RemoteNavigator {
 public:
  RemoteNavigator(RemoteEstimator& source, BodyId robot, const NavigatorConfig& config)
      : source_(source), robot_(robot), navigator_(source.seat().briefing(), robot, config) {}

  /// Returns a `Commands` message.
  [[nodiscard]] nb::bytes steer(nb::handle request) {
    std::vector<Zone> zones;
    const Command command = navigator_.steer(source_.estimator(), move_request_of(request, zones));
    return source_.seat().answer({{.body = robot_, .command = command}});
  }

 private:
  RemoteEstimator& source_;
  BodyId robot_;
  Navigator navigator_;
};

}  // namespace

void bind_navigation(nb::module_& module) {
  nb::class_<RemoteEstimator>(module, "Estimator")
      .def(nb::init<const nb::bytes&, const nb::bytes&>())
      .def("update", &RemoteEstimator::update, nb::arg("answer").none(), nb::arg("observation"))
      .def("own_world", &RemoteEstimator::own_world)
      .def("now",
           [](const RemoteEstimator& self) { return observation_message(self.estimator().now()); })
      .def("uncertainty", [](const RemoteEstimator& self, BodyId id) {
        if (id >= self.estimator().now().world.body_count()) {
          throw InputError(concat("there is no body ", id));
        }
        const Uncertainty uncertainty = self.estimator().uncertainty(id);
        return nb::make_tuple(uncertainty.position, uncertainty.velocity);
      });

  nb::class_<NavigatorConfig>(module, "NavigatorConfig")
      .def("__init__", [](NavigatorConfig* place, const std::map<std::string, double>& params) {
        new (place) NavigatorConfig(checked_config(params));
      });

  nb::class_<RemoteNavigator>(module, "Navigator")
      .def(nb::init<RemoteEstimator&, BodyId, const NavigatorConfig&>(), nb::keep_alive<1, 2>())
      .def("steer", &RemoteNavigator::steer);
}

}  // namespace omnipitch::python
