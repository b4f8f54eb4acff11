#include "simplification/equalities.hpp"

#include "simplification/constants.hpp"

namespace quaksmt::simplification {
namespace {

using simulation::kAllLanes;

// The first simulation starts anew after so many steps, and ends once as many have split nothing.
constexpr int kStepsPerRun = 48, kMostSteps = 1024;
// A counterexample is simulated on until so many steps in a row split nothing.
constexpr int kQuietSteps = 2;
constexpr int kWorkPerSpeculatedNode = 300, kWorkPerRound = 20'000;

// The classes that one initial state suggests.
SignalClasses first_classes(const SequentialNetlist& circuit, std::span<const int> constants) {
  std::vector<Lanes> values(circuit.nodes());
  for (int latch = 0; latch < circuit.latches(); ++latch)
    values[circuit.latch_node(latch)] = circuit.reset(latch) == Aig::kTrue;
  for (const int literal : constants) values[literal / 2] = (literal & 1) ^ 1;
  circuit.simulate(values);
  return SignalClasses(values, 0);
}

}  // namespace

EqualitySearch::EqualitySearch(SequentialNetlist circuit, int conflicts)
    : circuit_(std::move(circuit)),
      conflicts_(std::max(conflicts, 1)),
      constants_(constant_variables(circuit_)),
      simulator_(circuit_, {}),
      classes_(first_classes(circuit_, constants_)) {}

int64_t EqualitySearch::advance(int64_t budget) {
  const auto clock = [&] { return (work_ + simulator_.work()) / 1000; };
  const int64_t start = clock();
  while (!is_done() && clock() - start <= budget) {
    if (stage_ == Stage::kSimulation)
      simulate();
    else if (!round_)
      begin_round();
    else
      check_next_claim();
  }
  return clock() - start;
}

void EqualitySearch::simulate() {
  if (steps_++ % kStepsPerRun == 0) simulator_.restart();
  const Lanes allowed = simulator_.try_random_step();
  if (refine()) last_split_ = steps_;
  simulator_.advance(allowed);
  if (steps_ == kMostSteps || steps_ - last_split_ == kStepsPerRun) stage_ = Stage::kBase;
}

// Splits the classes by the step that was tried, in the lanes whose fixed inputs have their values.
bool EqualitySearch::refine() {
  Lanes lanes = kAllLanes;
  for (const int literal : constants_) lanes &= simulator_.value(literal);
  work_ += 3 * classes_.merged_nodes() + constants_.size();
  return classes_.refine(simulator_.values(), lanes);
}

void EqualitySearch::begin_round() {
  const auto which = stage_ == Stage::kBase ? Speculation::Case::kBase : Speculation::Case::kInduction;
  round_.emplace(circuit_, classes_, constants_, which, [this](int64_t work) {
    work_ += work;
    checkpoint(work);
  });
  checked_ = 0;
  has_round_failed_ = false;
  work_ += kWorkPerRound + int64_t{kWorkPerSpeculatedNode} * circuit_.nodes();
}

// A round goes on after a failure. Its premises are then too strong for a proof, but its counterexamples
// still count.
void EqualitySearch::check_next_claim() {
  if (checked_ == round_->claims().size()) {
    round_.reset();
    if (!has_round_failed_) stage_ = stage_ == Stage::kBase ? Stage::kInduction : Stage::kDone;
    return;
  }
  const Speculation::Claim claim = round_->claims()[checked_++];
  if (classes_.representative(claim.node) != claim.representative) return;
  const std::optional<bool> holds = round_->holds(claim, conflicts_);
  if (holds == true) return;
  has_round_failed_ = true;
  if (holds == false)
    refine_by(round_->counterexample());
  else
    classes_.isolate(claim.node);
}

// The state follows one that meets all equalities, so those that are inductive hold in all its successors.
void EqualitySearch::refine_by(const std::vector<bool>& variables) {
  const auto first_input = variables.begin() + circuit_.latches();
  simulator_.set_state({variables.begin(), first_input}, kAllLanes);
  simulator_.try_step({first_input, variables.end()});
  refine();
  for (int quiet = 0, steps = 0; quiet < kQuietSteps && steps < kMostSteps; ++steps) {
    const Lanes allowed = simulator_.try_random_step();
    quiet = refine() ? 0 : quiet + 1;
    simulator_.advance(allowed);
  }
  work_ += 4 * circuit_.nodes();
}

bool EqualitySearch::follows_from_constant_operand(int node) const {
  if (node < circuit_.first_gate()) return false;
  const auto image = [&](int literal) { return classes_.representative(literal / 2) ^ (literal & 1); };
  const auto [low, high] = std::minmax({image(circuit_.gate(node).left), image(circuit_.gate(node).right)});
  return low <= Aig::kTrue && classes_.representative(node) == (low == Aig::kTrue ? high : Aig::kFalse);
}

std::pair<Ints, Ints> EqualitySearch::equalities() const {
  std::pair<Ints, Ints> equalities;
  for (int node = 1; is_done() && node < circuit_.nodes(); ++node) {
    if (!classes_.is_merged(node) || follows_from_constant_operand(node)) continue;
    equalities.first.push_back(circuit_.origin(2 * node));
    equalities.second.push_back(circuit_.origin(classes_.representative(node)));
  }
  return equalities;
}

}  // namespace quaksmt::simplification
