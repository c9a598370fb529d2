// Preloaded, it kills the program at the worst moment of writing a file.
#include <csignal>

extern "C" [[gnu::visibility("default")]] int rename(const char* /*from*/, const char* /*to*/) {
  return std::raise(SIGKILL);
}
