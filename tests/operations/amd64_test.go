package operations

import (
	"bytes"
	"debug/elf"
	"path/filepath"
	"testing"

	"golang.org/x/arch/x86/x86asm"

	"minicc/tests/toolchain"
)

// functions returns the code of each function in an object file.
func functions(t *testing.T, path string) map[string][]byte {
	file, err := elf.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	symbols, err := file.Symbols()
	if err != nil {
		t.Fatal(err)
	}
	code := map[string][]byte{}
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Section != elf.SHN_UNDEF {
			data, err := file.Sections[s.Section].Data()
			if err != nil {
				t.Fatal(err)
			}
			code[s.Name] = data[s.Value:][:s.Size]
		}
	}
	return code
}

// instructions decodes code.
func instructions(t *testing.T, code []byte) (all []string) {
	for len(code) > 0 {
		inst, err := x86asm.Decode(code, 64)
		if err != nil || inst.Op == 0 {
			t.Fatalf("% x does not decode: %v", code[:min(len(code), 15)], err)
		}
		all, code = append(all, x86asm.GNUSyntax(inst, 0, nil)), code[inst.Len:]
	}
	return all
}

// The assembly text says what was meant, so GNU as is the judge of the encoder.
func TestAMD64TextAssemblesToTheSameCode(t *testing.T) {
	for _, name := range []string{"amd64", "amd64-v3"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := machines()[name]
			dir := write(t, generate(*first, m.Name, m.types))
			m.compile(t, dir, "-O0", "-S", "-o", "program.s")
			m.compile(t, dir, "-O0", "-c", "-o", "ours.o")
			if warnings := toolchain.Run(t, dir, m.Tool(t, "as"), "program.s", "-o", "theirs.o"); warnings != "" {
				t.Errorf("as says:\n%s", warnings)
			}
			ours, theirs := functions(t, filepath.Join(dir, "ours.o")), functions(t, filepath.Join(dir, "theirs.o"))
			if len(ours) < len(m.types) || len(ours) != len(theirs) {
				t.Fatalf("%d functions against %d, for %d types", len(ours), len(theirs), len(m.types))
			}
			for function, code := range ours {
				if len(instructions(t, code)) == 0 {
					t.Errorf("%s is empty", function)
				}
				if at := firstDifference(code, theirs[function]); at >= 0 {
					from := max(at-8, 0)
					t.Errorf("%s differs at %#x:\nminicc % x\n    as % x", function, at, code[from:min(at+8, len(code))], theirs[function][from:][:min(16, len(theirs[function])-from)])
				}
			}
		})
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
