package isa_test

import (
	"debug/elf"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/backend/arm64"
	"minicc/backend/asm"
	"minicc/tests/toolchain"
)

// describe lists the words of an object's text, and then its relocations.
func describe(t *testing.T, path string) (lines []string) {
	file := toolchain.OpenELF(t, path)
	for i, section := range file.Sections {
		if section.Name != ".text" {
			continue
		}
		code, relocations := file.Contents(elf.Symbol{Section: elf.SectionIndex(i), Size: section.Size})
		for at := 0; at < len(code); at += 4 {
			lines = append(lines, fmt.Sprintf("%d: % x", at, code[at:at+4]))
		}
		for _, r := range relocations {
			s := file.Symbols[elf.R_SYM64(r.Info)-1]
			lines = append(lines, fmt.Sprintf("%d: %v %s%+d %v", r.Off, elf.R_AARCH64(elf.R_TYPE64(r.Info)), s.Name, r.Addend, elf.ST_TYPE(s.Info)))
		}
	}
	return lines
}

func TestSymbolsAgreeWithGNU(t *testing.T) {
	dir, text := t.TempDir(), toolchain.Read(t, "testdata/symbols.s")
	toolchain.Run(t, dir, toolchain.Targets()[1].Tool(t, "as"), toolchain.Write(t, dir, "symbols.s", text), "-o", "theirs.o")
	ours, err := asm.Assemble(arm64.New().(asm.Target), "symbols.s", text, asm.Options{})
	toolchain.Check(t, err)
	want := describe(t, filepath.Join(dir, "theirs.o"))
	if diff := cmp.Diff(want, describe(t, toolchain.Write(t, dir, "ours.o", string(ours)))); diff != "" || len(want) == 0 {
		t.Errorf("-as +minicc:\n%s", diff)
	}
}

// Only what may be right is left to another assembler.
func TestErrors(t *testing.T) {
	for kind, wantUnknown := range map[string]bool{"refused": false, "unknown": true} {
		for text, want := range toolchain.Cases(t, kind) {
			_, err := asm.Assemble(arm64.New().(asm.Target), "wrong.s", text, asm.Options{})
			if _, isUnknown := errors.AsType[*asm.UnknownError](err); err == nil || isUnknown != wantUnknown || !strings.Contains(err.Error(), want) {
				t.Errorf("%s gives %v, but should be %s with %q", text, err, kind, want)
			}
		}
	}
}

// Whatever is cut out of a statement, the result is code or an error.
func TestDamagedStatements(t *testing.T) {
	target, refused := arm64.New().(asm.Target), 0
	for line := range strings.Lines(toolchain.Read(t, "testdata/symbols.s")) {
		for from := range len(line) {
			for to := from + 1; to < min(len(line), from+12); to++ {
				if _, err := asm.Assemble(target, "cut.s", line[:from]+line[to:], asm.Options{}); err != nil {
					refused++
				}
			}
		}
	}
	if refused == 0 {
		t.Error("nothing is refused")
	}
}
