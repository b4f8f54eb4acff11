#include <set>
#include <stdexcept>

#include "core/job.hpp"
#include "ic3/rlive.hpp"
#include "ic3/waits.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using ic3::Literals;

Ints in_graph(const ic3::TransitionRelation& relation, const Literals& literals) {
  Ints translated;
  for (const int literal : literals) translated.push_back(relation.network.graph_literal(literal));
  return translated;
}

void require_valid(const Aig& aig, const ic3::Extension& extension) {
  aig.require_variables(extension.latches);
  aig.require_literals(extension.nexts);
  aig.require_literals(extension.constraints);
  std::set<int> latches(extension.latches.begin(), extension.latches.end());
  if (latches.size() != extension.latches.size() || latches.size() != extension.nexts.size())
    throw std::invalid_argument("each latch needs one next");
  for (const int literal : extension.resets)
    if (!latches.erase(literal & ~1)) throw std::invalid_argument("each reset needs a latch of its own");
}

// What a job's thread works on. Python may read or change it only while no job holds it.
struct Shared {
  ic3::TransitionRelation relation;
  std::optional<ic3::Path> path;
  std::optional<ic3::Ic3> safety;
  std::optional<ic3::Rlive> liveness;
  std::optional<ic3::WaitRanking> waits;
  Meter* meter = nullptr;
  std::atomic<bool> is_held = false;
  bool is_broken = false;  // a lack of memory may leave a solver in any state

  sat::Spend spending() {
    return [this](int64_t steps) { meter->spend(steps); };
  }

  void require_idle() const {
    if (is_held) throw std::invalid_argument("a job is still at work");
    if (is_broken) throw std::bad_alloc();
  }

  ic3::Cube extend(const Aig& aig, const ic3::Extension& extension) {
    require_idle();
    require_valid(aig, extension);
    for (const int latch : extension.latches)
      if (relation.network.literal(latch) >= 0 && relation.is_state(relation.network.literal(latch) / 2))
        throw std::invalid_argument("a latch is there already");
    return relation.extend(aig, extension);
  }

  int encode(const Aig& aig, int literal) {
    require_idle();
    aig.require_literals({&literal, 1});
    return relation.network.encode(aig, {&literal, 1})[0];
  }

  std::pair<Ints, std::vector<Ints>> found_path() const {
    require_idle();
    if (!path) throw std::invalid_argument("no path was found");
    std::vector<Ints> steps;
    for (const Literals& step : path->steps) steps.push_back(in_graph(relation, step));
    return {in_graph(relation, path->start), steps};
  }
};

std::unique_ptr<Job> start(const std::shared_ptr<Shared>& shared,
                           std::function<std::optional<ic3::Path>()> search) {
  shared->require_idle();
  shared->is_held = true;
  const std::shared_ptr<void> hold(nullptr, [shared](void*) { shared->is_held = false; });
  return std::make_unique<Job>([shared, hold, search](Meter& meter) {
    shared->meter = &meter;
    try {
      shared->path = search();
    } catch (const std::exception&) {
      shared->is_broken = true;
      throw;
    }
    if (shared->waits && shared->waits->has_given_up()) return Outcome{Status::kGaveUp};
    return Outcome{shared->path ? Status::kRefuted : Status::kProved};
  });
}

struct SafetySearch {
  std::shared_ptr<Shared> shared = std::make_shared<Shared>();
  bool uses_signals = false;
};

struct LivenessSearch {
  std::shared_ptr<Shared> shared = std::make_shared<Shared>();
};

struct WaitSearch {
  std::shared_ptr<Shared> shared = std::make_shared<Shared>();
};

// The solver and the lifting alone, for their tests.
struct StepSolver {
  ic3::TransitionRelation relation;
  sat::Solver solver{relation.network};
  ic3::Lifting lifting{relation, [](int64_t steps) { checkpoint(steps); }};

  Literals encode(const Aig& aig, const Ints& literals) {
    aig.require_literals(literals);
    return relation.network.encode(aig, literals);
  }
};

