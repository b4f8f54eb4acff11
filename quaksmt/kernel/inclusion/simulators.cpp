#include "inclusion/simulators.hpp"

#include <bit>
#include <deque>

#include "inclusion/tuning.hpp"
#include "labels/truth_tables.hpp"

namespace quaksmt {
namespace {

// States of the bigger automaton.
class BiggerStates {
 public:
  explicit BiggerStates(int states) : words_(states / 64 + 1) {}

  bool has(int state) const { return words_[state / 64] >> state % 64 & 1; }
  void add(int state) { words_[state / 64] |= uint64_t{1} << state % 64; }
  void remove(int state) { words_[state / 64] &= ~(uint64_t{1} << state % 64); }
  void clear() { std::ranges::fill(words_, 0); }
  int words() const { return words_.size(); }
  bool operator==(const BiggerStates&) const = default;

  void add(const BiggerStates& other) {
    for (int at = 0; at < words(); ++at) words_[at] |= other.words_[at];
  }
  // Those that are in `among` too, and not in `except`.
  void add(const BiggerStates& other, const BiggerStates& among, const BiggerStates& except) {
    for (int at = 0; at < words(); ++at)
      words_[at] |= other.words_[at] & among.words_[at] & ~except.words_[at];
  }
  void for_each(const auto& visit) const {
    for (int at = 0; at < words(); ++at)
      for (uint64_t bits = words_[at]; bits != 0; bits &= bits - 1) visit(at * 64 + std::countr_zero(bits));
  }

 private:
  std::vector<uint64_t> words_;
};

using Pairs = std::vector<BiggerStates>;  // by state of the smaller automaton

class FixedPoint {
 public:
  FixedPoint(const Comparison& comparison, Meter& meter)
      : smaller_(comparison.smaller),
        bigger_(comparison.bigger.graph),
        into_(smaller_.graph.reversed()),
        tables_(comparison.diagram, std::max(into_.labels(), bigger_.labels())),
        meter_(meter),
        none_(bigger_.states()),
        all_(none_),
        before_(bigger_.states(), none_),
        is_waiting_(into_.states()) {
    for (int bigger_state = 0; bigger_state < bigger_.states(); ++bigger_state) all_.add(bigger_state);
    for (const Edge& reply : bigger_.edges()) before_[reply.target].add(reply.source);
    x_ = z_ = Pairs(into_.states(), all_);
    y_ = doubted_ = Pairs(into_.states(), none_);
  }

  Pairs solve() && {
    const Groups<int> members = smaller_.parts.members();
    for (int part = 0; part < smaller_.parts.count; ++part) {
      solve(members[part]);
      for (const int state : members[part]) {
        const auto enters = [&](const Edge& move) { return !smaller_.parts.inside(move); };
        narrow(state, all_, z_[state], z_[state], enters);
      }
      meter_.hold(part);
    }
    return std::move(z_);
  }

 private:
  // On entry X has the pairs that answer every move out of the component.
  void solve(std::span<const int> states) {
    for (const int state : states) doubt(state, all_);
    do {
      // First without a look at the marks, which is cheap and takes out most.
      for (const int state : states) y_[state].clear();
      propagate(x_, [&](const Edge& move) { return smaller_.parts.inside(move); });
      for (const int state : states) z_[state] = x_[state];
      if (!smaller_.can_loop_at(states[0])) return;
      while (grow_y(states)) {
      }
    } while (shrink_z(states));
  }

  // One round of the least fixed point. It ends with X = Y.
  bool grow_y(std::span<const int> states) {
    for (const int state : states) x_[state] = z_[state];
    for (const int state : states)
      narrow(state, all_, z_[state], y_[state],
             [&](const Edge& move) { return smaller_.parts.inside(move) && move.rank; });
    propagate(z_, [&](const Edge& move) { return smaller_.parts.inside(move) && !move.rank; });
    bool has_grown = false;
    for (const int state : states) has_grown |= std::exchange(y_[state], x_[state]) != x_[state];
    return has_grown;
  }

  // Is X less than Z? Then the pairs that relied on the difference are doubted.
  bool shrink_z(std::span<const int> states) {
    for (const int state : states) {
      BiggerStates lost = none_;
      lost.add(z_[state], all_, x_[state]);
      lost.for_each([&](int bigger_state) { doubt(state, before_[bigger_state]); });
    }
    return !waiting_.empty();
  }

  // The replies from these states may no longer do for the moves into `state`.
  void doubt(int state, const BiggerStates& bigger_states) {
    doubted_[state].add(bigger_states);
    if (!is_waiting_[state]) waiting_.push_back(state);
    is_waiting_[state] = true;
  }

  // Until X answers all the moves that `count`.
  void propagate(const Pairs& after_mark, const auto& counts) {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const int state = waiting_.front();
      is_waiting_[state] = false;
      narrow(state, std::exchange(doubted_[state], none_), after_mark[state], x_[state], counts);
    }
  }

  // Takes those pairs out of X, with one of the `bigger_states`, that have no reply to a move into `state`
  // that `counts`. A reply must lead into `after_any`, or be marked and lead into `after_mark`.
  void narrow(int state, const BiggerStates& bigger_states, const BiggerStates& after_mark,
              const BiggerStates& after_any, const auto& counts) {
    BiggerStates asked = none_;
    moves_.clear();
    for (const Edge& move : into_.out(state)) {
      if (!counts(move)) continue;
      moves_.push_back(move);
      asked.add(x_[move.target], bigger_states, y_[move.target]);
    }
    meter_.spend(60 + (5 + asked.words()) * into_.out(state).size());
    TruthTables::Table answered = tables_.empty();
    asked.for_each([&](int bigger_state) {
      std::ranges::fill(answered, 0);
      for (const Edge& reply : bigger_.out(bigger_state))
        if ((reply.rank ? after_mark : after_any).has(reply.target)) tables_.add(answered, reply.label);
      for (const Edge& move : moves_) {
        const int source = move.target;
        if (!x_[source].has(bigger_state) || tables_.covers(answered, move.label)) continue;
        x_[source].remove(bigger_state);
        if (smaller_.parts.inside(move)) doubt(source, before_[bigger_state]);
      }
      // A third of the true cost, so that this polynomial search gets ahead of its exponential competitors.
      meter_.spend(20 + bigger_.out(bigger_state).size() + moves_.size());
    });
  }

  const Buchi& smaller_;
  const Graph& bigger_;
  const Graph into_;  // the smaller automaton, backwards
  const TruthTables tables_;
  Meter& meter_;
  const BiggerStates none_;
  BiggerStates all_;
  std::vector<BiggerStates> before_;  // by state: the sources of the edges into it

  Pairs x_, y_, z_, doubted_;
  std::deque<int> waiting_;
  std::vector<bool> is_waiting_;
  Edges moves_;
};

}  // namespace

bool has_few_pairs(const Comparison& comparison) {
  const Graph &smaller = comparison.smaller.graph, &bigger = comparison.bigger.graph;
  return TruthTables::suit(comparison.diagram, std::max(smaller.labels(), bigger.labels())) &&
         (int64_t{smaller.states()} + bigger.states()) * bigger.states() <= kMaxTableBits;
}

std::vector<Ints> simulators(const Comparison& comparison, Meter& meter) {
  std::vector<Ints> found;
  for (const BiggerStates& bigger_states : FixedPoint(comparison, meter).solve())
    bigger_states.for_each([&own = found.emplace_back()](int bigger_state) { own.push_back(bigger_state); });
  return found;
}

}  // namespace quaksmt
