#include "registry.hpp"

namespace batchsim::policies {

// Each of these is defined in the file of its name.
PolicyType alg0(), alg1(), alg2();
PolicyType immediate(), quantity(), timeout(), periodic(), balance(), randomized();
PolicyType ab(), certified(), horizon(), guarded();
PolicyType canonical();

std::vector<PolicyType> built_in() {
  return {alg0(),    alg1(),       alg2(), immediate(), quantity(), timeout(), periodic(),
          balance(), randomized(), ab(),   certified(), horizon(),  guarded(), canonical()};
}

std::vector<std::string> defaults() { return {"alg0", "alg1", "alg2", "balance", "guarded"}; }

}  // namespace batchsim::policies
