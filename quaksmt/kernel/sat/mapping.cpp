#include "sat/mapping.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "core/checkpoint.hpp"
#include "sat/tuning.hpp"

namespace quaksmt::sat {
namespace {

struct Cut {
  std::array<int, kMostOperands> leaves = {};  // places in the cone, in increasing order
  TruthTable table = 0;
  uint8_t size = 0;
  float flow = 0;

  std::span<const int> used_leaves() const { return {leaves.data(), size}; }
};

Cut trivial_cut(int place) { return {{place}, kOperandTables[0], 1}; }

// The function of `part`, over the leaves of `whole`.
TruthTable stretched(const Cut& part, const Cut& whole) {
  TruthTable table = part.table;
  for (int from = part.size - 1; from >= 0; --from)
    for (int at = from; whole.leaves[at] != part.leaves[from]; ++at)
      table = with_neighbours_swapped(table, at);
  return table;
}

std::optional<Cut> conjoined(const Cut& left, bool negates_left, const Cut& right, bool negates_right) {
  std::array<int, 2 * kMostOperands> all;
  const auto end = std::ranges::set_union(left.used_leaves(), right.used_leaves(), all.begin()).out;
  if (end - all.begin() > kMostOperands) return std::nullopt;
  Cut cut = {.size = uint8_t(end - all.begin())};
  std::copy_n(all.begin(), kMostOperands, cut.leaves.begin());
  cut.table = (stretched(left, cut) ^ -negates_left) & (stretched(right, cut) ^ -negates_right);
  return cut;
}

class Mapper {
 public:
  Mapper(const Aig& aig, std::span<const int> roots, const Ints& literal_of)
      : aig_(aig), literal_of_(literal_of) {
    collect_cone(roots);
    for (int place = 0; place < std::ssize(cone_); ++place)
      if (cone_[place].is_gate) enumerate_cuts(place);
    // How many tables read a node is only known from a cover, so the first one serves to choose the second.
    count_uses();
    for (Node& node : cone_) {
      node.users = std::max(1.0f, (node.users + 2 * node.uses) / 3);
      for (Cut& cut : node.used_cuts()) cut.flow = flow_of(cut);
      std::ranges::sort(node.used_cuts(), {}, &Cut::flow);
    }
    count_uses();
  }

  std::vector<MappedNode> cover() const {
    std::vector<MappedNode> mapped;
    for (const Node& node : cone_) {
      if (node.uses == 0 || literal_of_[node.number] >= 0) continue;
      const Cut& cut = node.cuts[0];
      Lut lut = {.table = cut.table, .size = cut.size, .is_free = !node.is_gate};
      for (int at = 0; at < cut.size; ++at) lut.operands[at] = 2 * cone_[cut.leaves[at]].number;
      mapped.push_back({node.number, lut});
    }
    return mapped;
  }

 private:
  struct Node {
    int number;
    bool is_gate, is_root = false;
    float users = 0;  // an estimate of `uses`
    int uses = 0;     // in the latest cover
    int cut_count = 0;
    std::array<Cut, tuning::kCutsPerGate> cuts = {};  // the cheapest first

    std::span<Cut> used_cuts() { return {cuts.data(), size_t(cut_count)}; }
  };

  void collect_cone(std::span<const int> roots) {
    Ints numbers;
    for (Ints open(roots.begin(), roots.end()); !open.empty();) {
      checkpoint(50);
      const int number = open.back() / 2;
      open.pop_back();
      if (!place_of_.emplace(number, 0).second) continue;
      numbers.push_back(number);
      if (needs_table(number)) open.insert(open.end(), {aig_[number].left, aig_[number].right});
    }
    std::ranges::sort(numbers);
    cone_.reserve(numbers.size());
    for (const int number : numbers) {
      checkpoint();
      place_of_[number] = cone_.size();
      cone_.push_back({number, needs_table(number)});
      if (!needs_table(number)) continue;
      for (const int operand : {aig_[number].left, aig_[number].right}) ++cone_[place_of_[operand / 2]].users;
    }
    for (const int root : roots) cone_[place_of_[root / 2]].is_root = true;
  }

  bool needs_table(int number) const { return aig_.is_gate(number) && literal_of_[number] < 0; }

  void enumerate_cuts(int place) {
    checkpoint(1000);
    const auto [left, right] = aig_[cone_[place].number];
    const int first = place_of_[left / 2], second = place_of_[right / 2];
    const auto cut_of = [&](int operand, int at) {
      return at < 0 ? trivial_cut(operand) : cone_[operand].cuts[at];
    };
    for (int i = -1; i < cone_[first].cut_count; ++i)
      for (int j = -1; j < cone_[second].cut_count; ++j)
        if (const auto cut = conjoined(cut_of(first, i), left & 1, cut_of(second, j), right & 1))
          offer(cone_[place], *cut);
  }

  void offer(Node& node, Cut cut) const {
    for (const Cut& old : node.used_cuts())
      if (std::ranges::equal(old.used_leaves(), cut.used_leaves())) return;
    cut.flow = flow_of(cut);
    if (node.cut_count < tuning::kCutsPerGate)
      ++node.cut_count;
    else if (cut.flow >= node.cuts.back().flow)
      return;
    int at = node.cut_count - 1;
    for (; at > 0 && node.cuts[at - 1].flow > cut.flow; --at) node.cuts[at] = node.cuts[at - 1];
    node.cuts[at] = cut;
  }

  // A root has its table in any case, so it costs its readers nothing.
  float flow_of(const Cut& cut) const {
    float flow = clause_count(cut.table) + tuning::kClausesPerVariable;
    for (const int leaf : cut.used_leaves())
      if (const Node& node = cone_[leaf]; node.is_gate && !node.is_root)
        flow += node.cuts[0].flow / node.users;
    return flow;
  }

  void count_uses() {
    for (Node& node : cone_) node.uses = node.is_root;
    for (int place = cone_.size() - 1; place >= 0; --place) {
      checkpoint(20);
      if (cone_[place].uses == 0) continue;
      for (const int leaf : cone_[place].cuts[0].used_leaves()) ++cone_[leaf].uses;
    }
  }

  const Aig& aig_;
  const Ints& literal_of_;
  std::vector<Node> cone_;  // operands first
  std::unordered_map<int, int> place_of_;
};

}  // namespace

std::vector<MappedNode> map_to_luts(const Aig& aig, std::span<const int> roots, const Ints& literal_of) {
  return Mapper(aig, roots, literal_of).cover();
}

}  // namespace quaksmt::sat
