#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// Most commands touch their memory once, and taking it 4 KiB at a time costs up to a third of their time. So the
// program, but not the library, asks for huge pages: for its large blocks, and for the start of its heap.
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
constexpr std::size_t hugePage = 2 * mebibyte;

/// Only a hint, so failure is harmless.
void askForHugePages(void* block, std::size_t size) {
  constexpr std::size_t page = 4096;
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % page;
  madvise(static_cast<char*>(block) - lead, size + lead, MADV_HUGEPAGE);
}

[[gnu::constructor]] void prepareHeap() {
  // Each line of a batch allocates and frees the same working memory, so it is not handed back in between.
  mallopt(M_MMAP_THRESHOLD, 32 * mebibyte);
  mallopt(M_TRIM_THRESHOLD, 64 * mebibyte);
  // The heap grows for this block and keeps that size. Its pages cost nothing until they are used.
  constexpr std::size_t reserved = 30 * mebibyte;
  void* block = std::malloc(reserved);
  if (block != nullptr) askForHugePages(block, reserved);
  std::free(block);
}

}  // namespace

void* operator new(std::size_t size) {
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= hugePage) askForHugePages(block, size);
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
