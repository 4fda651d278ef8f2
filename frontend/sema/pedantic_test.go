package sema_test

import (
	"os/exec"
	"strings"
	"testing"

	"minicc/frontend"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/tests/toolchain"
)

// Each line of the archive is a program. A file is named for a dialect, and for what -pedantic-errors then does.
func TestPedanticErrors(t *testing.T) {
	for _, file := range toolchain.Archive(t, "pedantic.txtar") {
		std, verdict, _ := strings.Cut(file.Name, " ")
		for line := range strings.Lines(string(file.Data)) {
			source := strings.ReplaceAll(line, ` \n `, "\n")
			isAccepted := func(options diag.Options) bool {
				return frontend.Compile(syntax.Config{Target: target.AMD64(), Std: std}, syntax.Source{Name: "test.c", Text: []byte(source)}, diag.NewLog(options)) != nil
			}
			pedantic := diag.Options{PedanticErrors: true}
			pedantic.Set("pedantic")
			if !isAccepted(diag.Options{}) || isAccepted(pedantic) != (verdict == "accepts") {
				t.Errorf("it is not so that %s: %s", file.Name, line)
			}
		}
	}
}

func TestGCCIsAsPedantic(t *testing.T) {
	gcc := referenceGCC(t)
	for _, file := range toolchain.Archive(t, "pedantic.txtar") {
		std, verdict, _ := strings.Cut(file.Name, " ")
		for line := range strings.Lines(string(file.Data)) {
			command := exec.Command(gcc, "-std="+std, "-pedantic-errors", "-fsyntax-only", "-xc", "-")
			command.Stdin = strings.NewReader(strings.ReplaceAll(line, ` \n `, "\n"))
			if output, err := command.CombinedOutput(); (err == nil) != (verdict == "accepts") {
				t.Errorf("it is not so that gcc's %s: %s%s", file.Name, line, output)
			}
		}
	}
}
