package diag

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/toolchain"
)

func TestPrintShowsTheChainTheLineAndACaret(t *testing.T) {
	log := NewLog(Options{})
	main := log.AddFile(&File{Name: "m.c", Text: "\n#include \"a.h\"\n"})
	a := log.AddFile(&File{Name: "a.h", Text: "#include \"b.h\"\n", IncludedAt: main.Pos(10)})
	b := log.AddFile(&File{Name: "b.h", Text: "\n\té = x;\x1b\n", IncludedAt: a.Pos(9)})
	log.Errorf(b.Pos(7), "no %s", "x")
	log.Errorf(b.Pos(7), "no %s", "x")
	log.Notef(b.Pos(1), "dropped with the repeated error")
	log.Warnf(main.Pos(1), "name", "hmm")
	want := `In file included from a.h:1,
                 from m.c:2:
b.h:2:6: error: no x
    2 | 	é = x;�
      | 	    ^
m.c:2:1: warning: hmm [-Wname]
    2 | #include "a.h"
      | ^
`
	if diff := cmp.Diff(want, log.String()); diff != "" {
		t.Error(diff)
	}
	var coloured strings.Builder
	if log.Print(&coloured, true); !strings.Contains(coloured.String(), red+"error:"+plain) {
		t.Errorf("no colour in %q", coloured.String())
	}
}

func TestWarningFlags(t *testing.T) {
	for flags, want := range toolchain.Cases(t, "warning flags") {
		var options Options
		for flag := range strings.FieldsSeq(flags) {
			options.Set(flag)
		}
		log := NewLog(options)
		log.Warnf(log.AddFile(&File{Text: "x"}).Pos(0), "name", "hmm")
		log.Warnf(log.AddFile(&File{Text: "x", System: true}).Pos(0), "name", "never shown")
		got := ""
		for _, d := range log.Diagnostics() {
			got += d.Severity.String()
		}
		if got != want || log.Failed() != (want == "error") {
			t.Errorf("%s: got %q, want %q", flags, got, want)
		}
	}
}
