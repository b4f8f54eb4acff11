// Asking Linux for huge pages under large arrays, as NumPy does. A walk over a large graph otherwise spends a
// third of its time on translating addresses. Memory still comes from malloc, so any `delete` can free it.
#if defined(__linux__) && defined(NDEBUG)  // the sanitized build keeps the sanitizer's allocator

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

void* operator new(std::size_t size) {
  constexpr std::uintptr_t kHugePage = 2 << 20;
  void* block = std::malloc(size ? size : 1);
  if (!block) throw std::bad_alloc();
  const auto start = reinterpret_cast<std::uintptr_t>(block);
  const auto first = (start + kHugePage - 1) & -kHugePage, end = (start + size) & -kHugePage;
  if (first < end) madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);  // only advice
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t) noexcept { std::free(block); }

#endif
