// The accessors of rtl/common/limp_paged_ram.sv. A fast model includes this ahead of its own code,
// so that a record moves without a call for each word; the others link to paged_ram.cpp's copies.
#pragma once

extern "C" {

[[gnu::used]] inline int limp_pages_read(void* pages, int index) {
  return static_cast<int*>(pages)[index];
}

[[gnu::used]] inline void limp_pages_write(void* pages, int index, int word) {
  static_cast<int*>(pages)[index] = word;
}
}
