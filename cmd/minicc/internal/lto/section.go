// Package lto holds what link-time optimisation stores in an object, and decides what may be merged.
//
// In go the objects that a link takes, in its order. Those that were compiled with -flto give their
// IL, as ilgen left it. Out come groups of them, each with one module, whose code can stand in the
// place of the group's first object without any change to what the linked program does.
// An object always has its machine code too, so any may be left out of a group.
package lto

import (
	"bytes"
	"compress/gzip"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"minicc/backend/elffile"
	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

// The section starts with the line "minicc-lto 1". The rest is one gzip stream, of
//
//	code FINGERPRINT      of the machine code that was made from this IL
//	flags FLAG...         those that the passes and the back end obey
//	il 1 ...              the module
const (
	sectionName = ".minicc.lto"
	magic       = "minicc-lto "
	version     = 1
)

// ErrStale reports an object that a tool such as objcopy or ld -r has changed since it was compiled.
var ErrStale = errors.New("it has been changed since it was compiled")

// A Unit is the IL of one object.
type Unit struct {
	Module *il.Module
	Flags  []string
}

// Marshal returns the file for an object that was compiled, with the flags, from the text of a module.
func Marshal(o *obj.Object, module string, flags []string) ([]byte, error) {
	plain, err := elffile.Marshal(o)
	if err != nil {
		return nil, err
	}
	fingerprint, err := elffile.Fingerprint(plain, sectionName, o.Arch)
	if err != nil {
		return nil, err
	}
	section := bytes.NewBufferString(magic + strconv.Itoa(version) + "\n")
	stream := gzip.NewWriter(section)
	_, err = fmt.Fprintf(stream, "code %s\nflags %s\n%s", fingerprint, strings.Join(flags, " "), module)
	if err := errors.Join(err, stream.Close()); err != nil {
		return nil, err
	}
	return elffile.Marshal(o, &elffile.Section{Name: sectionName, Type: elf.SHT_PROGBITS, Flags: elffile.FlagExclude, Align: 1, Data: section.Bytes()})
}

// HasIL reports whether an object file has the section, in whatever state.
func HasIL(file []byte, arch *obj.Architecture) bool {
	_, found := elffile.Contents(file, sectionName, arch)
	return found
}

// Read returns the well-typed, nested IL of an object file, or nil if it has none.
func Read(file []byte, arch *obj.Architecture) (*Unit, error) {
	section, found := elffile.Contents(file, sectionName, arch)
	if !found {
		return nil, nil
	}
	payload, err := unpack(section)
	if err != nil {
		return nil, err
	}
	stored, rest, hasCode := cutLine(payload, "code ")
	flags, module, hasFlags := cutLine(rest, "flags ")
	if !hasCode || !hasFlags {
		return nil, damaged(errors.New("it has no header"))
	}
	if fingerprint, err := elffile.Fingerprint(file, sectionName, arch); err != nil || fingerprint != stored {
		return nil, ErrStale
	}
	m, err := parse(module, arch.Name)
	if err != nil {
		return nil, fmt.Errorf("its IL cannot be read (%v)", err)
	}
	return &Unit{m, strings.Fields(flags)}, nil
}

func damaged(cause error) error { return fmt.Errorf("its IL is damaged (%w)", cause) }

// cutLine returns what follows the prefix in the first line, and the other lines.
func cutLine(lines, prefix string) (value, rest string, ok bool) {
	line, rest, _ := strings.Cut(lines, "\n")
	value, ok = strings.CutPrefix(line, prefix)
	return value, rest, ok
}

// unpack returns the contents of the section's stream. What ld -r has put after that is not read.
func unpack(section []byte) (string, error) {
	digits, compressed, hasMagic := cutLine(string(section), magic)
	n, err := strconv.Atoi(digits)
	switch {
	case !hasMagic || err != nil || n < 1:
		return "", damaged(errors.New("it has no version"))
	case n > version:
		return "", fmt.Errorf("its IL has format version %d, and this minicc reads up to version %d", n, version)
	}
	stream, err := gzip.NewReader(strings.NewReader(compressed))
	if err != nil {
		return "", damaged(err)
	}
	stream.Multistream(false)
	var payload strings.Builder
	if size, err := io.Copy(&payload, io.LimitReader(stream, elffile.MaxFileSize)); err != nil {
		return "", damaged(err)
	} else if size == elffile.MaxFileSize {
		return "", errors.New("its IL is larger than 2 GB")
	}
	return payload.String(), nil
}

func parse(module, target string) (*il.Module, error) {
	file, err := text.Parse(sectionName, module)
	if err != nil {
		return nil, err
	}
	if err := file.Verify(); err != nil {
		return nil, err
	}
	if file.Target != target {
		return nil, fmt.Errorf("it is not a module for %s", target)
	}
	for _, p := range file.Procs() {
		if p.Nest(); p.IsStrewn() {
			p.Pack()
		}
	}
	return file.Module, nil
}
