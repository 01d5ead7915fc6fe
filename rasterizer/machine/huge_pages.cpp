#include "rasterizer/machine/huge_pages.hpp"

#include <sys/mman.h>

#include <memory>

namespace plumbline::detail {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  // Only the huge pages that lie wholly inside, so that no more memory is used than was asked for.
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, memory, size) == nullptr) return;
  madvise(memory, size / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace plumbline::detail
