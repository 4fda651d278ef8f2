package iltool

import (
	"fmt"
	"path/filepath"

	"minicc/cmd/minicc/internal/driver"
	"minicc/frontend/source"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

// A file is well-typed IL text.
type file struct {
	*text.File
	name string
	// term is the bare term or the procedure that was asked for. It is nil for a whole program.
	term     *il.Proc
	runtimes runtimes
}

// load reads the file at path, where "-" is standard input. If entry is not empty, it names the term.
func (c *command) load(path, entry string) (*file, error) {
	if filepath.Ext(path) == ".c" {
		return nil, fmt.Errorf("%s is C; 'minicc --emit=il %[1]s' prints its IL", path)
	}
	var data []byte
	var err error
	if path == "-" {
		path = "<stdin>"
		data, err = source.ReadAll(c.stdin, 0)
	} else {
		data, err = source.Read(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	decoded, err := source.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	parsed, err := text.Parse(path, decoded, driver.Machines()...)
	if err != nil {
		return nil, err
	}
	f := &file{File: parsed, name: path, runtimes: c.runtimes}
	for _, p := range f.Procs() {
		if p.Sym.Name == entry || entry == "" && p.Bare {
			f.term = p
		}
	}
	if f.term == nil && entry != "" {
		return nil, fmt.Errorf("%s has no procedure @%s", path, entry)
	}
	return f, f.Verify()
}

// refuseMachineCode returns an error if f is from instruction selection or later.
func (f *file) refuseMachineCode(action string) error {
	for _, p := range f.Procs() {
		if p.Machine != nil {
			return fmt.Errorf("%s has %s operations; only IL from before the pass 'expand' can be %s", f.name, p.Machine.Name, action)
		}
	}
	return nil
}
