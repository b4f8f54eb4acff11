#include "simulation/archive.hpp"

#include <algorithm>
#include <utility>

namespace quaksmt::simulation {
namespace {

constexpr size_t kMostScores = 8, kMostPerScore = 16, kMostNovel = 256;
// A path may be twice as long as the shortest with its score, and so many steps more. Without a limit, paths
// would wander on a plateau, and witnesses grow for ever.
constexpr int kSpareSteps = 32;

}  // namespace

// A long chain of parents is freed in a loop, where the default would recurse.
Waypoint::~Waypoint() {
  Shared ancestor = std::move(parent);
  while (ancestor && ancestor.use_count() == 1) ancestor = std::exchange(ancestor->parent, nullptr);
}

bool Archive::admits(double score, int depth) const {
  const auto found = by_score_.find(score);
  if (found == by_score_.end()) return by_score_.size() < kMostScores || score > by_score_.rbegin()->first;
  return depth <= 2 * int64_t{found->second.front()->depth} + kSpareSteps;
}

// The first waypoint of each score is the one with the shortest path.
void Archive::add_scoring(double score, Waypoint::Shared waypoint, Random& random) {
  auto& peers = by_score_[score];
  if (!peers.empty() && waypoint->depth < peers.front()->depth) std::swap(waypoint, peers.front());
  if (peers.size() < kMostPerScore)
    peers.push_back(std::move(waypoint));
  else
    peers[1 + random.below(kMostPerScore - 1)] = std::move(waypoint);
  if (by_score_.size() > kMostScores) by_score_.erase(std::prev(by_score_.end()));
}

void Archive::add_novel(Waypoint::Shared waypoint) {
  if (novel_.size() == kMostNovel) novel_.erase(novel_.begin());
  novel_.push_back(std::move(waypoint));
}

Waypoint::Shared Archive::pick_scoring(Random& random) const {
  if (by_score_.empty()) return nullptr;
  const auto& peers = std::next(by_score_.begin(), random.geometric() % by_score_.size())->second;
  return peers[random.below(peers.size())];
}

Waypoint::Shared Archive::pick(Random& random) const {
  switch (random.below(8)) {
    case 0:
      return nullptr;
    case 1:
    case 2: {
      if (novel_.empty()) return nullptr;
      const int latest = std::min<int>(novel_.size(), 1 << random.below(std::bit_width(kMostNovel)));
      return novel_[novel_.size() - 1 - random.below(latest)];
    }
    case 3: {  // The best paths may have taken a wrong turn early.
      Waypoint::Shared waypoint = pick_scoring(random);
      const int depth = waypoint ? random.below(waypoint->depth + 1) : 0;
      while (waypoint && waypoint->depth > depth) waypoint = waypoint->parent;
      return waypoint;
    }
    default:
      return pick_scoring(random);
  }
}

}  // namespace quaksmt::simulation
