#include "rasterizer/machine/float_environment.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#elif !defined(__aarch64__)
#error "Plumbline runs on x86-64 and aarch64"
#endif

namespace plumbline::detail {
namespace {

#if defined(__x86_64__)
constexpr std::uint64_t kStandardControl = 0x1F80;  // MXCSR: all exceptions masked, nothing else

std::uint64_t read_control() { return _mm_getcsr(); }
void write_control(std::uint64_t value) { _mm_setcsr(static_cast<unsigned>(value)); }
#else
constexpr std::uint64_t kStandardControl = 0;  // FPCR

std::uint64_t read_control() {
  std::uint64_t value = 0;
  asm volatile("mrs %0, fpcr" : "=r"(value));
  return value;
}
void write_control(std::uint64_t value) { asm volatile("msr fpcr, %0" : : "r"(value)); }
#endif

}  // namespace

// Compilers move arithmetic across the instructions above, but no load or store across the fences.
[[gnu::noinline]] StandardFloats::StandardFloats() : saved_(read_control()) {
  write_control(kStandardControl);
  asm volatile("" ::: "memory");
}

[[gnu::noinline]] StandardFloats::~StandardFloats() {
  asm volatile("" ::: "memory");
  write_control(saved_);
}

}  // namespace plumbline::detail
