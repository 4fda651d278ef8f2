#if defined THUNK
__attribute__((function_return("thunk")))
#elif defined WIPE
__attribute__((zero_call_used_regs("all")))
#else
__attribute__((function_return("keep"), zero_call_used_regs("skip")))
#endif
void protected(void) {}
