#pragma once

// An attribute that inlines all that a function calls. It makes event loops fast and compiling
// slow, so only a release build has it.
#ifdef NDEBUG
#define BATCHSIM_FLATTEN gnu::flatten
#else
#define BATCHSIM_FLATTEN
#endif
