// Package explain is the subcommand "minicc explain".
//
// In goes a compiler's command line and the name of a function. Out comes one HTML
// page, which needs no other file, with that function's source, its IL after each
// pass that changed it, its registers, and its assembly text.
//
// The Go code watches an ordinary run of the pass table and describes what it saw
// as a [page]. That goes into the HTML as JSON, and assets/page.js draws it. Text
// only ever reaches the document as text nodes, so no source can inject markup.
package explain

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"minicc/backend"
	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/il"
)

const help = `minicc explain shows how one function is compiled, as an HTML page: its source, its IL
after each pass that changed it, its registers and its assembly text, side by side.

Usage: minicc explain [--function=NAME] [compiler options] file... [-o PAGE]

  --function=NAME   the function to show; by default main, or the only one
  -o PAGE           where to write (by default, the first file's name with .html)

Examples:
  minicc explain prog.c -o prog.html
  minicc explain prog.c --function=dot --target=arm64 -fno-unroll
`

// Main runs the subcommand and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
		fmt.Fprint(stdout, help)
		return 0
	}
	function, args := takeFunctionFlag(args)
	return driver.Inspect(args, ".html", func(m *il.Module, compiler *backend.Compiler) ([]byte, error) {
		page, err := describe(m, compiler, function)
		if err != nil {
			return nil, err
		}
		return page.html()
	}, stdin, stdout, stderr)
}

// takeFunctionFlag separates --function from the compiler's options.
func takeFunctionFlag(args []string) (function string, rest []string) {
	for i := 0; i < len(args); i++ {
		if name, ok := strings.CutPrefix(args[i], "--function="); ok {
			function = name
		} else if args[i] == "--function" && i+1 < len(args) {
			i++
			function = args[i]
		} else {
			rest = append(rest, args[i])
		}
	}
	return function, rest
}

// describe compiles m and returns the page for one function.
func describe(m *il.Module, compiler *backend.Compiler, function string) (*page, error) {
	p, err := choose(m, function)
	if err != nil {
		return nil, err
	}
	p.Sym.Traits |= il.Used // it must outlive being inlined into all its callers
	extents := findExtents(m)
	r := newRecorder(p.Sym, m.Files)
	compiler.Observe, compiler.Accepted, compiler.Assigned = r.observe, r.noteVerdict, r.observeAssignment
	generator, err := compiler.Run(m)
	if err != nil {
		return nil, err
	}
	r.openKeyColumns()
	source := r.table.pack(r.sourceLines(extents))
	assembly := r.table.pack(r.assemblyLines(string(generator.Assembly())))
	return &page{
		Function: p.Sym.Name,
		Target:   r.machine.Name,
		Source:   source,
		Passes:   r.columns,
		Assembly: assembly,
		Pressure: r.pressure,
		Spans:    r.table.spans,
	}, nil
}

// choose returns the procedure with the given name, or the obvious one if the name is empty.
func choose(m *il.Module, name string) (*il.Proc, error) {
	procs := slices.DeleteFunc(m.Procs(), func(p *il.Proc) bool { return !p.Sym.IsDefined() })
	if len(procs) == 0 {
		return nil, errors.New("the sources define no function")
	}
	var names []string
	for _, p := range procs {
		if p.Sym.Name == name || name == "" && (p.Sym.Name == "main" || len(procs) == 1) {
			return p, nil
		}
		names = append(names, p.Sym.Name)
	}
	const mostShown = 20
	if len(names) > mostShown {
		names = append(names[:mostShown], "...")
	}
	if name == "" {
		return nil, fmt.Errorf("choose a function with --function=NAME: %s", strings.Join(names, ", "))
	}
	return nil, fmt.Errorf("no function '%s' is defined and used; there are: %s", name, strings.Join(names, ", "))
}
