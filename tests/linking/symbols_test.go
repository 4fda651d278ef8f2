package linking

import (
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/toolchain"
)

// symbols compiles testdata/symbols.c, and describes each symbol that is not local.
func (b build) symbols() map[string]string {
	b.write("symbols.c", []byte(toolchain.Read(b, "testdata/symbols.c")))
	file := toolchain.OpenELF(b, filepath.Join(b.dir, b.object("symbols.c")))
	described := map[string]string{}
	for _, s := range file.Symbols {
		if elf.ST_BIND(s.Info) == elf.STB_LOCAL || strings.HasPrefix(s.Name, "_") {
			continue
		}
		place := s.Section.String()
		if s.Section != elf.SHN_UNDEF && s.Section != elf.SHN_COMMON {
			section := file.Sections[s.Section]
			place = fmt.Sprint(section.Type, " ", section.Flags&(elf.SHF_WRITE|elf.SHF_EXECINSTR|elf.SHF_TLS))
		}
		described[s.Name] = fmt.Sprint(elf.ST_BIND(s.Info), " ", elf.ST_TYPE(s.Info), " ", elf.ST_VISIBILITY(s.Other), " ", place)
	}
	return described
}

func TestSymbolsAreThoseOfGCC(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, flags := range []string{"-fPIE", "-fPIC -fcommon -fvisibility=protected", "-fcommon -fvisibility=hidden", "-fvisibility=internal"} {
			symbols := func(r route) map[string]string {
				return newBuild(t, way{route: r, level: "-O1", system: true}, target, strings.Fields(flags)).symbols()
			}
			want := symbols(byGCC)
			if len(want) == 0 {
				t.Fatal("gcc's object has no symbols")
			}
			for name, r := range map[string]route{"-c": asObject, "-S": asAssembly} {
				if diff := cmp.Diff(want, symbols(r)); diff != "" {
					t.Errorf("%s %s (-gcc +minicc):\n%s", flags, name, diff)
				}
			}
		}
	})
}

// A library that replaces malloc cannot afford __tls_get_addr, which may allocate.
func TestInitialExecNeedsNoCall(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, test := range []struct {
			attribute, flag string
			isStatic        bool
		}{
			{"", "-ftls-model=global-dynamic", false},
			{"", "-ftls-model=initial-exec", true},
			{`tls_model("initial-exec")`, "-ftls-model=global-dynamic", true},
			{`tls_model("global-dynamic")`, "-ftls-model=initial-exec", false},
		} {
			b := newBuild(t, way{route: asObject, level: "-O1"}, target, []string{"-fPIC", test.flag})
			b.write("get.c", fmt.Appendf(nil, "_Thread_local int n __attribute__((%s));\nint get(void) { return n; }\n", test.attribute))
			b.cc("-S", "get.c")
			text, err := os.ReadFile(filepath.Join(b.dir, "get.s"))
			if isStatic := strings.Contains(strings.ToLower(string(text)), "gottp"); err != nil || isStatic != test.isStatic {
				t.Errorf("%+v: %v\n%s", test, err, text)
			}
		}
	})
}

func TestNotesGetASegment(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, r := range []route{asSource, asObject} {
			b := newBuild(t, way{route: r, level: "-O1"}, target, nil)
			b.write("note.c", []byte(`__attribute__((section(".note.own"), used)) static const int note[] = {4, 4, 1, 'O', 7}; int main(void) {}`))
			input := "note.c"
			if r == asObject {
				input = b.object(input)
			}
			b.cc(input, "-o", "program")
			if !slices.ContainsFunc(toolchain.OpenELF(t, filepath.Join(b.dir, "program")).Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_NOTE && p.Filesz == 20 }) {
				t.Errorf("the executable from %s has no segment for its note", input)
			}
		}
	})
}

func TestSectionsThatCannotWorkAreRefused(t *testing.T) {
	for _, section := range []string{".ctors", ".ctors.00100", ".dtors", ".init", ".fini", ".tdata", ".tbss.own"} {
		b := newBuild(t, way{route: asObject}, toolchain.Targets()[0], nil)
		b.write("entry.c", fmt.Appendf(nil, "int main(void) {}\n__attribute__((section(%q))) int (*entry)(void) = main;\n", section))
		if result := minicc.Run(t, b.dir, "entry.c"); result.Status != 1 || !strings.Contains(result.Stderr, "section '"+section+"'") {
			t.Errorf("%s: status %d\n%s", section, result.Status, result.Stderr)
		}
	}
}
