#include "simplification/replacing.hpp"

#include <cassert>

#include "core/checkpoint.hpp"

namespace quaksmt::simplification {

Ints replaced(Aig& aig, std::span<const int> roots, std::span<const int> originals,
              std::span<const int> replacements) {
  assert(originals.size() == replacements.size());
  constexpr int kNotYet = -1;
  Ints image(aig.nodes(), kNotYet);  // by node
  for (size_t at = 0; at < originals.size(); ++at)
    image[originals[at] / 2] = replacements[at] ^ (originals[at] & 1);
  image[0] = Aig::kFalse;
  const auto image_of = [&](int literal) { return image[literal / 2] ^ (literal & 1); };
  for (const int node : aig.cone(roots)) {
    if (image[node] != kNotYet) continue;
    image[node] =
        aig.is_gate(node) ? aig.conjunction(image_of(aig[node].left), image_of(aig[node].right)) : 2 * node;
  }
  Ints results;
  for (const int root : roots) results.push_back(image_of(root));
  return results;
}

}  // namespace quaksmt::simplification
