package sema_test

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os/exec"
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

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gccObjects(t *testing.T, gcc string, source []byte) map[string]object {
	path := filepath.Join(t.TempDir(), "data.o")
	command := exec.Command(gcc, "-w", "-c", "-fPIC", "-fdata-sections", "-fno-common", "-fno-zero-initialized-in-bss", "-x", "c", "-", "-o", path)
	command.Stdin = bytes.NewReader(source)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	file := must(elf.Open(path))
	defer file.Close()

	objects, symbols := map[string]object{}, must(file.Symbols())
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) != elf.STT_OBJECT || elf.ST_BIND(s.Info) == elf.STB_LOCAL {
			continue
		}
		section, contents := file.Sections[s.Section], make([]byte, s.Size)
		if section.Type != elf.SHT_NOBITS {
			copy(contents, must(section.Data()))
		}
		objects[s.Name] = object{fmt.Sprintf("%x", contents), pointersIn(file.Section(".rela"+section.Name), symbols)}
	}
	return objects
}

func pointersIn(relocations *elf.Section, symbols []elf.Symbol) map[int64]string {
	pointers := map[int64]string{}
	if relocations == nil {
		return pointers
	}
	list := make([]elf.Rela64, relocations.Size/relocations.Entsize)
	must(binary.Decode(must(relocations.Data()), binary.LittleEndian, list))
	for _, r := range list {
		target := symbols[elf.R_SYM64(r.Info)-1]
		pointers[int64(r.Off)] = fmt.Sprintf("%s%+d", target.Name, r.Addend)
		if elf.ST_BIND(target.Info) == elf.STB_LOCAL {
			pointers[int64(r.Off)] = "local"
		}
	}
	return pointers
}

func compareDataWithGCC(t *testing.T, target toolchain.Target, source []byte) {
	want := gccObjects(t, target.Tool(t, "gcc"), source)
	if len(want) == 0 {
		t.Fatal("the program defines no external object")
	}
	if diff := cmp.Diff(want, objectsOf(mustCompile(t, target.Name, string(source)))); diff != "" {
		t.Errorf("static data differs (-gcc +minicc):\n%s", diff)
	}
}

// Layouts, initialisers and constant expressions give the same bytes as in gcc's object files.
func TestStaticDataIsGCCs(t *testing.T) {
	for _, program := range programs(t, "data.txtar") {
		for _, target := range toolchain.Targets() {
			t.Run(program.Name+"/"+target.Name, func(t *testing.T) { compareDataWithGCC(t, target, program.Data) })
		}
	}
}
