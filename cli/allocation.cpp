#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// Indexing a large source touches some hundred megabytes once, and taking them 4 KiB at a time costs as much as the
// work itself. So the program, but not the library, asks for huge pages for its large blocks.
void* operator new(std::size_t size) {
  constexpr std::size_t hugePage = std::size_t{2} << 20;
  constexpr std::size_t page = 4096;
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= hugePage) {
    const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % page;
    madvise(static_cast<char*>(block) - lead, size + lead, MADV_HUGEPAGE);  // only a hint, so failure is harmless
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
