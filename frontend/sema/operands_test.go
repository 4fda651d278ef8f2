package sema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// operandPrelude is one line, which declares an operand of each kind.
const operandPrelude = `struct S { int a; unsigned bits : 3; } s, result(void); union U { int a; } u; enum E { A } e; ` +
	`_Bool b; char c; unsigned long ul; float f; double _Complex z; int _Complex iz; const int k; _Atomic int at; ` +
	`int *p, array[2], (*open)[], function(void); const int *pk; void *pv, nothing(void); struct Never *never;`

func operands() []string {
	return strings.Fields(`b c ul e s.bits k at 0 f z iz p pk pv never open array function (void*)0 s u result() nothing()`)
}

// expressions applies each kind of operator to all kinds of operand.
func expressions() (all []string) {
	for _, x := range operands() {
		for _, form := range strings.Fields(`-X ~X !X *X &X X++ --X X() X.a X->a __real__(X) sizeof(X) (X?1:2)
			(_Bool)X (int)X (float)X (__typeof__(z))X (int*)X (void)X (__typeof__(s))X (__typeof__(u))X`) {
			all = append(all, strings.ReplaceAll(form, "X", "("+x+")"))
		}
		for _, y := range operands() {
			for _, form := range strings.Fields(`X+Y X-Y X/Y X%Y X<<Y X<Y X==Y X&&Y X=Y X+=Y X-=Y X|=Y X[Y] c?X:Y`) {
				all = append(all, strings.NewReplacer("X", "("+x+")", "Y", "("+y+")").Replace(form))
			}
		}
	}
	return all
}

// statements puts each on a line of its own, from line 2 on, and in a function of its own.
func statements(list []string) []byte {
	source := []byte(operandPrelude + "\n")
	for i, statement := range list {
		source = fmt.Appendf(source, "void f%d(void) { %s; }\n", i, statement)
	}
	return source
}

// gccRejects returns which of the statements gcc finds an error in.
func gccRejects(t *testing.T, list []string) []bool {
	rejected := make([]bool, len(list))
	for _, line := range gccErrorLines(t, referenceGCC(t), []txtar.File{{Data: statements(list)}}, "-fsyntax-only")[0] {
		rejected[line-2] = true
	}
	return rejected
}

// rejects is gccRejects for the checker.
func rejects(list []string) (rejected []bool) {
	const fewerThanTheErrorLimit = 40
	for part := range slices.Chunk(list, fewerThanTheErrorLimit) {
		_, log := compile("amd64", statements(part))
		inPart := make([]bool, len(part))
		for _, d := range log.Diagnostics() {
			if d.Severity == diag.Error {
				inPart[log.Position(d.Pos).Line-2] = true
			}
		}
		rejected = append(rejected, inPart...)
	}
	return rejected
}

func TestOperandsAreCheckedAndTypedAsByGCC(t *testing.T) {
	all := expressions()
	want, got := gccRejects(t, all), rejects(all)
	var valid []string
	for i, e := range all {
		if got[i] != want[i] {
			t.Errorf("%s: rejected: %t; by gcc: %t", e, got[i], want[i])
		} else if !got[i] && !strings.Contains(e, "bits") { // gcc has no name for the type of a bit-field
			valid = append(valid, e)
		}
	}
	unit := mustCompile(t, "amd64", string(statements(valid)))
	checkWellFormed(t, unit)
	assertions := make([]string, len(valid))
	for i, f := range unit.Functions {
		typ := f.Body.Stmts[0].(*tree.Eval).X.Type()
		assertions[i] = fmt.Sprintf("_Static_assert(__builtin_types_compatible_p(__typeof__((0, %s)), %s))", valid[i], typ)
	}
	for i, failed := range gccRejects(t, assertions) {
		if failed {
			t.Errorf("gcc denies %s", assertions[i])
		}
	}
}
