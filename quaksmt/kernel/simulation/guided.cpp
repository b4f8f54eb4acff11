#include "simulation/guided.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "core/checkpoint.hpp"

namespace quaksmt::simulation {
namespace {

constexpr int kShortestRollout = 8, kMostLoggedWords = 1 << 22;
constexpr int kLanesPerOrigin = 8, kKeptLanes = 3, kKeptNovelties = 4;
constexpr int kWorkPerStep = 700, kWorkPerRollout = 8000;

// The term of this number, from 1, in 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, 1993).
int64_t luby(uint64_t number) {
  while (!std::has_single_bit(number + 1)) number -= std::bit_floor(number) - 1;
  return (number + 1) / 2;
}

Objective checked(Objective objective, const SequentialNetlist& circuit) {
  if (objective.factors.size() >= circuit.watched().size())
    throw std::invalid_argument("the circuit watches too few signals");
  double greatest = std::abs(objective.constant);
  for (const double factor : objective.factors) greatest += std::abs(factor);
  if (!(greatest < 1e200)) throw std::invalid_argument("the weights are too large");
  return objective;
}

Bits true_among(std::span<const int> variables, const Ints& true_ones) {
  const std::unordered_set<int> is_true(true_ones.begin(), true_ones.end());
  Bits bits;
  for (const int variable : variables) bits.push_back(is_true.contains(variable));
  return bits;
}

Ints true_ones(std::span<const int> variables, const Bits& bits, size_t first) {
  Ints literals;
  for (size_t at = 0; at < variables.size(); ++at)
    if (bits[first + at]) literals.push_back(variables[at]);
  return literals;
}

}  // namespace

GuidedSimulation::GuidedSimulation(SequentialNetlist circuit, Objective objective, int deepest)
    : circuit_(std::move(circuit)),
      objective_(checked(std::move(objective), circuit_)),
      deepest_(deepest),
      simulator_(circuit_, circuit_.watched()),
      rollout_(circuit_),
      loops_(fairness(), waits()),
      unseen_(2 * circuit_.nodes()) {
  std::iota(unseen_.begin(), unseen_.end(), 0);
  begin_rollout();
}

int64_t GuidedSimulation::advance(int64_t budget) {
  const auto clock = [&] { return (work_ + simulator_.work()) / 1000; };
  const int64_t start = clock();
  do {
    checkpoint(kWorkPerStep);
    step();
    if (rollout_.steps() == length_) {
      end_rollout();
      begin_rollout();
    }
  } while (clock() - start < budget);
  return clock() - start;
}

void GuidedSimulation::follow(const Path& path) {
  end_rollout();
  begin_rollout();
  const std::span<const int> variables = circuit_.variables();
  const auto initial = std::make_shared<Waypoint>();
  initial->state = true_among(variables.first(circuit_.latches()), path.initial);
  for (int latch = 0; latch < circuit_.latches(); ++latch)
    if (circuit_.reset(latch) != SequentialNetlist::kNoReset) initial->state[latch] = circuit_.reset(latch);
  initial->habit.resize(circuit_.inputs());
  initial->best_score = -INFINITY;
  start_at(initial, kAllLanes);
  loops_.save(simulator_);
  for (const Ints& inputs : path.steps)
    script_.push_back(true_among(variables.subspan(circuit_.latches()), inputs));
  length_ += script_.size();
}

void GuidedSimulation::begin_rollout() {
  const int64_t longest = kMostLoggedWords / (circuit_.variables().size() + kLanes);
  length_ = kShortestRollout * std::clamp<int64_t>(longest / kShortestRollout, 1, luby(++rollouts_));
  script_.clear();
  novelties_.clear();
  best_closing_.reset();
  closing_value_ = lasso_value_;
  is_greedy_ = random_.below(2) ? random_.lanes() : 0;
  score_.fill(0);
  best_on_path_.fill(-INFINITY);
  best_in_rollout_.fill(-INFINITY);
  rollout_.clear();
  simulator_.restart();
  const bool wants_closing = objective_.aim <= Aim::kWait && path_score() > lasso_value_;
  for (int first = 0; first < kLanes; first += kLanesPerOrigin) {
    const Waypoint::Shared origin = first == 0 && wants_closing ? best_path_ : archive_.pick(random_);
    if (origin && origin->depth <= deepest_) start_at(origin, ((Lanes{1} << kLanesPerOrigin) - 1) << first);
  }
  loops_.save(simulator_);
  work_ += kWorkPerRollout + 20 * circuit_.variables().size();
}

void GuidedSimulation::start_at(const Waypoint::Shared& origin, Lanes lanes) {
  rollout_.start_at(origin, lanes);
  simulator_.set_state(origin->state, lanes);
  simulator_.imitate(origin->habit, lanes & random_.lanes());
  for_each_lane(lanes, [&](int lane) {
    score_[lane] = origin->score;
    best_on_path_[lane] = origin->best_score;
  });
}

// The last step of a rollout is only logged, for the state in which it begins.
void GuidedSimulation::step() {
  const int now = rollout_.steps();
  const Lanes moved =
      now < script_.size() ? simulator_.try_step(script_[now]) : simulator_.try_random_step(wishes());
  if (now + 1 == length_) return rollout_.log(simulator_, 0, score_);
  const Scores own = weights();
  update_scores(own, moved);
  note_novelty(moved);
  loops_.note(simulator_, moved, own);
  rollout_.log(simulator_, moved, score_);
  simulator_.advance(moved);
  note_loops(moved);
  work_ += kWorkPerStep + 30 * terms().size() + unseen_.size() + circuit_.variables().size();
}

// Greedy lanes raise terms of the weight, prolong the wait, and meet the fairness literals that a loop lacks.
std::vector<Wish> GuidedSimulation::wishes() {
  if (is_greedy_ == 0) return {};
  std::vector<Wish> wishes = {{waits(), is_greedy_}};
  const Lanes wants_all = random_.lanes();
  for (const int term : terms()) wishes.push_back({term, is_greedy_ & (wants_all | random_.quarter())});
  for (size_t at = 0; at < fairness().size(); ++at)
    wishes.push_back({fairness()[at], is_greedy_ & ~loops_.has_met(at) & random_.lanes()});
  return wishes;
}

Scores GuidedSimulation::weights() const {
  Scores weights;
  weights.fill(objective_.constant);
  for (size_t at = 0; at < terms().size(); ++at)
    for_each_lane(simulator_.value(terms()[at]), [&](int lane) { weights[lane] += objective_.factors[at]; });
  return weights;
}

// For a mean, the score is the credit: what the latest steps have gained over the best mean so far.
void GuidedSimulation::update_scores(const Scores& weights, Lanes moved) {
  const Lanes is_waiting = simulator_.value(waits());
  for_each_lane(moved, [&](int lane) {
    double& score = score_[lane];
    if (objective_.aim == Aim::kWait)
      score = has_lane(is_waiting, lane) ? score + weights[lane] : 0;
    else if (objective_.aim == Aim::kLoopMean && best_lasso_)
      score = std::max(0.0, score + weights[lane] - lasso_value_);
    else
      score = weights[lane];
    best_on_path_[lane] = std::max(best_on_path_[lane], score);
    if (score > best_in_rollout_[lane]) {
      best_in_rollout_[lane] = score;
      best_step_[lane] = rollout_.steps();
    }
  });
}

void GuidedSimulation::note_novelty(Lanes moved) {
  Lanes novel = 0;
  std::erase_if(unseen_, [&](int literal) {
    const Lanes lanes = simulator_.value(literal) & moved;
    novel |= lanes & -lanes;
    return lanes != 0;
  });
  for_each_lane(novel, [&](int lane) { novelties_.push_back({lane, rollout_.steps()}); });
}

void GuidedSimulation::note_loops(Lanes moved) {
  const int now = rollout_.steps();  // the step that is about to begin
  for_each_lane(loops_.closed(simulator_, moved), [&](int lane) {
    if (const double value = loop_value(lane); value > closing_value_) {
      closing_value_ = value;
      best_closing_ = Event{lane, now};
    }
  });
  const int since_script = now - static_cast<int>(script_.size());
  if (since_script == 0 || (since_script > 0 && std::has_single_bit<unsigned>(since_script)))
    loops_.save(simulator_);
}

double GuidedSimulation::loop_value(int lane) const {
  const LoopFinder::Weights& loop = loops_.weights(lane);
  switch (objective_.aim) {
    case Aim::kPeak:
      return best_on_path_[lane];
    case Aim::kWait:
      return has_lane(loops_.has_always_waited(), lane) ? INFINITY : best_on_path_[lane];
    case Aim::kLoopMean:
      return loop.sum / loop.count;
    case Aim::kLoopPeak:
      return loop.greatest;
    case Aim::kLoopTrough:
      return loop.least;
  }
  return -INFINITY;
}

void GuidedSimulation::end_rollout() {
  if (rollout_.steps() < length_) rollout_.log(simulator_, 0, score_);
  std::array<int, kLanes> lanes;
  std::iota(lanes.begin(), lanes.end(), 0);
  std::ranges::partial_sort(lanes, lanes.begin() + kKeptLanes, {}, [&](int lane) {
    return std::tuple(-best_in_rollout_[lane], rollout_.depth_at_start(lane) + best_step_[lane], lane);
  });
  for (const int lane : std::span(lanes).first(kKeptLanes)) keep_best_step(lane);
  for (const auto [lane, step] :
       std::span(novelties_).last(std::min<size_t>(novelties_.size(), kKeptNovelties)))
    archive_.add_novel(rollout_.cut(lane, step + 1));
  if (!best_closing_) return;
  lasso_value_ = closing_value_;
  best_lasso_ = rollout_.cut(best_closing_->lane, best_closing_->step);
  archive_.add_novel(best_lasso_);
  if (objective_.aim == Aim::kLoopMean) archive_.forget_scores();
}

// Keeps the state after the step, to go on from, and one at or shortly before it, to try other inputs in.
void GuidedSimulation::keep_best_step(int lane) {
  const double score = best_in_rollout_[lane];
  const int step = best_step_[lane];
  if (score == -INFINITY || !archive_.admits(score, rollout_.depth_at_start(lane) + step)) return;
  const int earlier = std::max(0, step + 1 - (1 << std::min(random_.geometric(), 16)));
  const Waypoint::Shared before = rollout_.cut(lane, earlier);
  // A lane that has not moved yet has no initial state to follow.
  const Waypoint::Shared after =
      before->depth == 0 ? rollout_.cut(lane, step + 1) : rollout_.cut(lane, step + 1, before, earlier);
  after->habit = rollout_.inputs(lane, step);
  archive_.add_scoring(score, before, random_);
  archive_.add_scoring(score, after, random_);
  if (score > path_score()) best_path_ = after;
}

Path GuidedSimulation::path_to(const Waypoint* end) const {
  if (end == nullptr) return {};
  const std::span<const int> variables = circuit_.variables();
  Path path = {{}, std::vector<Ints>(end->depth)};
  for (; end->parent; end = end->parent.get()) {
    checkpoint(100 + 2 * end->inputs.size());
    for (int step = 0; step < end->steps; ++step)
      path.steps[end->parent->depth + step] =
          true_ones(variables.subspan(circuit_.latches()), end->inputs, size_t{1} * step * circuit_.inputs());
  }
  path.initial = true_ones(variables.first(circuit_.latches()), end->state, 0);
  return path;
}

}  // namespace quaksmt::simulation
