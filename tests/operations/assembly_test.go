package operations

import (
	"bytes"
	"debug/elf"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/arch/arm64/arm64asm"
	"golang.org/x/arch/x86/x86asm"

	"minicc/tests/toolchain"
)

// A function is its code, and the kind of relocation at each offset in that.
type function struct {
	code   []byte
	relocs map[uint64]uint32
}

// functions returns those of an object file.
func functions(t *testing.T, path string) map[string]function {
	all, file := map[string]function{}, toolchain.OpenELF(t, path)
	for _, s := range file.Symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Section != elf.SHN_UNDEF {
			code, relocations := file.Contents(s)
			all[s.Name] = function{code, map[uint64]uint32{}}
			for _, r := range relocations {
				all[s.Name].relocs[r.Off] = elf.R_TYPE64(r.Info)
			}
		}
	}
	return all
}

// decode fails the test unless code is a run of instructions.
func (m machine) decode(t *testing.T, code []byte) {
	for length := 4; len(code) > 0; code = code[length:] {
		var err error
		if m.Machine == elf.EM_AARCH64 {
			_, err = arm64asm.Decode(code)
		} else {
			var inst x86asm.Inst
			if inst, err = x86asm.Decode(code, 64); err == nil && inst.Op == 0 {
				err = x86asm.ErrUnrecognized
			}
			length = inst.Len
		}
		if err != nil {
			t.Fatalf("% x does not decode: %v", code[:min(len(code), 15)], err)
		}
	}
}

// The assembly text says what was meant, so GNU as is the judge of the encoder.
func TestTextAssemblesToTheSameCode(t *testing.T) {
	control, err := filepath.Abs(filepath.Join("testdata", "control.c"))
	toolchain.Check(t, err)
	for name, m := range machines() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := write(t, generate(*first, m.Name, m.types, m.widest))
			m.assemblesAlike(t, dir, "program.il", "-O0")
			m.assemblesAlike(t, dir, control)
			m.assemblesAlike(t, dir, control, "-fPIC")
		})
	}
}

func (m machine) assemblesAlike(t *testing.T, dir string, args ...string) {
	args = slices.Concat([]string{"--target=" + m.Name}, m.flags, args)
	minicc.Compile(t, dir, append(args, "-S", "-o", "program.s")...)
	minicc.Compile(t, dir, append(args, "-c", "-o", "ours.o")...)
	if warnings := toolchain.Run(t, dir, m.Tool(t, "as"), "program.s", "-o", "theirs.o"); warnings != "" {
		t.Errorf("as says:\n%s", warnings)
	}
	ours, theirs := functions(t, filepath.Join(dir, "ours.o")), functions(t, filepath.Join(dir, "theirs.o"))
	if len(ours) == 0 || len(ours) != len(theirs) {
		t.Fatalf("%v: %d functions against %d", args, len(ours), len(theirs))
	}
	for name, f := range ours {
		if m.decode(t, f.code); len(f.code) == 0 {
			t.Errorf("%v: %s is empty", args, name)
		}
		if at := firstDifference(f.code, theirs[name].code); at >= 0 {
			around := func(code []byte) []byte { return code[max(at-8, 0):min(at+8, len(code))] }
			t.Errorf("%v: %s differs at %#x:\nminicc % x\n    as % x", args, name, at, around(f.code), around(theirs[name].code))
		} else if diff := cmp.Diff(theirs[name].relocs, f.relocs); diff != "" {
			t.Errorf("%v: the relocations of %s differ (-as +minicc):\n%s", args, name, diff)
		}
	}
}

func firstDifference(a, b []byte) int {
	if bytes.Equal(a, b) {
		return -1
	}
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	return at
}
