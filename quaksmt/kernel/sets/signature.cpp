#include "sets/signature.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define QUAKSMT_MAY_HAVE_AVX
#endif

namespace quaksmt {
namespace {

#ifdef QUAKSMT_MAY_HAVE_AVX
// Chosen at run time, so that one wheel runs on every x86-64 machine.
const bool has_avx = (__builtin_cpu_init(), __builtin_cpu_supports("avx"));

template <bool kWithin>
[[gnu::target("avx")]] size_t scan_with_avx(std::span<const Signature> all, size_t at,
                                            const Signature& probe) {
  const __m256i wanted = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&probe));
  for (; at < all.size(); ++at) {
    const __m256i found = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&all[at]));
    if (kWithin ? _mm256_testc_si256(wanted, found) : _mm256_testc_si256(found, wanted)) break;
  }
  return at;
}
#endif

template <bool kWithin>
size_t scan(std::span<const Signature> all, size_t at, const Signature& probe) {
#ifdef QUAKSMT_MAY_HAVE_AVX
  if (has_avx) return scan_with_avx<kWithin>(all, at, probe);
#endif
  while (at < all.size() && !(kWithin ? all[at].within(probe) : probe.within(all[at]))) ++at;
  return at;
}

}  // namespace

size_t next_within(std::span<const Signature> all, size_t from, const Signature& probe) {
  return scan<true>(all, from, probe);
}

size_t next_around(std::span<const Signature> all, size_t from, const Signature& probe) {
  return scan<false>(all, from, probe);
}

}  // namespace quaksmt
