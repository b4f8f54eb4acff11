// What the files that face Python share. Only this folder knows of Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "core/graph.hpp"

namespace nb = nanobind;

// Ints cross the border as array("i"), in one copy. Any other sequence of integers is read item by item.
template <>
struct nb::detail::type_caster<quaksmt::Ints> {
  NB_TYPE_CASTER(quaksmt::Ints, const_name("array[int]"))

  bool from_python(handle source, uint32_t flags, cleanup_list* cleanup) noexcept {
    try {
      if (copy_buffer(source)) return true;
      list_caster<quaksmt::Ints, int> items;
      if (!items.from_python(source, flags, cleanup)) return false;
      value = std::move(items.value);
      return true;
    } catch (const std::bad_alloc&) {
      return false;
    }
  }

  static handle from_cpp(const quaksmt::Ints& ints, rv_policy, cleanup_list*) noexcept {
    try {
      const bytes raw(ints.data(), ints.size() * sizeof(int));
      static const handle array = object(module_::import_("array").attr("array")).release();
      return array("i", raw).release();
    } catch (python_error& error) {
      error.restore();
    } catch (const std::exception&) {
      PyErr_NoMemory();
    }
    return {};
  }

 private:
  bool copy_buffer(handle source) {
    Py_buffer view;
    if (PyObject_GetBuffer(source.ptr(), &view, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS) != 0) {
      PyErr_Clear();
      return false;
    }
    const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> release(&view, PyBuffer_Release);
    if (std::strcmp(view.format, "i") != 0) return false;
    value.resize(view.len / sizeof(int));
    if (view.len > 0) std::memcpy(value.data(), view.buf, view.len);
    return true;
  }
};

namespace quaksmt {

// The labels, ranks, sources and targets of some edges.
using Columns = std::tuple<Ints, Ints, Ints, Ints>;
Ints column(std::span<const Edge> edges, int Edge::* field);
Columns columns(std::span<const Edge> edges);

// As `model/acceptance.py` has it: the condition, the sets of each value of `Edge::marks`, and whether it
// rejects.
using DescribedAcceptance = std::tuple<std::vector<std::pair<int, int>>, std::vector<Ints>, bool>;
Acceptance::Shared acceptance_of(const DescribedAcceptance& described);

void bind_core(nb::module_& module);
void bind_labels(nb::module_& module);
void bind_acceptance(nb::module_& module);
void bind_hoa(nb::module_& module);
void bind_values(nb::module_& module);
void bind_constructions(nb::module_& module);
void bind_circuits(nb::module_& module);
void bind_certificates(nb::module_& module);
void bind_games(nb::module_& module);
void bind_ic3(nb::module_& module);
void bind_inclusion(nb::module_& module);
void bind_nested(nb::module_& module);
void bind_systems(nb::module_& module);
void bind_text(nb::module_& module);

}  // namespace quaksmt