void bind_step_solver(nb::module_& module) {
  nb::class_<StepSolver>(module, "StepSolver")
      .def("__init__",
           [](StepSolver* self, const Aig& aig, Ints latches, Ints nexts, Ints constraints) {
             const ic3::Extension extension = {latches, nexts, {}, constraints};
             require_valid(aig, extension);
             auto& own = *new (self) StepSolver();
             own.relation.extend(aig, extension);
             for (const int constraint : own.relation.constraints) own.solver.add_clause({&constraint, 1});
           })
      .def("add_clause", [](StepSolver& self, const Aig& aig,
                            const Ints& clause) { self.solver.add_clause(self.encode(aig, clause)); })
      .def("solve",
           [](StepSolver& self, const Aig& aig, const Ints& assumptions, const Ints& temporary) {
             const Literals assumed = self.encode(aig, assumptions);
             const bool has_model = self.solver.solve(assumed, self.encode(aig, temporary));
             const sat::LutNetwork& network = self.relation.network;
             Literals found;
             for (int literal = 2 * sat::LutNetwork::kSpareVariable + 2;
                  has_model && literal < 2 * network.variables(); ++literal)
               if (network[literal / 2].is_free && self.solver.is_true(literal)) found.push_back(literal);
             for (const int literal : assumed)
               if (!has_model && self.solver.is_in_core(literal)) found.push_back(literal);
             return std::pair(has_model, in_graph(self.relation, found));
           })
      .def("predecessor",
           [](StepSolver& self, const Aig& aig, int goal) -> std::optional<std::pair<Ints, Ints>> {
             const Literals goals = self.encode(aig, {goal});
             if (!self.solver.solve(goals)) return std::nullopt;
             ic3::Activity activity;
             activity.resize(self.relation.network.variables());
             const ic3::Predecessor step = self.lifting.lift(self.solver, goals, activity);
             return std::pair(in_graph(self.relation, step.states),
                              in_graph(self.relation, step.true_inputs));
           });
}

void bind_safety(nb::module_& module) {
  nb::class_<SafetySearch>(module, "Ic3")
      .def("__init__",
           [](SafetySearch* self, ic3::CtgPolicy policy, bool uses_signals) {
             Shared& shared = *(new (self) SafetySearch{.uses_signals = uses_signals})->shared;
             shared.safety.emplace(shared.relation, policy, shared.spending());
           })
      .def("extend",
           [](SafetySearch& self, const Aig& aig, Ints latches, Ints nexts, Ints resets, Ints constraints) {
             self.shared->safety->frames().start_with(
                 self.shared->extend(aig, {latches, nexts, resets, constraints}));
           })
      .def("reach",
           [](SafetySearch& self, const Aig& aig, int target) {
             Shared& shared = *self.shared;
             const int goal = shared.encode(aig, target);
             ic3::Frames& frames = shared.safety->frames();
             if (self.uses_signals) frames.start_with(shared.relation.add_internal_signals(frames.initial()));
             return start(self.shared, [&shared, goal] { return shared.safety->reach(goal); });
           })
      .def_prop_ro("safe_steps", [](const SafetySearch& self) { return self.shared->safety->safe_steps(); })
      .def("path", [](const SafetySearch& self) { return self.shared->found_path(); })
      .def("invariant", [](const SafetySearch& self) {
        self.shared->require_idle();
        std::vector<Ints> cubes;
        for (const ic3::SortedCube& lemma : self.shared->safety->frames().lemmas(ic3::Frames::kInfinity))
          cubes.push_back(in_graph(self.shared->relation, lemma.literals()));
        return cubes;
      });
}

