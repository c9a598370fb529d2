// Each command writes its outputs, and leaves it to the caller to publish them.
#pragma once

#include "cli/invocation.hpp"

namespace batchsim::cli {

void run(Invocation& call);
void compare(Invocation& call);
void sweep(Invocation& call);
void optimum(Invocation& call);
void frontier(Invocation& call);
void worst(Invocation& call);
void generate(Invocation& call);
void list_policies(Invocation& call);

}  // namespace batchsim::cli
