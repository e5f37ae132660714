// The storage behind rtl/common/limp_paged_ram.sv: zeroed pages that cost nothing until touched.
#include <sys/mman.h>

#include <cstddef>
#include <new>

#include "systemc/verilator/paged_words.h"

namespace {

std::size_t bytes_of(int words) { return static_cast<std::size_t>(words) * sizeof(int); }

}  // namespace

extern "C" {

void* limp_pages_open(int words) {
  void* pages = mmap(nullptr, bytes_of(words), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  // A huge page for each RAM of each node would undo the saving.
  madvise(pages, bytes_of(words), MADV_NOHUGEPAGE);
  return pages;
}

void limp_pages_close(void* pages, int words) { munmap(pages, bytes_of(words)); }
}
