#include "sets/successors.hpp"

#include <numeric>

namespace quaksmt {
namespace {

constexpr size_t kMaxRecent = 1 << 20;
constexpr size_t kMaxCellsPerEdge = 16;

}  // namespace

Successors::Successors(Graph graph, StateSets& sets, Meter& meter, const Guards* guards)
    : graph_(std::move(graph)),
      sets_(sets),
      meter_(meter),
      formulas_(guards && guards->are_symbolic() ? guards : nullptr) {
  meter_.spend(40 * graph_.edges().size());
  const size_t cells = size_t(graph_.states()) * graph_.labels();
  if (formulas_ || cells > kMaxCellsPerEdge * graph_.edges().size()) return;
  first_.resize(cells + 1);
  for (const Edge& edge : graph_.edges()) ++first_[size_t(edge.source) * graph_.labels() + edge.label + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

std::span<const Edge> Successors::out(int state, int label) const {
  if (first_.empty()) return graph_.out(state, label);
  const size_t cell = size_t(state) * graph_.labels() + label;
  return graph_.edges().subspan(first_[cell], first_[cell + 1] - first_[cell]);
}

void Successors::gather_targets(SetId set, int letter) {
  int64_t edges = 0;
  sets_.for_each(set, [&](int state) {
    const auto moves = formulas_ ? graph_.out(state) : out(state, letter);
    for (const Edge& edge : moves)
      if (!formulas_ || formulas_->admits(edge.label, letter)) sets_.gather(edge.target);
    edges += moves.size();
  });
  meter_.spend((formulas_ ? 6 : 2) * edges + (first_.empty() ? 15 : 5) * int64_t{sets_.size(set)});
}

SetId Successors::operator()(SetId set, int label) {
  if (set == kEmpty) return kEmpty;
  if (misses_ > recent_.size() && recent_.size() < kMaxRecent) recent_.assign(4 * recent_.size(), {});
  Step& step = recent_[mix(mix(0, set), label) & (recent_.size() - 1)];
  meter_.spend(10);
  if (step.from == set && step.label == label) return step.to;

  ++misses_;
  gather_targets(set, label);
  step = {set, label, sets_.take()};
  return step.to;
}

}  // namespace quaksmt
