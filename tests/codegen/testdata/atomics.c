// The __sync builtins are full barriers, which on amd64 any locked instruction is.

// amd64: "lock xadd" -mfence
// arm64: ldaxr stlxr "dmb ish"=1
int dekker(int *mine, volatile int *other) { __sync_fetch_and_add(mine, 1); return *other; }

// amd64: "lock cmpxchg" -mfence
// arm64: stlxr "dmb ish"=1
int nand_and_fetch(int *p) { return __sync_nand_and_fetch(p, 6); }

// amd64: "lock cmpxchg" -mfence
// arm64: stlxr "dmb ish"=1
long value_swap(long *p) { return __sync_val_compare_and_swap(p, 1, 2); }

// arm64: stlxrb "dmb ish"=1
_Bool bool_swap(char *p) { return __sync_bool_compare_and_swap(p, 1, 2); }

// amd64: xchg -mfence
// arm64: stlxr "dmb ish"=1
int lock(int *p) { return __sync_lock_test_and_set(p, 1); }

// arm64: stlr -dmb
void unlock(int *p) { __sync_lock_release(p); }

// amd64: mfence
// arm64: "dmb ish"=1
void synchronize(void) { __sync_synchronize(); }

// The __atomic builtins order only as C11 does.

// arm64: ldaxr stlxr -dmb
int fetch_add(int *p) { return __atomic_fetch_add(p, 1, __ATOMIC_SEQ_CST); }

// amd64: mov -xchg
// arm64: ldar
int load(int *p) { return __atomic_load_n(p, __ATOMIC_SEQ_CST); }

// amd64: xchg
// arm64: stlr
void store(int *p) { __atomic_store_n(p, 1, __ATOMIC_SEQ_CST); }

// amd64: mfence
// arm64: "dmb ish"=1
void thread_fence(void) { __atomic_thread_fence(__ATOMIC_SEQ_CST); }
