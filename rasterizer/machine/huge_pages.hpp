// Touching a big new buffer takes a fault for every 4 kB, which in a virtual machine can cost more
// than drawing the frame. Huge pages take one for every 2 MB.
#pragma once

#include <cstddef>
#include <vector>

namespace plumbline::detail {

/// Advises the system that all of this untouched memory is about to be written. It may not listen.
void prefer_huge_pages(void* memory, std::size_t size);

/// For an empty vector that is about to be filled.
template <class T>
void reserve_in_huge_pages(std::vector<T>& vector, std::size_t count) {
  vector.reserve(count);
  prefer_huge_pages(vector.data(), count * sizeof(T));
}

}  // namespace plumbline::detail
