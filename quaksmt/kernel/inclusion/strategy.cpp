#include "inclusion/strategy.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <tuple>

namespace quaksmt {
namespace {

constexpr int64_t kLimit = int64_t{1} << 60;

}  // namespace

void CreditRules::validate(const Graph& smaller_graph, const Graph& bigger_graph) const {
  const auto fits = [&](int64_t number) { return -kLimit / q <= number && number <= kLimit / q; };
  const auto is_weighed = [&](const Graph& graph, const std::vector<int64_t>& weights) {
    return !weights.empty() && std::ranges::all_of(weights, fits) &&
           std::ranges::all_of(graph.edges(), [&](const Edge& edge) { return edge.rank < weights.size(); });
  };
  if (!(0 < p && p <= q && least <= start && start <= most && fits(least) && fits(most) &&
        is_weighed(smaller_graph, smaller) && is_weighed(bigger_graph, bigger)))
    throw std::invalid_argument("the rules are out of range");
}

int64_t CreditRules::before(int64_t need, const Edge& move, const Edge& reply) const {
  if (need > most) return most + 1;
  if (p != q) need = need * p / q + (need * p % q > 0);  // rounded up, against her
  return std::clamp(need + smaller[move.rank] - bigger[reply.rank], least, most + 1);
}

Strategy::Strategy(const Graph& smaller, const Graph& bigger, const CreditRules& rules, Guards& guards,
                   Meter& meter, Merit merit, std::vector<bool> safe)
    : smaller_(smaller),
      bigger_(bigger),
      rules_(rules),
      guards_(guards),
      meter_(meter),
      merit_(std::move(merit)),
      safe_(std::move(safe)) {
  assert(rules.least <= rules.start && rules.start <= rules.most);
  wake(number({0, 0}));
}

// Depth first: a wrong reply then shows before much has been built on it.
Status Strategy::advance(int64_t turns) {
  while (standing_[0].need <= rules_.start) {
    if (--turns < 0) return Status::kRunning;
    rest_unused();
    if (!doubted_.empty()) {
      const int challenge = doubted_.front();
      doubted_.pop_front();
      check(challenge);
    } else if (!to_wake_.empty()) {
      const int pair = to_wake_.back();
      to_wake_.pop_back();
      if (!standing_[pair].is_awake && standing_[pair].last_user != kNone) wake(pair);
    } else {
      if (!stands()) throw std::logic_error("a strategy does not stand");
      return Status::kProved;
    }
  }
  return Status::kGaveUp;
}

// What the proof rests on, checked apart from the bookkeeping that brought it about.
bool Strategy::stands() const {
  meter_.spend(5 * challenges_.size());
  return standing_[0].is_awake && std::ranges::all_of(challenges_, [&](const Challenge& challenge) {
           const int next = challenge.next_pair;
           if (!standing_[challenge.pair].is_awake || (challenge.is_spare && next == kNone)) return true;
           return next != kNone && standing_[next].is_awake && !is_lost(next) &&
                  rules_.before(standing_[next].need, *challenge.move, *challenge.reply) <=
                      standing_[challenge.pair].need;
         });
}

int Strategy::number(IntPair states) {
  const auto [pair, is_new] = pairs_.add(states);
  if (is_new) {
    standing_.push_back({rules_.least});
    meter_.hold(pairs_.size());
  }
  return pair;
}

int Strategy::add(Challenge challenge) {
  const int id = challenges_.size();
  challenge.sibling = std::exchange(standing_[challenge.pair].first_challenge, id);
  challenges_.push_back(challenge);
  doubt(id);
  return id;
}

int Strategy::add_spare(int pair, const Edge& move, const Edge& reply) {
  return add({.pair = pair, .move = &move, .letters = move.label, .reply = &reply, .is_spare = true});
}

void Strategy::doubt(int challenge) {
  if (!std::exchange(challenges_[challenge].is_doubted, true)) doubted_.push_back(challenge);
}

void Strategy::wake(int pair) {
  assert(!is_lost(pair));
  meter_.spend(60);
  standing_[pair].is_awake = true;
  const auto [state, bigger_state] = pairs_[pair];
  if (!safe_.empty() && safe_[bigger_state]) return;
  if (first_challenge(pair) == kNone) {
    for (const Edge& move : smaller_.out(state)) add({.pair = pair, .move = &move, .letters = move.label});
  } else {
    for (int id = first_challenge(pair); id != kNone; id = challenges_[id].sibling) doubt(id);
  }
}

void Strategy::check(int id) {
  Challenge& challenge = challenges_[id];
  challenge.is_doubted = false;
  meter_.spend(30);
  if (!standing_[challenge.pair].is_awake) return;
  if (challenge.reply) {
    const int next = challenge.next_pair != kNone ? challenge.next_pair
                                                  : number({challenge.move->target, challenge.reply->target});
    const int64_t cost = rules_.before(standing_[next].need, *challenge.move, *challenge.reply);
    if (cost <= standing_[challenge.pair].need) return rely(id, next);
  }
  if (challenge.is_spare) return release(id);
  choose_reply(id);
}

void Strategy::choose_reply(int id) {
  const Challenge challenge = challenges_[id];
  const Edge& move = *challenge.move;
  const int64_t need = standing_[challenge.pair].need;
  // Less is better: the cost, the lack of merit, and whether letters are left over or a pair is added.
  std::tuple<int64_t, int, bool, bool> best{rules_.most + 1, INT32_MIN, false, false};
  const Edge* chosen = nullptr;
  const auto consider = [&](const Edge& reply) {
    if (guards_.plainly_disjoint(challenge.letters, reply.label)) return;
    const int64_t least_cost = std::max(rules_.before(rules_.least, move, reply), need);
    if (least_cost > std::get<0>(best)) return;
    // The diagram is asked last, and only about a reply that could be the best.
    const int demerit = merit_ ? -merit_(move, reply) : 0;
    meter_.spend(10);
    if (!(std::tuple(least_cost, demerit, false, false) < best)) return;
    meter_.spend(30);
    const int next = pairs_.find({move.target, reply.target});
    const int64_t cost = rules_.before(next == kNone ? rules_.least : standing_[next].need, move, reply);
    std::tuple key(std::max(cost, need), demerit, false, next == kNone || !standing_[next].is_awake);
    if (!(key < best) || !guards_.overlap(challenge.letters, reply.label)) return;
    std::get<2>(key) = !guards_.implies(challenge.letters, reply.label);
    if (key < best) std::tie(best, chosen) = std::pair(key, &reply);
  };
  const int bigger_state = pairs_[challenge.pair].second;
  std::ranges::for_each(bigger_.out(bigger_state, move.label), consider);
  if (guards_.are_symbolic()) std::ranges::for_each(bigger_.out(bigger_state), consider);
  meter_.spend(40 + 3 * guards_.candidates(bigger_, bigger_state, move.label).size());
  if (!chosen) return raise(challenge.pair, rules_.most + 1);
  if (const int rest = guards_.without(challenge.letters, chosen->label); rest != Guards::kNothing) {
    challenges_[id].letters = guards_.both(challenge.letters, chosen->label);
    add({.pair = challenge.pair, .move = &move, .letters = rest});
  }
  challenges_[id].reply = chosen;
  rely(id, number({move.target, chosen->target}));
  // Only now, so that a reply which leads back to this very pair is doubted too.
  if (std::get<0>(best) > need) raise(challenge.pair, std::get<0>(best));
}

void Strategy::raise(int pair, int64_t need) {
  standing_[pair].need = need;
  for (int id = standing_[pair].last_user; id != kNone; id = challenges_[id].earlier_user) doubt(id);
  if (is_lost(pair)) maybe_unused_.push_back(pair);
}

void Strategy::rely(int id, int next_pair) {
  Challenge& challenge = challenges_[id];
  if (challenge.next_pair == next_pair) return;
  release(id);
  challenge.next_pair = next_pair;
  challenge.later_user = kNone;
  challenge.earlier_user = std::exchange(standing_[next_pair].last_user, id);
  if (challenge.earlier_user != kNone) challenges_[challenge.earlier_user].later_user = id;
  if (!standing_[next_pair].is_awake) to_wake_.push_back(next_pair);
  meter_.spend(60);
}

void Strategy::release(int id) {
  Challenge& challenge = challenges_[id];
  const int pair = std::exchange(challenge.next_pair, kNone);
  if (pair == kNone) return;
  const int earlier = challenge.earlier_user, later = challenge.later_user;
  if (earlier != kNone) challenges_[earlier].later_user = later;
  (later == kNone ? standing_[pair].last_user : challenges_[later].earlier_user) = earlier;
  if (standing_[pair].last_user == kNone) maybe_unused_.push_back(pair);
}

// A pair that is lost, or that no reply leads to, relies on nothing. It keeps its need and its replies.
void Strategy::rest_unused() {
  while (!maybe_unused_.empty()) {
    const int pair = maybe_unused_.back();
    maybe_unused_.pop_back();
    const bool is_used = !is_lost(pair) && (pair == 0 || standing_[pair].last_user != kNone);
    if (is_used || !std::exchange(standing_[pair].is_awake, false)) continue;
    for (int id = first_challenge(pair); id != kNone; id = challenges_[id].sibling) {
      release(id);
      meter_.spend(20);
    }
  }
}

}  // namespace quaksmt
