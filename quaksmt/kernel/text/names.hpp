// Numbering names in order of first appearance.
//
// An open-addressing table. A slot keeps a short name itself and the hash of a long one, so that a probe
// rarely looks at the text: with a million names, every such look is a cache miss.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace quaksmt {

// The names are views: the text must outlive the table.
class Names {
 public:
  // The number of `name`, which is the next free one if the name is new.
  int number(std::string_view name);

  int size() const { return static_cast<int>(names_.size()); }
  const std::vector<std::string_view>& all() const { return names_; }

 private:
  struct Slot {
    uint64_t key = 0;
    int number = -1;
  };

  size_t home(uint64_t key) const;
  void grow();

  std::vector<std::string_view> names_;
  std::vector<Slot> slots_ = std::vector<Slot>(64);
};

}  // namespace quaksmt
