package program

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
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
