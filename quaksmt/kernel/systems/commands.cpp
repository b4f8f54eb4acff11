#include "systems/commands.hpp"

#include "core/checkpoint.hpp"

namespace quaksmt::systems {
namespace {

constexpr int kNone = -1, kMostGuesses = 4;
constexpr size_t kMostTargetWords = 1 << 24;

void require(bool is_valid) {
  if (!is_valid) throw std::invalid_argument("the system is malformed");
}

int widest_observation(const Machine& machine, const std::vector<Observer>& observers) {
  size_t widest = 0;
  for (const Observer& observer : observers)
    widest = std::max(widest, machine.results(observer.terms).size());
  return 1 + widest;
}

}  // namespace

ActionStepper::ActionStepper(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring)
    : Stepper(Layout(ranges), widest_observation(machine, monitoring.observers)),
      machine_(std::move(machine)),
      observers_(std::move(monitoring.observers)),
      first_guess_(layout.variables() - std::clamp(monitoring.guesses, 0, kMostGuesses)),
      row_(observations.width()) {
  require(machine_.variables() == layout.variables());
  require(first_guess_ >= 0 && layout.variables() - first_guess_ == monitoring.guesses);
  for (int guess = first_guess_; guess < layout.variables(); ++guess) require(ranges[guess] == Range(0, 1));
  for (const auto [is_allowed, terms, registers] : observers_) {
    require(is_allowed == kNoRoutine || machine_.results(is_allowed).size() == 1);
    require(registers == kNoRoutine || machine_.results(registers).size() <= first_guess_);
  }
  require_action(kDeadlock);
}

Expansion ActionStepper::expand(const Word* state, Steps& steps) {
  layout.unpack(state, machine_.registers());
  steps.work += 20 + layout.variables();
  observer_ = kNone;
  has_step_ = false;
  if (!list(state, steps))
    return steps.targets.size() > kMostTargetWords ? Expansion::kTooMany : Expansion::kFault;
  if (has_step_) return Expansion::kDone;
  const int before = steps.size();
  steps.targets.insert(steps.targets.end(), state, state + layout.words());
  if (!finish(kDeadlock, 1, steps)) return Expansion::kFault;
  has_met_deadlock |= steps.size() > before;
  return Expansion::kDone;
}

bool ActionStepper::finish(int action, int count, Steps& steps) {
  assert(count > 0);
  has_step_ = true;
  const auto [is_allowed, terms, registers] = observers_[action];
  if (is_allowed != kNoRoutine) {
    if (!machine_.run(is_allowed, steps.work)) return false;
    if (!machine_.result(is_allowed)) {
      steps.targets.resize(steps.targets.size() - size_t(count) * layout.words());
      return true;
    }
  }
  if (terms != observer_) {
    if (!machine_.run(observer_ = terms, steps.work)) return false;
    std::ranges::fill(row_, 0);
    row_[0] = observer_;
    for (size_t at = 0; at < machine_.results(observer_).size(); ++at)
      row_[1 + at] = machine_.result(observer_, at);
    observation_ = observations.add(row_.data());
  }
  if (registers != kNoRoutine && !update_registers(registers, count, steps)) return false;
  for (int variable = first_guess_; variable < layout.variables(); ++variable, count *= 2)
    guess(variable, count, steps);
  for (; count > 0; --count) steps.observations.push_back(observation_), steps.choices.push_back(action);
  return true;
}

bool ActionStepper::update_registers(int routine, int count, Steps& steps) {
  if (!machine_.run(routine, steps.work)) return false;
  const int words = layout.words(), registers = machine_.results(routine).size();
  Word* const targets = &steps.targets[steps.targets.size() - size_t(count) * words];
  for (int at = 0; at < registers; ++at) {
    const int variable = first_guess_ - registers + at;
    const int64_t value = machine_.result(routine, at);
    if (value < layout[variable].low || value > layout[variable].high) return false;
    for (int step = 0; step < count; ++step) layout.replace(variable, value, targets + size_t(step) * words);
  }
  steps.work += 2 * count * registers;
  return true;
}

// Doubles the latest `count` targets, so that each is there with both values of the bit.
void ActionStepper::guess(int variable, int count, Steps& steps) const {
  const size_t words = layout.words(), size = count * words, first = steps.targets.size() - size;
  steps.targets.resize(first + 2 * size);
  std::copy_n(&steps.targets[first], size, &steps.targets[first + size]);
  for (int step = 0; step < 2 * count; ++step)
    layout.replace(variable, step >= count, &steps.targets[first + step * words]);
}

Commands::Commands(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring,
                   std::vector<Rule> rules)
    : ActionStepper(ranges, std::move(machine), std::move(monitoring)), rules_(std::move(rules)) {
  for (int rule = 0; rule < rules_.size(); ++rule) {
    require_action(rules_[rule].action);
    for (int party = 0; party < rules_[rule].parties.size(); ++party)
      for (const Command& command : rules_[rule].parties[party]) commands_.push_back({&command, rule, party});
  }
  all_.resize(commands_.size() / 64 + 1);
  for (size_t at = 0; at < commands_.size(); ++at) all_[at / 64] |= Word{1} << at % 64;
  Ints filter_of(layout.variables(), kNone);
  for (int at = 0; at < commands_.size(); ++at) {
    validate(*commands_[at].command);
    for (const IntPair& test : commands_[at].command->tests) add_test(at, test, filter_of);
  }
}

void Commands::validate(const Command& command) const {
  const auto is_condition = [&](int routine) {
    return routine == kNoRoutine || machine_.results(routine).size() == 1;
  };
  const auto is_variable = [&](int variable) { return unsigned(variable) < layout.variables(); };
  require(is_condition(command.guard));
  for (const auto [variable, routine] : command.tests) {
    require(is_variable(variable) && machine_.results(routine).size() == 1);
    require(layout[variable].high - layout[variable].low < kWidestTested);
  }
  for (auto [is_possible, values, variables] : command.branches) {
    require(is_condition(is_possible) && machine_.results(values).size() == variables.size());
    std::ranges::sort(variables);
    require(std::ranges::all_of(variables, is_variable) &&
            std::ranges::adjacent_find(variables) == variables.end());
  }
}

void Commands::add_test(int command, IntPair test, Ints& filter_of) {
  const auto [variable, routine] = test;
  const int64_t low = layout[variable].low, count = layout[variable].high - low + 1;
  if (filter_of[variable] == kNone) {
    filter_of[variable] = filters_.size();
    filters_.push_back({variable, std::vector<Word>(count * all_.size(), ~Word{0})});
  }
  int64_t work = 0;
  for (int64_t offset = 0; offset < count; ++offset) {
    machine_.registers()[variable] = low + offset;
    require(machine_.run(routine, work));
    if (!machine_.result(routine))
      filters_[filter_of[variable]].rows[offset * all_.size() + command / 64] &= ~(Word{1} << command % 64);
  }
  checkpoint(work);
}

bool Commands::find_enabled(Steps& steps) {
  const size_t words = all_.size();
  std::ranges::copy(all_, (candidates_.resize(words), candidates_.begin()));
  for (const auto& [variable, rows] : filters_) {
    const Word* row = &rows[(machine_.registers()[variable] - layout[variable].low) * words];
    for (size_t word = 0; word < words; ++word) candidates_[word] &= row[word];
  }
  steps.work += filters_.size() * (2 + words / 2);
  enabled_.clear();
  for (size_t word = 0; word < words; ++word) {
    for (Word bits = candidates_[word]; bits; bits &= bits - 1) {
      const int at = 64 * word + std::countr_zero(bits), guard = commands_[at].command->guard;
      if (guard != kNoRoutine && !machine_.run(guard, steps.work)) return false;
      if (guard == kNoRoutine || machine_.result(guard)) enabled_.push_back(at);
    }
  }
  steps.work += 3 * enabled_.size();
  return true;
}

bool Commands::list(const Word* state, Steps& steps) {
  if (!find_enabled(steps)) return false;
  for (auto first = enabled_.begin(), end = first; first != enabled_.end(); first = end) {
    const int rule = commands_[*first].rule;
    size_t parties = 0;
    for (; end != enabled_.end() && commands_[*end].rule == rule; ++end)
      parties += end == first || commands_[*end].party != commands_[end[-1]].party;
    if (parties < rules_[rule].parties.size()) continue;
    effects_.clear();
    first_effect_.clear();
    for (auto at = first; at != end; ++at) {
      if (commands_[*at].party == first_effect_.size()) first_effect_.push_back(effects_.size());
      if (!add_effects(*commands_[*at].command, steps)) return false;
    }
    first_effect_.push_back(effects_.size());
    if (!combine(state, rules_[rule].action, steps)) return false;
  }
  return true;
}

bool Commands::add_effects(const Command& command, Steps& steps) {
  const int words = layout.words();
  for (const auto& [is_possible, values, variables] : command.branches) {
    if (is_possible != kNoRoutine && !machine_.run(is_possible, steps.work)) return false;
    if (is_possible != kNoRoutine && !machine_.result(is_possible)) continue;
    if (!machine_.run(values, steps.work)) return false;
    for (int word = 0; word < 2 * words; ++word) effects_.push_back(0);
    Word* const mask = &effects_[effects_.size() - 2 * words];
    for (int at = 0; at < variables.size(); ++at) {
      const Layout::Field& field = layout[variables[at]];
      const int64_t value = machine_.result(values, at);
      if (value < field.low || value > field.high) return false;
      mask[field.word] |= field.mask;
      layout.put(variables[at], value, mask + words);
    }
  }
  return true;
}

// Each way to choose one effect of each party, as an odometer counts them.
bool Commands::combine(const Word* state, int action, Steps& steps) {
  const int words = layout.words(), parties = first_effect_.size() - 1;
  if (std::ranges::adjacent_find(first_effect_) != first_effect_.end()) return true;
  chosen_.assign(first_effect_.begin(), first_effect_.end() - 1);
  int count = 0;
  for (int turning = 0; turning < parties; ++count) {
    for (int word = 0; word < words; ++word) {
      Word written = 0, bits = 0;
      for (const int effect : chosen_) {
        if (written & effects_[effect + word]) return false;
        written |= effects_[effect + word];
        bits |= effects_[effect + words + word];
      }
      steps.targets.push_back((state[word] & ~written) | bits);
    }
    if (steps.targets.size() > kMostTargetWords) return false;
    for (turning = 0; turning < parties && (chosen_[turning] += 2 * words) == first_effect_[turning + 1];
         ++turning)
      chosen_[turning] = first_effect_[turning];
  }
  steps.work += count * (20 + 2 * words * parties);
  return finish(action, count, steps);
}

Transitions::Transitions(const std::vector<Range>& ranges, Machine machine, Monitoring monitoring,
                         const Ints& sources, const Ints& actions, const Ints& targets)
    : ActionStepper(ranges, std::move(machine), std::move(monitoring)) {
  const auto is_state = [&](int state) { return ranges.at(0).first <= state && state <= ranges[0].second; };
  require(actions.size() == sources.size() && targets.size() == sources.size());
  for (size_t at = 0; at < sources.size(); ++at) {
    require_action(actions[at]);
    require(is_state(sources[at]) && is_state(targets[at]));
    transitions_.push_back({sources[at], actions[at], targets[at]});
  }
  // The header may promise far more states than occur, so nothing is stored for each.
  std::ranges::stable_sort(transitions_, {}, &Transition::source);
}

bool Transitions::list(const Word* state, Steps& steps) {
  if (transitions_.empty()) return true;
  const int64_t source = machine_.registers()[0];
  auto at = std::ranges::lower_bound(transitions_, source, {}, &Transition::source);
  for (; at != transitions_.end() && at->source == source; ++at) {
    steps.targets.insert(steps.targets.end(), state, state + layout.words());
    layout.replace(0, at->target, &steps.targets[steps.targets.size() - layout.words()]);
    if (!finish(at->action, 1, steps)) return false;
  }
  return true;
}

}  // namespace quaksmt::systems
