#include "systems/state_space.hpp"

#include "core/checkpoint.hpp"
#include "core/sorted.hpp"

namespace quaksmt::systems {
namespace {

// Calls `visit(step, k)` for each of the sorted steps, where it is the k-th with its observation.
void for_each_numbered(const auto& steps, const auto& visit) {
  for (size_t at = 0, k = 0; at < steps.size(); ++at) {
    k = at > 0 && steps[at - 1].observation == steps[at].observation ? k + 1 : 0;
    visit(steps[at], int(k));
  }
}

}  // namespace

StateSpace::StateSpace(std::shared_ptr<Stepper> stepper, std::vector<Box> boxes, bool keeps_steps,
                       Worth worth)
    : stepper_(std::move(stepper)),
      boxes_(std::move(boxes)),
      keeps_steps_(keeps_steps),
      worth_(std::move(worth)),
      states_(stepper_->layout.words()) {
  for (const Box& box : boxes_) {
    if (box.size() != stepper_->layout.variables()) throw std::invalid_argument("a box lacks a variable");
    for (int at = 0; at < box.size(); ++at)
      if (const auto [low, high] = box[at];
          low > high || low < stepper_->layout[at].low || high > stepper_->layout[at].high)
        throw std::invalid_argument("a box is out of range");
  }
}

// Takes the next state of the boxes, as an odometer counts them. Returns false if none is left.
bool StateSpace::add_initial_state() {
  if (box_ == boxes_.size()) return false;
  const Box& box = boxes_[box_];
  if (corner_.empty())
    for (const Range& range : box) corner_.push_back(range.first);
  std::vector<Word> state(states_.width());
  for (int at = 0; at < box.size(); ++at) stepper_->layout.put(at, corner_[at], state.data());
  const int number = states_.add(state.data());
  initial_.push_back(number);
  if (number == parent_.size()) {
    parent_.push_back(kNone);
    if (worth_) waiting_.emplace(INT64_MAX, number);
  }
  size_t turning = 0;
  for (; turning < box.size() && corner_[turning]++ == box[turning].second; ++turning)
    corner_[turning] = box[turning].first;
  if (turning == box.size()) ++box_, corner_.clear();
  return true;
}

int StateSpace::take_next() {
  if (!worth_) return expanded_++;
  ++expanded_;
  const int state = waiting_.top().second;
  waiting_.pop();
  return state;
}

Outcome StateSpace::list(int64_t steps, Meter& meter) {
  if (faulty_ != kNone) return Outcome::refuted({});
  while (steps_ < steps && !is_whole()) {
    // The initial states may be too many to list first.
    while (initial_.size() <= steps_ + expanded_ && add_initial_state()) meter.spend(100);
    if (expanded_ == states() && add_initial_state()) continue;
    if (expanded_ == states()) break;
    const int source = take_next();
    found_.clear();
    const Expansion expansion = stepper_->expand(states_[source], found_);
    if (expansion == Expansion::kTooMany) return Outcome::gave_up();
    if (expansion == Expansion::kFault) return faulty_ = source, Outcome::refuted({});
    absorb(source);
    meter.hold(states());
    const int64_t work = found_.work + 40 * found_.size();
    work_ += work;
    least_total_work_.store(double(work_) / expanded_ * states() / 1000, std::memory_order_relaxed);
    meter.spend(work);
  }
  return Outcome::proved();
}

void StateSpace::absorb(int source) {
  const Rows& observations = stepper_->observations;
  while (most_.size() < observations.size()) {
    const Word* row = observations[most_.size()];
    if (worth_) worths_.push_back(worth_({row, row + observations.width()}));
    most_.push_back(0);
    first_.push_back({kNone, kNone});
  }
  const auto target = [&](int step) { return &found_.targets[size_t(step) * states_.width()]; };
  hashes_.clear();
  for (int step = 0; step < found_.size(); ++step)
    states_.prefetch(hashes_.emplace_back(states_.hash(target(step))));
  sorted_.clear();
  for (int step = 0; step < found_.size(); ++step) {
    const int observation = found_.observations[step], state = states_.add(target(step), hashes_[step]);
    if (state == parent_.size()) {
      parent_.push_back(source);
      if (worth_) waiting_.emplace(worths_[observation], state);
    }
    if (first_[observation].first == kNone) first_[observation] = {source, state};
    if (keeps_steps_) sorted_.push_back({observation, state});
  }
  steps_ += found_.size();
  if (!keeps_steps_) return;
  std::ranges::sort(sorted_);
  drop_repeats(sorted_);
  if (kept_.size() + sorted_.size() >= INT32_MAX / 2) throw std::bad_alloc();
  for_each_numbered(
      sorted_, [&](Step step, int k) { most_[step.observation] = std::max(most_[step.observation], k + 1); });
  out_.resize(states());
  out_[source] = {int(kept_.size()), int(kept_.size() + sorted_.size())};
  kept_.insert(kept_.end(), sorted_.begin(), sorted_.end());
}

std::span<const StateSpace::Step> StateSpace::out(int state) const {
  if (state >= out_.size()) return {};
  return {kept_.data() + out_[state].first, kept_.data() + out_[state].second};
}

std::vector<StateSpace::Step> StateSpace::initial_steps() const {
  std::vector<Step> steps;
  for (const int state : initial_) steps.insert(steps.end(), out(state).begin(), out(state).end());
  std::ranges::sort(steps);
  drop_repeats(steps);
  return steps;
}

// By observation, and last the number of labels.
Ints StateSpace::first_labels(std::span<const Step> initial) const {
  Ints most = most_, first{0};
  for_each_numbered(
      initial, [&](Step step, int k) { most[step.observation] = std::max(most[step.observation], k + 1); });
  for (const int count : most) first.push_back(first.back() + count);
  return first;
}

Ints StateSpace::labels() const {
  const Ints first = first_labels(initial_steps());
  Ints observations;
  for (int at = 0; at + 1 < first.size(); ++at) observations.resize(first[at + 1], at);
  return observations;
}

Graph StateSpace::graph(const Ints& ranks, const Ints& marks, Acceptance::Shared acceptance) const {
  if (ranks.size() < most_.size() || marks.size() < most_.size())
    throw std::invalid_argument("an observation has no rank");
  const std::vector<Step> initial = initial_steps();
  const Ints first = first_labels(initial);
  const int shift = initial_.size() != 1;
  Edges edges;
  edges.reserve(kept_.size() + shift * initial.size());
  const auto add = [&](int source, std::span<const Step> steps) {
    checkpoint(10 + 10 * steps.size());
    for_each_numbered(steps, [&](Step step, int k) {
      const auto [observation, target] = step;
      if (marks[observation] >= 0)
        edges.push_back(
            {first[observation] + k, ranks[observation], source, target + shift, marks[observation]});
    });
  };
  if (shift) add(0, initial);
  for (int state = 0; state < states(); ++state) add(state + shift, out(state));
  return {states() + shift, first.back(), std::move(edges), std::move(acceptance)};
}

Described StateSpace::end_in(int state) const {
  Values values(stepper_->layout.variables());
  stepper_->layout.unpack(states_[state], values.data());
  return {std::move(values), {}};
}

// A negative `observation` stands for any.
Described StateSpace::described(int source, int observation, int target) {
  found_.clear();
  stepper_->expand(states_[source], found_);
  checkpoint(found_.work);
  for (int step = 0; step < found_.size(); ++step)
    if ((observation < 0 || found_.observations[step] == observation) &&
        states_.equals(target, &found_.targets[size_t(step) * states_.width()]))
      return {end_in(source).source, stepper_->explained(found_.choices[step])};
  throw std::invalid_argument("a step cannot be found again");
}

std::vector<Described> StateSpace::follow(const Ints& labels) {
  if (labels.empty()) throw std::invalid_argument("the path is empty");
  const std::vector<Step> initial = initial_steps();
  const Ints first = first_labels(initial);
  std::vector<Described> path;
  int state = kNone;
  for (const int label : labels) {
    std::optional<Step> taken;
    for_each_numbered(state == kNone ? std::span(initial) : out(state), [&](Step step, int k) {
      if (first[step.observation] + k == label) taken = step;
    });
    if (!taken) throw std::invalid_argument("the graph has no such path");
    if (state == kNone)
      state = *std::ranges::find_if(
          initial_, [&](int start) { return std::ranges::binary_search(out(start), *taken); });
    path.push_back(described(state, taken->observation, taken->target));
    state = taken->target;
  }
  path.push_back(end_in(state));
  return path;
}

std::vector<Described> StateSpace::way_to(int state) {
  std::vector<Described> path;
  for (; parent_[state] != kNone; state = parent_[state])
    path.push_back(described(parent_[state], kNone, state));
  std::ranges::reverse(path);
  return path;
}

std::vector<Described> StateSpace::path_to(int observation) {
  const auto [source, target] = first_.at(observation);
  if (source == kNone) throw std::invalid_argument("no step has this observation");
  std::vector<Described> path = way_to(source);
  path.push_back(described(source, observation, target));
  path.push_back(end_in(target));
  return path;
}

std::vector<Described> StateSpace::path_to_fault() {
  if (faulty_ == kNone) throw std::invalid_argument("there is no fault");
  std::vector<Described> path = way_to(faulty_);
  path.push_back(end_in(faulty_));
  return path;
}

}  // namespace quaksmt::systems
