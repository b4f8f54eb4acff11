#include "nested/obligations.hpp"

#include <cassert>
#include <stdexcept>

#include "core/checkpoint.hpp"
#include "core/sorted.hpp"

namespace quaksmt::nested {
namespace {

// After its fields, a state has these, then the obligations that are being drained, then the younger ones.
enum { kForbidden = kFields, kDraining, kFirstObligation };

constexpr Demand kOnlyToStop{0, kUnbounded};

}  // namespace

Obligations::Obligations(const Nest& nest, Owing owing, std::vector<Counter> counters,
                         std::vector<Demand> demands, std::optional<Demand> forbidden, bool keeps_letters)
    : LazyBuchi(keeps_letters),
      nest_(nest),
      owing_(owing),
      counters_(std::move(counters)),
      demands_(std::move(demands)),
      forbidden_(forbidden),
      stopping_(nest) {
  const auto fits = [&](const Demand& demand) {
    return 0 <= demand.counter && demand.counter < counters_.size() &&
           counters_[demand.counter].low < in_range(demand.start);
  };
  if (demands_.empty() || !std::ranges::all_of(demands_, fits) || (forbidden_ && !fits(*forbidden_)))
    throw std::invalid_argument("a demand is malformed");
  restrict_steps();
  const auto can_owe = [&](int step) {
    if (!allowed_[step] || nest_.steps()[step].child == 0) return false;
    return std::ranges::any_of(demands_,
                               [&](const Demand& demand) { return called(step, demand) != kFailed; });
  };
  int step = 0;
  while (step < allowed_.size() && !can_owe(step)) ++step;
  if (step == allowed_.size()) allowed_.clear();
  add_state({owing_ == Owing::kAll ? kCall : kBefore, 0, kFailed, 0}, 0);
}

// A step whose call cannot do what it must is of no use. Without it, other calls may be unable in turn.
void Obligations::restrict_steps() {
  constexpr int kRounds = 8;
  const bool is_recurring = owing_ == Owing::kAlmostAll || owing_ == Owing::kInfinitelyMany;
  const bool all_owe = owing_ == Owing::kAll || owing_ == Owing::kAlmostAll;
  allowed_ = nest_.fair_steps(nest_.useful_steps(), is_recurring);
  for (int round = 1;; ++round) {
    needs_.clear();
    for (const Counter& counter : counters_) needs_.emplace_back(nest_, counter, allowed_);
    if (round == kRounds) return;
    StepSet able = allowed_;
    for (int step = 0; step < able.size(); ++step) {
      if (!able[step] || nest_.steps()[step].child == 0) continue;
      const auto can_meet = [&](const Demand& demand) {
        scratch_.runs.clear();
        return follow(demand.counter, {nest_.entry(step), demand.start}, step, scratch_) ||
               !scratch_.runs.empty();
      };
      able[step] = all_owe ? std::ranges::any_of(demands_, can_meet) : can_meet(kOnlyToStop);
    }
    if (able == allowed_) return;
    allowed_ = nest_.fair_steps(able, is_recurring);
  }
}

void Obligations::expand(const State& state) {
  if (allowed_.empty()) return;  // no call can meet a demand
  const Stage stage = Stage(state[kStage]);
  Open open;
  for (const Edge& edge : nest_.steps_from(state[kParent])) {
    const int step = edge.label;
    const bool is_possible = stage == kBefore ? nest_.useful_steps()[step] : allowed_[step];
    if (!is_possible || !advance(state, step, open)) continue;
    if (nest_.steps()[step].child == 0) {
      finish(stage, step, false, kMet, 0, open);
      continue;
    }
    const bool must_owe = stage != kBefore && (owing_ == Owing::kAll || owing_ == Owing::kAlmostAll);
    const bool may_owe = stage == kBefore || (stage == kCall && owing_ == Owing::kInfinitelyMany);
    if (must_owe || (may_owe && allowed_[step])) add_owing_call(stage == kBefore ? kCall : stage, step, open);
    if (!must_owe) finish(stage, step, owing_ == Owing::kOne, called(step, kOnlyToStop), 0, open);
  }
}

// Lets the open calls read a step. Returns whether all can.
bool Obligations::advance(const State& state, int step, Open& open) {
  open.draining.clear();
  open.younger.clear();
  open.forbidden = state[kForbidden] == kFailed ? kFailed : after(state[kForbidden], step);
  for (int place = kFirstObligation; place < state.size(); ++place) {
    const int next = after(state[place], step);
    if (next == kFailed) return false;
    if (next != kMet)
      insert(next, place < kFirstObligation + state[kDraining] ? open.draining : open.younger);
  }
  return open.forbidden != kMet;
}

void Obligations::add_owing_call(Stage stage, int step, Open open) {
  if (forbidden_) {
    const int runs = called(step, *forbidden_);
    if (runs == kMet) return;
    open.forbidden = united(open.forbidden, runs);
  }
  for (int place = 0; place < demands_.size(); ++place)
    finish(stage, step, true, called(step, demands_[place]), place, open);
}

// Adds the move on which `call` joins the open calls.
void Obligations::finish(Stage stage, int step, bool counts, int call, Sum weight, Open open) {
  if (call == kFailed) return;
  if (call != kMet) insert(call, open.younger);
  const Step& taken = nest_.steps()[step];
  Stage next = stage_after(stage, taken, counts);
  if (next == kDrain && stage != kDrain) open.draining.swap(open.younger);
  assert(next == kDrain || open.draining.empty());
  std::erase_if(open.younger, [&](int younger) {
    return std::ranges::any_of(open.draining, [&](int older) { return implies(older, younger); });
  });
  const bool accepts = next == kDrain && open.draining.empty();
  State target{accepts ? kCall : next, taken.target, open.forbidden, int(open.draining.size())};
  int64_t distance = 0;
  for (Ints* obligations : {&open.draining, &open.younger}) {
    std::ranges::sort(*obligations);
    target.insert(target.end(), obligations->begin(), obligations->end());
    for (int obligation : *obligations) distance += distance_[obligation];
  }
  add_move(step, (accepts ? kAccepting : 0) | (taken.child != 0 ? kCalls : 0), weight, target, distance);
}

int Obligations::after(int obligation, int step) {
  scratch_.counter = obligations_[obligation].counter;
  scratch_.runs.clear();
  for (const Run& run : obligations_[obligation].runs)
    if (follow(scratch_.counter, run, step, scratch_)) return kMet;
  return numbered(scratch_);
}

int Obligations::called(int step, Demand demand) {
  scratch_.counter = demand.counter;
  scratch_.runs.clear();
  return follow(demand.counter, {nest_.entry(step), demand.start}, step, scratch_) ? kMet
                                                                                   : numbered(scratch_);
}

// Adds the successors of `run` that can still meet the goal. Returns whether one meets it now.
bool Obligations::follow(int counter, const Run& run, int step, Obligation& next) const {
  checkpoint(50);
  const Counter& rule = counters_[counter];
  const bool is_at_top = nest_.is_twin(run.node) || run.count >= rule.high;
  for (const Edge& edge : nest_.product().out(run.node, step)) {
    const Sum count = is_at_top ? rule.high : rule.after(run.count, edge.rank);
    if (nest_.can_stop(edge.target) && count >= rule.goal) return true;
    if (count < rule.high) {
      if (needs_[counter].is_within_reach(edge.target, count)) next.runs.push_back({edge.target, count});
    } else if (stopping_.is_within_reach(nest_.twin(edge.target), 0)) {
      next.runs.push_back({nest_.twin(edge.target), 0});
    }
  }
  return false;
}

// The number of an obligation, without the runs that another of its runs outdoes.
int Obligations::numbered(Obligation& obligation) {
  std::vector<Run>& runs = obligation.runs;
  if (runs.empty()) return kFailed;
  if (runs.size() > 1) {
    std::ranges::sort(runs, std::greater<>());
    drop_repeats(runs, [](const Run& run) { return run.node; });
    std::ranges::reverse(runs);
    std::erase_if(runs, [&, all = runs](const Run& run) {
      return !nest_.is_twin(run.node) && std::ranges::binary_search(all, Run{nest_.twin(run.node), 0});
    });
  }
  if (std::ranges::all_of(runs, [&](const Run& run) { return nest_.is_twin(run.node); }))
    obligation.counter = 0;
  const auto [number, is_new] = obligations_.add(obligation);
  if (is_new) {
    int nearest = INT32_MAX;
    for (const auto& [node, count] : runs)
      nearest =
          std::min(nearest, (nest_.is_twin(node) ? stopping_ : needs_[obligation.counter]).distance(node));
    distance_.push_back(nearest);
  }
  return number;
}

// The forbidden runs of both, where kFailed stands for none.
int Obligations::united(int first, int second) {
  scratch_.counter = forbidden_->counter;
  scratch_.runs.clear();
  for (int part : {first, second})
    if (part != kFailed) std::ranges::copy(obligations_[part].runs, std::back_inserter(scratch_.runs));
  return numbered(scratch_);
}

// Is `weaker` met, on every word, no later than `stronger` is?
bool Obligations::implies(int stronger, int weaker) const {
  const Obligation &strong = obligations_[stronger], &weak = obligations_[weaker];
  return std::ranges::all_of(strong.runs, [&](const Run& run) {
    return std::ranges::any_of(weak.runs, [&](const Run& other) {
      return other.node == nest_.twin(run.node) ||
             (other.node == run.node && other.count >= run.count && weak.counter <= strong.counter);
    });
  });
}

void Obligations::insert(int obligation, Ints& into) const {
  checkpoint(10 * into.size());
  if (std::ranges::any_of(into, [&](int other) { return implies(other, obligation); })) return;
  std::erase_if(into, [&](int other) { return implies(obligation, other); });
  into.push_back(obligation);
}

}  // namespace quaksmt::nested
