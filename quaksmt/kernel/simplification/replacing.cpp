#include "simplification/replacing.hpp"

#include <cassert>

#include "core/checkpoint.hpp"

namespace quaksmt::simplification {

Ints replaced(Aig& aig, std::span<const int> roots, std::span<const int> originals,
              std::span<const int> replacements) {
  assert(originals.size() == replacements.size());
  constexpr int kNone = -1;
  Ints replacement_of(aig.nodes(), kNone), needed(roots.begin(), roots.end());
  for (size_t at = 0; at < originals.size(); ++at)
    replacement_of[originals[at] / 2] = replacements[at] ^ (originals[at] & 1);
  needed.insert(needed.end(), replacements.begin(), replacements.end());

  Ints image(aig.nodes());  // by node
  for (int node = 0; node < aig.nodes(); ++node) image[node] = 2 * node;
  const auto image_of = [&](int literal) { return image[literal / 2] ^ (literal & 1); };
  for (const int node : aig.cone(needed)) {
    if (replacement_of[node] != kNone)
      image[node] = image_of(replacement_of[node]);
    else if (aig.is_gate(node))
      image[node] = aig.conjunction(image_of(aig[node].left), image_of(aig[node].right));
  }
  Ints results;
  for (const int root : roots) results.push_back(image_of(root));
  return results;
}

}  // namespace quaksmt::simplification
