package program

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

const lines = `typedef int word;
static word twice(word x) { return x + x; }
__attribute__((__noinline__)) static int unused(void) { return 0; }
`

func TestCompleteKeepsWhatIsUsed(t *testing.T) {
	body := "int main(void) { return twice(sizeof \"unused\"); }\n"
	want := "typedef int word;\nstatic word twice(word x) { return x + x; }\n" + boundary + body
	if diff := cmp.Diff(want, NewLibrary(lines).Complete(body)); diff != "" {
		t.Error(diff)
	}
}

func TestHeaderKeepsItsNames(t *testing.T) {
	const include = "#include <setjmp.h> // jmp_buf longjmp\n"
	library := NewLibrary(include)
	if text := library.Complete("int main(void) {}"); strings.Contains(text, include) {
		t.Errorf("the header is not needed in\n%s", text)
	}
	text := library.Complete("jmp_buf b; int main(void) { longjmp(b, 1); }")
	if table := Table([]string{text, text}); strings.Count(table, include) != 1 || !strings.Contains(table, "jmp_buf p1_b; int p1_main(void) { longjmp(p1_b, 1); }") {
		t.Errorf("the table is\n%s", table)
	}
}

func TestPlanIsReadBack(t *testing.T) {
	for _, plan := range []Plan{{}, {Alone: true}, {Alone: true, MoreUnits: 2, Flags: []string{"-fcommon", "-fwrapv"}}} {
		if diff := cmp.Diff(plan, PlanOf(plan.Line()+"int main(void) {}\n"), cmpopts.EquateEmpty()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestTableRenamesApart(t *testing.T) {
	text := NewLibrary(lines).Complete("#pragma pack(1)\nfloat g = 1.f;\nint main(void) { return twice(g) + __builtin_ffs(*\"g\"); }\n")
	table := Table([]string{text, text})
	for _, want := range []string{
		"static word twice(",
		"#pragma pack(1)\nfloat p0_g = 1.f;",
		`int p1_main(void) { return twice(p1_g) + __builtin_ffs(*"g"); }`,
		"{p0_main, p1_main, 0}",
	} {
		if count := strings.Count(table, want); count != 1 {
			t.Errorf("%q stands %d times in\n%s", want, count, table)
		}
	}
}
