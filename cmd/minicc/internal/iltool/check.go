package iltool

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"minicc/mid/check"
	"minicc/mid/il"
)

// check is "minicc il check".
func (c *command) check() error {
	if err := c.parseFlags(1, 1, "prog.il"); err != nil {
		return err
	}
	f, err := c.load(c.Arg(0), "")
	if err != nil {
		return err
	}
	var listing strings.Builder
	for _, p := range f.Procs() {
		if err := check.Coherent(p); err != nil {
			f.explain(c.stderr, p, err)
			c.status = exitNo
		} else {
			f.listGlobals(&listing, p)
		}
	}
	if c.status == 0 {
		_, err = io.WriteString(c.stdout, "coherent\n"+listing.String())
	}
	return err
}

func (f *file) listGlobals(w io.Writer, p *il.Proc) {
	indent := ""
	if !p.Bare {
		fmt.Fprintf(w, "proc @%s\n", p.Sym.Name)
		indent = "  "
	}
	for id, globals := range check.Globals(p) {
		if name := p.Blocks[id].Name; slices.Contains(f.FreeLabels, p.Blocks[id]) {
			fmt.Fprintf(w, "%s: free\n", name)
		} else if name != "" {
			fmt.Fprintf(w, "%s%s: %s\n", indent, name, setOf(p, globals))
		}
	}
}

// setOf spells a set of variables as an annotation does.
func setOf(p *il.Proc, variables []il.Value) string {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = p.Values[v].Name
	}
	slices.Sort(names)
	return "{" + strings.Join(names, ", ") + "}"
}

// explain says where p fails to be coherent.
func (f *file) explain(w io.Writer, p *il.Proc, err error) {
	e, ok := errors.AsType[*check.Incoherence](err)
	if !ok {
		v, _ := errors.AsType[*check.Violation](err)
		fmt.Fprintf(w, "%s: error: %s (%s)\n", f.PositionOf(p, v), v.Message, v.Rule)
		return
	}
	function, global := e.Application.Edge().To, p.Values[e.Global].Name
	applied := cmp.Or(f.Edges[e.Application], f.Lets[e.Let])
	rebound, how := f.Lets[e.Binder], ""
	if e.Binder == nil {
		rebound, how = f.Blocks[e.Rebinder], fmt.Sprintf(", as a parameter of '%s'", e.Rebinder.Name)
	}
	fmt.Fprintf(w, "%s: error: not coherent: '%s' is applied here, but its global '%s' was rebound in line %d\n",
		applied, function.Name, global, rebound.Line)
	fmt.Fprintf(w, "%s: note: '%s' is rebound here%s\n", rebound, global, how)
	fmt.Fprintf(w, "%s: note: '%s' is defined here, with the globals %s\n",
		f.Blocks[function], function.Name, setOf(p, check.Globals(p)[function.ID]))
}
