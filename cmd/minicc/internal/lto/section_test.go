package lto

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"minicc/backend/amd64"
	"minicc/backend/elffile"
	"minicc/backend/obj"
	"minicc/mid/il/text"
)

func stored(t *testing.T) ([]byte, *obj.Architecture) {
	file, err := os.ReadFile("testdata/version1.o")
	if err != nil {
		t.Fatal(err)
	}
	return file, amd64.New(amd64.Options{}).Architecture()
}

func TestVersion1StillOpens(t *testing.T) {
	unit, err := Read(stored(t))
	if err != nil || unit == nil {
		t.Fatalf("got %v, %v", unit, err)
	}
	if want := []string{"-fstack-protector-strong", "-fPIC"}; !slices.Equal(unit.Flags, want) {
		t.Errorf("the flags are %q, want %q", unit.Flags, want)
	}
	if twice := unit.Module.Lookup("twice"); twice == nil || twice.Proc == nil {
		t.Errorf("twice is missing from\n%s", text.Module(unit.Module))
	}
}

// A changed byte anywhere in the file gives no IL, or the same.
func TestDamageNeverGivesOtherIL(t *testing.T) {
	file, arch := stored(t)
	original, _ := Read(file, arch)
	want := text.Module(original.Module)
	code, _ := elffile.Contents(file, ".text", arch)
	start := bytes.Index(file, code)
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 0x11
		switch unit, _ := Read(changed, arch); {
		case unit == nil:
		case start <= i && i < start+len(code):
			t.Errorf("byte %d of the code has changed, but the IL is used", i-start)
		case text.Module(unit.Module) != want:
			t.Errorf("a change of byte %d gives other IL", i)
		}
	}
}

func TestBadILIsRefused(t *testing.T) {
	_, arch := stored(t)
	for module, want := range map[string]string{
		"il 1 target amd64 proc @f (x: f64) -> i32 = return x": "must have the types",
		"il 1 target arm64 proc @f () = return ()":             "not a module for amd64",
		"il 99 target amd64":                                   "format version 99",
	} {
		file, err := Marshal(&obj.Object{Arch: arch}, module, nil)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Read(file, arch); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", module, err, want)
		}
	}
}