void bind_liveness(nb::module_& module) {
  nb::class_<LivenessSearch>(module, "Rlive")
      .def("__init__",
           [](LivenessSearch* self, ic3::CtgPolicy policy, const Aig& aig, Ints latches, Ints nexts,
              Ints resets, Ints constraints, int has_accepted) {
             LivenessSearch search;
             Shared& shared = *search.shared;
             if (std::ranges::count(latches, has_accepted) != 1 ||
                 std::ranges::count(resets, has_accepted ^ 1) != 1)
               throw std::invalid_argument("has_accepted must be a latch that starts false");
             ic3::Cube initial = shared.extend(aig, {latches, nexts, resets, constraints});
             shared.liveness.emplace(shared.relation, initial, shared.encode(aig, has_accepted), policy,
                                     shared.spending());
             new (self) LivenessSearch(std::move(search));
           })
      .def("find_lasso",
           [](LivenessSearch& self) {
             Shared& shared = *self.shared;
             shared.require_idle();
             if (shared.meter) throw std::invalid_argument("this search has already run");
             return start(self.shared, [&shared] { return shared.liveness->find_lasso(); });
           })
      .def_prop_ro("legs", [](const LivenessSearch& self) { return self.shared->liveness->legs(); })
      .def("path", [](const LivenessSearch& self) { return self.shared->found_path(); })
      .def("shoals", [](const LivenessSearch& self) {
        self.shared->require_idle();
        std::vector<std::vector<Ints>> shoals;
        for (const ic3::Rlive::Shoal& shoal : self.shared->liveness->shoals()) {
          shoals.emplace_back();
          for (const ic3::Cube& cube : shoal) shoals.back().push_back(in_graph(self.shared->relation, cube));
        }
        return shoals;
      });
}

void bind_waits(nb::module_& module) {
  nb::class_<WaitSearch>(module, "WaitRanking")
      .def("__init__",
           [](WaitSearch* self, ic3::CtgPolicy policy, const Aig& aig, Ints latches, Ints nexts, Ints resets,
              Ints constraints, Ints weights, Ints waiting) {
             const auto is_negative = [](int weight) { return weight < 0; };
             if (weights.size() != waiting.size() || std::ranges::any_of(weights, is_negative))
               throw std::invalid_argument("each kind of waiting step needs a weight of 0 or more");
             WaitSearch search;
             Shared& shared = *search.shared;
             shared.safety.emplace(shared.relation, policy, shared.spending());
             shared.safety->frames().start_with(shared.extend(aig, {latches, nexts, resets, constraints}));
             std::vector<ic3::WaitRanking::WaitingStep> steps;
             for (size_t at = 0; at < weights.size(); ++at)
               steps.push_back({weights[at], shared.encode(aig, waiting[at])});
             shared.waits.emplace(shared.relation, *shared.safety, std::move(steps), shared.spending());
             new (self) WaitSearch(std::move(search));
           })
      .def("find_wait",
           [](WaitSearch& self, int length) {
             if (length < 1) throw std::invalid_argument("a wait has a length of 1 or more");
             return start(self.shared,
                          [&shared = *self.shared, length] { return shared.waits->find_wait(length); });
           })
      .def("path", [](const WaitSearch& self) { return self.shared->found_path(); })
      .def("lemmas", [](const WaitSearch& self) {
        Shared& shared = *self.shared;
        shared.require_idle();
        std::vector<std::pair<int, Ints>> lemmas;
        for (const ic3::SortedCube& lemma : shared.safety->frames().lemmas(ic3::Frames::kInfinity))
          lemmas.emplace_back(0, in_graph(shared.relation, lemma.literals()));
        for (const auto& [cube, rank] : shared.waits->lemmas())
          lemmas.emplace_back(rank, in_graph(shared.relation, cube));
        return lemmas;
      });
}

}  // namespace

void bind_ic3(nb::module_& module) {
  nb::enum_<ic3::CtgPolicy>(module, "CtgPolicy")
      .value("NEVER", ic3::CtgPolicy::kNever)
      .value("WHEN_STUCK", ic3::CtgPolicy::kWhenStuck)
      .value("ALWAYS", ic3::CtgPolicy::kAlways);
  bind_step_solver(module);
  bind_safety(module);
  bind_liveness(module);
  bind_waits(module);
}

}  // namespace quaksmt
