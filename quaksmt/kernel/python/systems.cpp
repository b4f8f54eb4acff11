#include <nanobind/stl/function.h>
#include <nanobind/stl/shared_ptr.h>

#include "python/bindings.hpp"
#include "systems/commands.hpp"
#include "systems/gates.hpp"
#include "systems/state_space.hpp"

namespace quaksmt {
namespace {

using namespace nb::literals;
using namespace systems;

using BranchTuple = std::tuple<int, int, Ints>;
using CommandTuple = std::tuple<std::vector<std::pair<int, int>>, int, std::vector<BranchTuple>>;
using RuleTuple = std::pair<int, std::vector<std::vector<CommandTuple>>>;
using ObserverTuples = std::vector<std::tuple<int, int, int>>;

Monitoring monitoring_of(const ObserverTuples& tuples, int guesses) {
  Monitoring monitoring{{}, guesses};
  for (const auto& [is_allowed, terms, registers] : tuples)
    monitoring.observers.push_back({is_allowed, terms, registers});
  return monitoring;
}

Command command_of(const CommandTuple& tuple) {
  Command command{{}, std::get<1>(tuple), {}};
  for (const auto& [variable, routine] : std::get<0>(tuple)) command.tests.push_back({variable, routine});
  for (const auto& [is_possible, values, variables] : std::get<2>(tuple))
    command.branches.push_back({is_possible, values, variables});
  return command;
}

// A stepper belongs to one state space, which a job changes on its own thread. So Python gets a way to make
// one, and never the stepper itself.
struct Recipe {
  std::function<std::shared_ptr<Stepper>()> make;
};

Recipe commands(std::vector<Range> ranges, Machine machine, const ObserverTuples& observers, int guesses,
                const std::vector<RuleTuple>& tuples) {
  std::vector<Rule> rules;
  for (const auto& [action, parties] : tuples) {
    Rule& rule = rules.emplace_back(Rule{action, {}});
    for (const auto& party : parties)
      std::ranges::transform(party, back_inserter(rule.parties.emplace_back()), command_of);
  }
  return {
      [=] { return std::make_shared<Commands>(ranges, machine, monitoring_of(observers, guesses), rules); }};
}

Recipe transitions(std::vector<Range> ranges, Machine machine, const ObserverTuples& observers, int guesses,
                   Ints sources, Ints actions, Ints targets) {
  return {[=] {
    return std::make_shared<Transitions>(ranges, machine, monitoring_of(observers, guesses), sources, actions,
                                         targets);
  }};
}

Recipe gates(Netlist netlist, int latches) {
  return {[=] { return std::make_shared<Gates>(netlist, latches); }};
}

// Only one may use it at a time: a job, until it has ended, or else Python.
class SharedSpace {
 public:
  SharedSpace(const Recipe& recipe, std::vector<StateSpace::Box> boxes, bool keeps_steps,
              std::optional<StateSpace::Worth> worth)
      : space_(std::make_shared<StateSpace>(recipe.make(), std::move(boxes), keeps_steps,
                                            worth.value_or(nullptr))) {}

  StateSpace& operator*() const {
    if (space_.use_count() > 1 || *is_broken_)
      throw std::invalid_argument("a job has the states, or was cut short");
    return *space_;
  }

  int64_t least_total_work() const { return space_->least_total_work(); }

  std::unique_ptr<Job> list(int64_t steps) {
    **this;
    *is_broken_ = true;
    return std::make_unique<Job>([lent = std::make_shared<std::shared_ptr<StateSpace>>(space_),
                                  is_broken = is_broken_, steps](Meter& meter) {
      const Outcome outcome = std::exchange(*lent, nullptr)->list(steps, meter);
      *is_broken = outcome.status == Status::kGaveUp;
      return outcome;
    });
  }

 private:
  std::shared_ptr<StateSpace> space_;
  std::shared_ptr<std::atomic<bool>> is_broken_ = std::make_shared<std::atomic<bool>>(false);
};

std::vector<std::pair<Values, Ints>> as_pairs(std::vector<Described> path) {
  std::vector<std::pair<Values, Ints>> pairs;
  for (Described& step : path) pairs.emplace_back(std::move(step.source), std::move(step.choice));
  return pairs;
}

std::vector<std::vector<Word>> observations(const SharedSpace& space) {
  const Rows& rows = (*space).stepper().observations;
  std::vector<std::vector<Word>> listed;
  for (int row = 0; row < rows.size(); ++row) listed.emplace_back(rows[row], rows[row] + rows.width());
  return listed;
}

void bind_machine(nb::module_& module) {
  nb::enum_<Operation>(module, "Operation", nb::is_arithmetic())
      .value("ADD", Operation::kAdd)
      .value("MULTIPLY", Operation::kMultiply)
      .value("DIVIDE", Operation::kDivide)
      .value("MODULO", Operation::kModulo)
      .value("LEAST", Operation::kLeast)
      .value("GREATEST", Operation::kGreatest)
      .value("LESS", Operation::kLess)
      .value("AT_MOST", Operation::kAtMost)
      .value("EQUAL", Operation::kEqual)
      .value("SELECT", Operation::kSelect)
      .value("PUSH", Operation::kPush)
      .value("ASK", Operation::kAsk);
  nb::class_<Machine>(module, "Machine")
      .def(nb::init<int, Machine::Oracle>())
      .def("allocate", &Machine::allocate)
      .def("define", &Machine::define);
}

}  // namespace

void bind_systems(nb::module_& module) {
  bind_machine(module);
  nb::class_<Recipe>(module, "Stepper");
  module.attr("WIDEST_TESTED") = Commands::kWidestTested;
  module.def("commands_stepper", commands);
  module.def("transitions_stepper", transitions);
  module.def("gates_stepper", gates);
  nb::class_<SharedSpace>(module, "StateSpace")
      .def(nb::init<const Recipe&, std::vector<StateSpace::Box>, bool, std::optional<StateSpace::Worth>>(),
           "stepper"_a, "boxes"_a, "keeps_steps"_a, "worth"_a.none())
      .def("extend", &SharedSpace::list)
      .def_prop_ro("states", [](const SharedSpace& space) { return (*space).states(); })
      .def_prop_ro("steps", [](const SharedSpace& space) { return (*space).steps(); })
      .def_prop_ro("is_whole", [](const SharedSpace& space) { return (*space).is_whole(); })
      .def_prop_ro("least_total_work", &SharedSpace::least_total_work)
      .def_prop_ro("has_deadlock",
                   [](const SharedSpace& space) { return (*space).stepper().has_met_deadlock; })
      .def("observations", observations)
      .def("labels", [](const SharedSpace& space) { return (*space).labels(); })
      .def("graph",
           [](const SharedSpace& space, const Ints& ranks, const Ints& marks,
              const DescribedAcceptance& acceptance) {
             return (*space).graph(ranks, marks, acceptance_of(acceptance));
           })
      .def("follow",
           [](const SharedSpace& space, const Ints& labels) { return as_pairs((*space).follow(labels)); })
      .def("path_to",
           [](const SharedSpace& space, int observation) { return as_pairs((*space).path_to(observation)); })
      .def("path_to_fault", [](const SharedSpace& space) { return as_pairs((*space).path_to_fault()); });
}

}  // namespace quaksmt
