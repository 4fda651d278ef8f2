package asm_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/asm"
	"minicc/backend/elffile"
	"minicc/tests/toolchain"
)

// What the assembler makes of right text is compared with GNU as in tests/assembler.

func targets() map[string]asm.Target {
	return map[string]asm.Target{"amd64": amd64.New(amd64.Options{}), "arm64": arm64.New()}
}

func readSelf(name string) ([]byte, error) {
	if name != "self.s" {
		return nil, errors.New(name + ": no such file")
	}
	return []byte(`.include "self.s"; .include "self.s"`), nil
}

func TestErrors(t *testing.T) {
	for name, target := range targets() {
		for _, kind := range []string{"wrong", "unknown", "limit"} {
			for text, want := range toolchain.Cases(t, kind) {
				_, err := asm.AssembleSmall(target, text, asm.Options{Read: readSelf})
				got := "wrong"
				if errors.As(err, new(*asm.UnknownError)) {
					got = "unknown"
				} else if errors.Is(err, asm.ErrLimit) {
					got = "limit"
				}
				if err == nil || got != kind || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: %q: got %s: %v; want %s: %s", name, text, got, err, kind, want)
				}
			}
		}
	}
}

func TestSnippets(t *testing.T) {
	for text, want := range toolchain.Cases(t, "snippets") {
		snippet, size := asm.AssembleSnippet(amd64.New(amd64.Options{}), text)
		got := fmt.Sprintf("needs its context, at most %d bytes", size)
		if snippet != nil {
			got = fmt.Sprintf("%x %v %v", snippet.Code, snippet.Relocs, snippet.Labels)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// Any text gives an error with a position, or a file; and no text takes long.
func FuzzAssemble(f *testing.F) {
	for _, kind := range []string{"wrong", "unknown", "limit", "snippets"} {
		for text := range toolchain.Cases(f, kind) {
			f.Add(text)
		}
	}
	for _, name := range []string{"common", "amd64", "arm64"} {
		for _, file := range toolchain.Archive(f, "../../../tests/assembler/testdata/"+name+".txtar") {
			f.Add(string(file.Data))
		}
	}
	all := targets()
	f.Fuzz(func(t *testing.T, text string) {
		for _, target := range all {
			file, err := asm.AssembleSmall(target, text, asm.Options{Read: readSelf, Debug: true})
			if err == nil && !elffile.Is(file) || err != nil && !errors.As(err, new(*asm.Error)) {
				t.Fatalf("got %d bytes and %v", len(file), err)
			}
			asm.AssembleSnippet(target, text)
		}
	})
}
