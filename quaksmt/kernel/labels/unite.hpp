// Bringing formulas into one order, and two tables into one.
#pragma once

#include "labels/bdd.hpp"
#include "labels/formulas.hpp"

namespace quaksmt {

struct Ordered {
  Bdd bdd;
  Ints roots;
};

// The diagram under one of `orders`. Throws TooComplex if that takes `spare` steps more than its size
// explains.
Ordered in_one_order(const Diagram& diagram, int propositions, const std::vector<Ints>& orders,
                     int64_t spare);
Ordered in_one_order(const Formulas& formulas);

// The labels of `first`, then those of `second`, whose proposition p becomes `renamed[p]`. The propositions
// of `first` keep their numbers. Equal formulas become one label, if there is a cheap order for them all.
Tabulation unite(const Formulas& first, Formulas second, const Ints& renamed, int propositions);

}  // namespace quaksmt
