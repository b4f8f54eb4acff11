#include "python/bindings.hpp"

NB_MODULE(_quaksmt_kernel, module) {
  // Objects that are still alive at exit are the interpreter's business, not a message for users.
  nb::set_leak_warnings(false);
  quaksmt::bind_core(module);
  quaksmt::bind_labels(module);
  quaksmt::bind_acceptance(module);
  quaksmt::bind_hoa(module);
  quaksmt::bind_values(module);
  quaksmt::bind_constructions(module);
  quaksmt::bind_games(module);
  quaksmt::bind_inclusion(module);
  quaksmt::bind_nested(module);
  quaksmt::bind_text(module);
  quaksmt::bind_circuits(module);
  quaksmt::bind_certificates(module);
  quaksmt::bind_ic3(module);
  quaksmt::bind_systems(module);
}
