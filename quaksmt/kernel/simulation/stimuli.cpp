#include "simulation/stimuli.hpp"

#include <cassert>

namespace quaksmt::simulation {

Stimuli::Rates Stimuli::Rates::drawn(Random& random) {
  const Lanes ever = ~random.quarter(), high = random.lanes(), odd = random.lanes();
  return {ever & high & odd, ever & high & ~odd, ever & ~high & odd, ever & ~high & ~odd};
}

Lanes Stimuli::Rates::events(Random& random) const {
  const Lanes half = random.lanes(), quarter = half & random.lanes(), sixteenth = quarter & random.quarter();
  return (often & half) | (sometimes & quarter) | (seldom & sixteenth) |
         (rarely & sixteenth & random.quarter());
}

void Stimuli::shuffle(Random& random) {
  straying_ = Rates::drawn(random);
  drifting_ = random.quarter();
  Rates exceptions = Rates::drawn(random);
  exceptions.often |= random.quarter();
  const Lanes mostly_true = random.lanes();
  for (Lanes& usual : usual_) usual = mostly_true ^ exceptions.events(random);
}

void Stimuli::imitate(const std::vector<bool>& usual, Lanes lanes, Random& random) {
  assert(usual.size() == usual_.size());
  if (usual.empty()) return;
  for (size_t input = 0; input < usual.size(); ++input)
    usual_[input] = blend(lanes, in_all_lanes(usual[input]), usual_[input]);
  for_each_lane(lanes, [&](int lane) {
    for (int changes = random.geometric(); changes > 0; --changes)
      usual_[random.below(usual_.size())] ^= Lanes{1} << lane;
  });
}

void Stimuli::draw(std::span<Lanes> inputs, Random& random) {
  assert(inputs.size() == usual_.size());
  for (size_t input = 0; input < inputs.size(); ++input) {
    const Lanes strays = straying_.events(random);
    inputs[input] = usual_[input] ^ strays;
    usual_[input] ^= strays & drifting_;
  }
}

}  // namespace quaksmt::simulation
