package sema_test

import (
	"debug/elf"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend/tree"
	"minicc/tests/toolchain"
)

// An object is an external object: its bytes, and for each offset that holds an
// address, the symbol and the addend, or "local" if the symbol has no external name.
type object struct {
	Bytes    string
	Pointers map[int64]string
}

func objectsOf(unit *tree.Unit) map[string]object {
	objects := map[string]object{}
	for _, d := range unit.Data {
		if d.Symbol.Linkage == tree.Internal {
			continue
		}
		contents := make([]byte, d.Size)
		copy(contents, d.Bytes)
		o := object{fmt.Sprintf("%x", contents), map[int64]string{}}
		for _, r := range d.Relocs {
			o.Pointers[r.Offset] = fmt.Sprintf("%s%+d", r.Symbol.Name, r.Addend)
			if r.Symbol.Linkage == tree.Internal {
				o.Pointers[r.Offset] = "local"
			}
		}
		objects[d.Symbol.Name] = o
	}
	return objects
}

func gccObjects(t *testing.T, gcc string, source []byte) map[string]object {
	dir := t.TempDir()
	toolchain.Run(t, dir, gcc, "-w", "-c", "-fPIC", "-fno-common", toolchain.Write(t, dir, "data.c", string(source)))
	objects, file := map[string]object{}, toolchain.OpenELF(t, filepath.Join(dir, "data.o"))
	for _, s := range file.Symbols {
		if elf.ST_TYPE(s.Info) != elf.STT_OBJECT || elf.ST_BIND(s.Info) == elf.STB_LOCAL {
			continue
		}
		contents, relocations := file.Contents(s)
		o := object{fmt.Sprintf("%x", contents), map[int64]string{}}
		for _, r := range relocations {
			target := file.Symbols[elf.R_SYM64(r.Info)-1]
			o.Pointers[int64(r.Off)] = fmt.Sprintf("%s%+d", target.Name, r.Addend)
			if elf.ST_BIND(target.Info) == elf.STB_LOCAL {
				o.Pointers[int64(r.Off)] = "local"
			}
		}
		objects[s.Name] = o
	}
	return objects
}

// Layouts, initialisers and constant expressions give the same bytes as in gcc's object files.
func TestStaticDataIsGCCs(t *testing.T) {
	for _, program := range toolchain.Archive(t, "data.txtar") {
		for _, target := range toolchain.Targets() {
			t.Run(program.Name+"/"+target.Name, func(t *testing.T) {
				want := gccObjects(t, target.Tool(t, "gcc"), program.Data)
				if len(want) == 0 {
					t.Fatal("the program defines no external object")
				}
				if diff := cmp.Diff(want, objectsOf(mustCompile(t, target.Name, string(program.Data)))); diff != "" {
					t.Errorf("static data differs (-gcc +minicc):\n%s", diff)
				}
			})
		}
	}
}
