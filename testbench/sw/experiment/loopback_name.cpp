// Slurm's daemons listen either everywhere or at the address of the host's name. Preloaded, this
// makes that the loopback on any host.
#include <unistd.h>

#include <cstdio>

int gethostname(char* name, size_t len) noexcept {
  std::snprintf(name, len, "localhost");
  return 0;
}
