// Moving lemmas on to the next frame, where they hold.
#include "ic3/ic3.hpp"

namespace quaksmt::ic3 {

// Has a frame become an invariant? Below the lowest level that gained a lemma, trying again rarely pays.
bool Ic3::propagate() {
  for (int level = std::min(lowest_change_, frames_.depth() - 1); level < frames_.depth(); ++level) {
    std::vector<SortedCube> lemmas = frames_.lemmas(level);
    std::ranges::stable_sort(lemmas, {}, [](const SortedCube& lemma) { return lemma.literals().size(); });
    for (const SortedCube& lemma : lemmas) {
      if (!frames_.subsuming(lemma, level)) continue;
      if (const std::optional<Cube> core = consecution(lemma.literals(), level + 1, false))
        frames_.add(*core, level + 1, core->size() == lemma.literals().size() ? level + 1 : 1);
    }
    if (frames_.lemmas(level).empty()) {
      frames_.close(level);
      return true;
    }
  }
  lowest_change_ = frames_.depth();
  return false;
}

}  // namespace quaksmt::ic3
