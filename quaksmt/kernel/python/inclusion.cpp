#include <stdexcept>

#include "inclusion/emptiness.hpp"
#include "inclusion/stems.hpp"
#include "inclusion/threshold.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

// Jobs share the comparison without going through Python's reference counts.
struct SharedComparison {
  std::shared_ptr<const Comparison> comparison;
};

template <Outcome (*search)(const Comparison&, Meter&)>
std::unique_ptr<Job> start(const SharedComparison& shared) {
  return std::make_unique<Job>([shared](Meter& meter) { return search(*shared.comparison, meter); });
}

void construct(SharedComparison* shared, const Graph& smaller, const Graph& bigger) {
  if (smaller.labels() != bigger.labels()) throw std::invalid_argument("the alphabets differ");
  new (shared) SharedComparison{std::make_shared<Comparison>(Comparison{Buchi(smaller), Buchi(bigger)})};
}

}  // namespace

void bind_inclusion(nb::module_& module) {
  nb::enum_<Basic>(module, "Basic")
      .value("INF", Basic::kInf)
      .value("SUP", Basic::kSup)
      .value("LIM_INF", Basic::kLimInf)
      .value("LIM_SUP", Basic::kLimSup);
  module.def("at_threshold", at_threshold);
  module.def("as_buchi", as_buchi);

  nb::class_<SharedComparison>(module, "Comparison")
      .def("__init__", construct)
      .def_prop_ro("bigger_is_safety",
                   [](const SharedComparison& s) { return s.comparison->bigger.is_safety(); })
      .def("subsets", start<search_subsets>)
      .def("complement", start<search_complement>);
}

}  // namespace quaksmt
