package driver

import (
	"testing"

	"minicc/mid/il"
	"minicc/runtime"
	"minicc/tests/toolchain"
)

// TestPartsKeepTheirOrder checks what the comment of [runtime.Part] promises.
func TestPartsKeepTheirOrder(t *testing.T) {
	for _, variant := range []runtime.Variant{{}, {Threaded: true, CheckedHeap: true}} {
		checkOrderOfParts(t, variant)
	}
}

func checkOrderOfParts(t *testing.T, variant runtime.Variant) {
	firstUser := map[string]runtime.Part{}
	for _, part := range runtime.Parts() {
		library, err := runtimeJob("amd64", variant, part)
		toolchain.Check(t, err)
		m, err := library.translateRuntime()
		toolchain.Check(t, err)
		if part != runtime.Core && len(m.Constructors)+len(m.Destructors) > 0 {
			t.Errorf("%s has a constructor or a destructor", part)
		}
		for _, sym := range m.Symbols {
			switch {
			case sym.Linkage == il.Global && !sym.IsDefined():
				firstUser[sym.Name] = part
			case sym.Linkage == il.Local || !sym.IsDefined():
			case firstUser[sym.Name] != "":
				t.Errorf("%s uses %s, which only %s defines", firstUser[sym.Name], sym.Name, part)
			case sym.Linkage == il.Weak && part != runtime.Core:
				t.Errorf("%s defines %s weakly", part, sym.Name)
			}
		}
	}
}
