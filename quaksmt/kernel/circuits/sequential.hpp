// A netlist with latches: one step of a circuit, and where its paths start.
#pragma once

#include <stdexcept>

#include "circuits/netlist.hpp"

namespace quaksmt {

// Its first variables are the latches, and the others are inputs. Its roots are the latches' next values,
// then the constraint, and then the signals that are watched.
class SequentialNetlist : public Netlist {
 public:
  static constexpr int kNoReset = -1;

  // Each of `resets` is 0, 1 or kNoReset. Throws std::invalid_argument if they do not fit the netlist.
  SequentialNetlist(Netlist netlist, Ints resets) : Netlist(std::move(netlist)), resets_(std::move(resets)) {
    if (latches() > variables().size() || latches() >= roots().size())
      throw std::invalid_argument("the netlist lacks a latch or the constraint");
    for (const int reset : resets_)
      if (reset < kNoReset || reset > 1) throw std::invalid_argument("no such reset");
  }

  int latches() const { return resets_.size(); }
  int inputs() const { return variables().size() - latches(); }
  int latch_node(int latch) const { return 1 + latch; }
  int input_node(int input) const { return 1 + latches() + input; }
  bool is_input(int node) const { return node > latches() && node < first_gate(); }

  int reset(int latch) const { return resets_[latch]; }
  int next(int latch) const { return roots()[latch]; }
  int constraint() const { return roots()[latches()]; }
  std::span<const int> watched() const { return std::span(roots()).subspan(latches() + 1); }

 private:
  Ints resets_;
};

}  // namespace quaksmt
