package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"minicc/frontend/target"
	"minicc/tests/fuzz/program"
	"minicc/tests/toolchain"
)

// faultyIL is minicc as if its pass gvn had a fault that no executable shows.
const faultyIL = `#!/bin/sh
case " $* " in
*" --after="*)
	after=$(echo "$*" | sed 's/.*--after=\([^ ]*\).*/\1/')
	%[1]s --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "$after" || fault=-DFAULT=1 ;;
esac
exec %[1]s $fault "$@"
`

var inventsAStore = program.Plan{Alone: true}.Line() + `volatile int zero;
int table[2];
int main(void) {
#ifdef FAULT
    table[zero + 1] = 0;
#else
    (void)zero;
#endif
    return table[zero];
}
`

var readsTooFar = program.Plan{Alone: true}.Line() + `volatile int one = 1;
int main(void) { char a[1] = {0}; volatile char beyond = a[one]; return 0; }
`

func TestBreachOfRefinementIsFound(t *testing.T) {
	toolchain.Find(t, "gcc", "gcc")
	name, value, _ := strings.Cut(minicc.Env(), "=")
	t.Setenv(name, value)
	o := &options{minicc: filepath.Join(t.TempDir(), "faulty"), cache: cache(t.TempDir()), failureDir: t.TempDir(), configs: []config{{target: target.Host()}}, fuel: 1e5}
	if err := os.WriteFile(o.minicc, fmt.Appendf(nil, faultyIL, minicc.Path(t)), 0o777); err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	programs := []string{inventsAStore, readsTooFar}
	c := &campaign{options: o, name: "breach", log: &log, generate: func(_ string, seed uint64) (string, error) { return programs[seed], nil }}
	for seed := range programs {
		if err := c.runBatch(&worker{options: o, ctx: t.Context(), dir: t.TempDir()}, uint64(seed), 1); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{
		"it stores to byte 4 of @table, and the original does not; first seen after pass gvn\n",
		"an access to 1 bytes at offset 1 of $a, which has 1 (in @main); first seen after pass ilgen\n",
	} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("want %q in\n%s", want, &log)
		}
	}
	checkScript(t, filepath.Join(o.failureDir, "breach-0"))
}
