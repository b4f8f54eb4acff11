// How alike a state of one automaton is to a state of another: for how many steps their edges have the same
// labels, whatever the ranks. This is colour refinement on hashes. It only tells a search what to try first.
#pragma once

#include "core/job.hpp"

namespace quaksmt {

class Likeness {
 public:
  Likeness(const Graph& first, const Graph& second, Meter& meter);

  int operator()(int first_state, int second_state) const;

 private:
  using Colours = std::vector<uint32_t>;  // by state, then by depth

  Colours colours(const Graph& graph, Meter& meter) const;

  const size_t depths_;
  const Colours first_, second_;
};

}  // namespace quaksmt
