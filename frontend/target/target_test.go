package target

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Types and layouts are compared with gcc's by the checker's tests.

func TestVaListHasTheSizeOfTheABI(t *testing.T) {
	for name, want := range map[string]int64{"x86_64": 24, "arm64": 32} {
		if target, _ := Named(name); target.NewVaList().Size() != want {
			t.Errorf("%s: got %d bytes, want %d", name, target.NewVaList().Size(), want)
		}
	}
}

// TestOthersAskForProperties keeps the names of targets out of the product's code, except in their own folders and in the lists.
func TestOthersAskForProperties(t *testing.T) {
	lists := []string{"backend/internal/claims/claims.go", "cmd/minicc/internal/driver/target.go", "mid/interp/target.go"}
	lists = append(lists, "mid/rule/prove/main.go", "mid/rule/prove/bounds.go")
	skipped, names := []string{".git", "tests", "testdata", "examples", "target"}, []string{"__ARM_"}
	for _, target := range All() {
		skipped, names = append(skipped, target.Name), append(names, target.Name, target.CPU)
	}
	name, root := regexp.MustCompile("(?i)"+strings.Join(names, "|")), os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && slices.Contains(skipped, entry.Name()) && entry.IsDir() {
			return fs.SkipDir
		}
		if err != nil || !slices.Contains([]string{".go", ".c", ".h"}, path.Ext(file)) || strings.HasSuffix(file, "_test.go") || slices.Contains(lists, file) {
			return err
		}
		text, err := fs.ReadFile(root, file)
		var s scanner.Scanner // Go's serves for C too: all that matters is to pass over comments.
		s.Init(token.NewFileSet().AddFile(file, -1, len(text)), text, nil, 0)
		for _, kind, word := s.Scan(); kind != token.EOF; _, kind, word = s.Scan() {
			// Prose may name a target, and so may the name of an attribute that programs use.
			if name.MatchString(word) && !strings.Contains(word, " ") && word != `"aarch64_vector_pcs"` {
				t.Errorf("%s names a target: %s", file, word)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
