#include "systems/gates.hpp"

#include "core/checkpoint.hpp"

namespace quaksmt::systems {
namespace {

constexpr int kLaneBits = 6;
constexpr Lanes kCounting[kLaneBits] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                        0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

std::vector<Range> bits(const Netlist& netlist, int latches) {
  if (latches < 0 || latches > netlist.variables().size() || latches >= netlist.roots().size())
    throw std::invalid_argument("the netlist lacks a latch or the constraint");
  return std::vector<Range>(latches, {0, 1});
}

}  // namespace

Gates::Gates(Netlist netlist, int latches)
    : Stepper(Layout(bits(netlist, latches)),
              std::max<int64_t>(int64_t(netlist.roots().size()) - latches, 0) / 64 + 1),
      netlist_(std::move(netlist)),
      latches_(latches),
      literal_of_(netlist_.nodes()),
      is_needed_(netlist_.nodes()),
      values_(netlist_.nodes()) {}

void Gates::propagate(const Word* state) {
  for (int node = 1; node < netlist_.first_gate(); ++node)
    literal_of_[node] = node <= latches_ ? state[(node - 1) / 64] >> (node - 1) % 64 & 1 : 2 * node;
  for (int node = netlist_.first_gate(); node < netlist_.nodes(); ++node) {
    const auto [low, high] =
        std::minmax({reduced(netlist_.gate(node).left), reduced(netlist_.gate(node).right)});
    const bool is_false = low == Aig::kFalse || low == (high ^ 1);
    literal_of_[node] = is_false ? Aig::kFalse : low == Aig::kTrue || low == high ? high : 2 * node;
  }
}

void Gates::collect_open_nodes() {
  inputs_.clear();
  gates_.clear();
  for (const int root : netlist_.roots()) is_needed_[reduced(root) / 2] = true;
  for (int node = netlist_.nodes() - 1; node > 0; --node) {
    if (!is_needed_[node]) continue;
    is_needed_[node] = false;
    (node < netlist_.first_gate() ? inputs_ : gates_).push_back(node);
    if (node < netlist_.first_gate()) continue;
    is_needed_[reduced(netlist_.gate(node).left) / 2] = is_needed_[reduced(netlist_.gate(node).right) / 2] =
        true;
  }
  std::ranges::reverse(gates_);
}

Expansion Gates::expand(const Word* state, Steps& steps) {
  propagate(state);
  collect_open_nodes();
  steps.work += 6 * netlist_.nodes();
  if (inputs_.size() > kMostInputs) return Expansion::kTooMany;
  for (int round = 0; round < 1 << std::max<int>(inputs_.size() - kLaneBits, 0); ++round) {
    checkpoint(1000 + 3 * gates_.size());
    for (int at = 0; at < inputs_.size(); ++at)
      values_[inputs_[at]] = at < kLaneBits ? kCounting[at] : -Lanes(round >> (at - kLaneBits) & 1);
    for (const int node : gates_) {
      const auto [left, right] = netlist_.gate(node);
      values_[node] = Netlist::value(values_, reduced(left)) & Netlist::value(values_, reduced(right));
    }
    add_steps(round, steps);
  }
  return Expansion::kDone;
}

void Gates::add_steps(int round, Steps& steps) {
  const Ints& roots = netlist_.roots();
  const int lanes = 1 << std::min<int>(inputs_.size(), kLaneBits), words = layout.words();
  const int width = words + observations.width();
  const Lanes allowed = Netlist::value(values_, reduced(roots[latches_])) & ~Lanes{0} >> (64 - lanes);
  // The last row has the bits that all lanes share.
  rows_.assign((lanes + 1) * width, 0);
  for (int at = 0; at < roots.size(); ++at) {
    if (at == latches_) continue;
    const int bit = at < latches_ ? at : 64 * words + at - latches_ - 1;
    Lanes holding = Netlist::value(values_, reduced(roots[at])) & allowed;
    if (holding == allowed) rows_[lanes * width + bit / 64] |= Word{1} << bit % 64, holding = 0;
    steps.work += 3 + 2 * std::popcount(holding);
    for (; holding; holding &= holding - 1)
      rows_[std::countr_zero(holding) * width + bit / 64] |= Word{1} << bit % 64;
  }
  for (Lanes rest = allowed; rest; rest &= rest - 1) {
    Word* const row = &rows_[std::countr_zero(rest) * width];
    for (int word = 0; word < width; ++word) row[word] |= rows_[lanes * width + word];
    steps.targets.insert(steps.targets.end(), row, row + words);
    steps.observations.push_back(observations.add(row + words));
    steps.choices.push_back(round << kLaneBits | std::countr_zero(rest));
  }
  steps.work += 3 * gates_.size() + 20 * std::popcount(allowed);
}

Ints Gates::explained(int choice) const {
  Ints inputs;
  for (int at = 0; at < inputs_.size(); ++at)
    if (choice >> at & 1) inputs.push_back(netlist_.variables()[inputs_[at] - 1]);
  return inputs;
}

}  // namespace quaksmt::systems
