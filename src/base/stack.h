// A call stack sized for the nesting limit, so that recursion over a term cannot overflow it.
#ifndef HENCE_BASE_STACK_H
#define HENCE_BASE_STACK_H

#include "base/limit.h"

#include <stdbool.h>

// Calls `work` and waits for it. False if the system cannot give such a stack.
bool stack_run(const Limits *limits, void (*work)(void *context), void *context);

#endif
