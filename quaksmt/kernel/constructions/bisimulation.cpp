#include "constructions/bisimulation.hpp"

#include <cassert>

#include "core/checkpoint.hpp"
#include "core/groups.hpp"
#include "core/id_table.hpp"

namespace quaksmt {
namespace {

// The parts lie side by side in one array, each with its marked members in front.
class Partition {
 public:
  Partition(const Ints& part_of, int parts) : items_(part_of.size()) {
    const Groups<int> groups = grouped(part_of.size(), parts, [&](int item) { return part_of[item]; });
    for (int part = 0; part < parts; ++part) {
      const int first = members_.size();
      for (const int item : groups[part]) {
        items_[item] = {part, int(members_.size())};
        members_.push_back(item);
      }
      parts_.push_back({first, first, int(members_.size())});
    }
  }

  int size() const { return parts_.size(); }
  int part_of(int item) const { return items_[item].part; }
  std::span<const int> operator[](int part) const {
    return {members_.data() + parts_[part].first, members_.data() + parts_[part].end};
  }

  void mark(int item) {
    auto& [number, place] = items_[item];
    Part& part = parts_[number];
    if (place < part.unmarked) return;
    if (part.unmarked == part.first) touched_.push_back(number);
    const int other = members_[part.unmarked];
    std::swap(members_[place], members_[part.unmarked]);
    items_[other].place = place;
    place = part.unmarked++;
  }

  // Parts the marked members from the others. The smaller half becomes a new part.
  void split() {
    for (const int number : touched_) {
      const auto [first, middle, end] = parts_[number];
      if (middle == end) {
        parts_[number].unmarked = first;
        continue;
      }
      Part smaller{first, first, middle}, larger{middle, middle, end};
      if (middle - first > end - middle) std::swap(smaller, larger);
      for (int place = smaller.first; place < smaller.end; ++place) items_[members_[place]].part = size();
      parts_[number] = larger;
      parts_.push_back(smaller);
    }
    touched_.clear();
  }

 private:
  struct Item {
    int part, place;
  };
  struct Part {
    int first, unmarked, end;
  };
  std::vector<Item> items_;
  std::vector<Part> parts_;
  Ints members_, touched_;
};

struct Colour {
  int label, rank, marks;
  bool operator==(const Colour&) const = default;
};

uint64_t hash_of(const Colour& colour) { return mix(mix(mix(0, colour.label), colour.rank), colour.marks); }

Partition by_colour(const Graph& graph) {
  Numbering<Colour> colours;
  Ints colour_of;
  for (const Edge& edge : graph.edges())
    colour_of.push_back(colours.add({edge.label, edge.rank, edge.marks}).first);
  return {colour_of, colours.size()};
}

class Refinement {
 public:
  explicit Refinement(const Graph& graph)
      : graph_(graph),
        blocks_(Ints(graph.states()), 1),
        clusters_(by_colour(graph)),
        fresh_counter_(graph.states(), kNone),
        counts_(graph.states()) {
    for (const Edge& edge : graph.edges()) {
      counter_of_.push_back(edge.source);
      ++counts_[edge.source];
    }
  }

  Ints run() {
    const auto edges = graph_.edges();
    const Groups<int> incoming =
        grouped(edges.size(), graph_.states(), [&](int edge) { return edges[edge].target; });
    for (int cluster = 0, block = 1; blocks_.size() < graph_.states();) {
      if (cluster < clusters_.size()) {
        split_blocks_by(cluster++);
      } else if (block < blocks_.size()) {
        for (const int state : blocks_[block++]) {
          checkpoint(20 * (1 + incoming[state].size()));
          for (const int edge : incoming[state]) clusters_.mark(edge);
        }
        clusters_.split();
      } else {
        break;
      }
    }
    Ints block_of(graph_.states());
    for (int state = 0; state < graph_.states(); ++state) block_of[state] = blocks_.part_of(state);
    return block_of;
  }

 private:
  static constexpr int kNone = -1;

  // Tells apart the states with edges only in `cluster`, only in the one that it came from, and in both.
  void split_blocks_by(int cluster) {
    checkpoint(20 * clusters_[cluster].size());
    const std::span<const int> members = clusters_[cluster];
    for (size_t at = 0; at < members.size(); ++at) {
      __builtin_prefetch(&graph_.edges()[ahead(members, at, 8)]);
      __builtin_prefetch(&counter_of_[ahead(members, at, 8)]);
      const int edge = members[at];
      const int source = graph_.edges()[edge].source;
      if (fresh_counter_[source] == kNone) {
        fresh_counter_[source] = new_counter();
        sources_.push_back({source, counter_of_[edge]});
        blocks_.mark(source);
      }
      --counts_[counter_of_[edge]];
      ++counts_[counter_of_[edge] = fresh_counter_[source]];
    }
    blocks_.split();
    for (const auto [source, old_counter] : sources_) {
      assert(counts_[old_counter] >= 0);
      fresh_counter_[source] = kNone;
      if (counts_[old_counter] > 0) continue;
      blocks_.mark(source);
      free_counters_.push_back(old_counter);
    }
    blocks_.split();
    sources_.clear();
  }

  int new_counter() {
    if (free_counters_.empty()) {
      counts_.push_back(0);
      return counts_.size() - 1;
    }
    const int counter = free_counters_.back();
    free_counters_.pop_back();
    return counter;
  }

  const Graph& graph_;
  Partition blocks_, clusters_;
  // The edges of one state in one cluster share a counter, which says how many they are.
  Ints counter_of_, fresh_counter_, counts_, free_counters_;
  std::vector<IntPair> sources_;
};

}  // namespace

Ints bisimulation(const Graph& graph) { return Refinement(graph).run(); }

}  // namespace quaksmt
