package iltool

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/driver"
	"minicc/cmd/minicc/internal/output"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
	"minicc/mid/regalloc"
	"minicc/mid/ssa"
)

// A pass is a step of the papers. Unlike a row of the compiler's table, it takes
// any term, and keeps the nesting as it is written if it can.
type pass struct {
	name string
	// reads is the reading whose traces the pass keeps. If none is given, it keeps both.
	reads reading
	run   func(*il.Proc)
}

func (o *optimiser) paperPasses() []pass {
	functional, imperative := reading{interp.Functional, true}, reading{interp.Imperative, true}
	return []pass{
		{"uce", reading{}, removeUnreachable},
		{"dve", reading{}, removeDead},
		{"ssa", imperative, addParameters},
		{"rename", functional, ssa.RenameApart},
		{"rassign", functional, o.rassign},
		{"dessa", imperative, regalloc.Destruct},
	}
}

// An optimiser takes a file through passes.
type optimiser struct {
	*file
	// meant is the reading whose traces must be kept. Until it is given, each pass takes its own.
	meant  reading
	report io.Writer
}

// opt is "minicc il opt".
func (c *command) opt() error {
	o := &optimiser{report: c.stderr}
	c.Var(&o.meant, "semantics", "")
	names, path := c.StringSlice("passes", nil, ""), c.StringP("output", "o", "-", "")
	if err := c.parseFlags(1, 1, "prog.il"); err != nil {
		return err
	}
	known := o.passNames()
	for _, name := range *names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no pass called '%s'; the passes are %s", name, strings.Join(known, ", "))
		}
	}
	var err error
	if o.file, err = c.load(c.Arg(0), ""); err != nil {
		return err
	}
	if err := o.transform(*names); err != nil {
		return err
	}
	// Lines of C are kept, but not those of the text itself.
	printed := text.Options{Positions: o.Files[0] != o.name}.Module(o.Module)
	if *path != "-" {
		return output.Write(*path, []byte(printed), output.Plain)
	}
	_, err = io.WriteString(c.stdout, printed)
	return err
}

func (o *optimiser) passNames() (names []string) {
	for _, row := range o.paperPasses() {
		names = append(names, row.name)
	}
	return append(names, slices.DeleteFunc(driver.StandalonePasses(), func(name string) bool { return slices.Contains(names, name) })...)
}

func (o *optimiser) transform(names []string) error {
	if len(names) == 0 {
		return nil
	}
	if err := o.refuseMachineCode("transformed"); err != nil {
		return err
	}
	if o.term == nil {
		o.meant = reading{o.meant.of(o.file), true}
	}
	for _, p := range o.Procs() {
		for _, b := range p.Blocks {
			b.Globals = nil
		}
	}
	passes := o.paperPasses()
	for _, name := range names {
		var err error
		if i := slices.IndexFunc(passes, func(row pass) bool { return row.name == name }); i >= 0 {
			err = o.forEachProc(passes[i])
		} else if err = o.forEachProc(pass{name, reading{interp.Functional, true}, prepare}); err == nil {
			err = driver.RunStandalone(o.Module, name)
		}
		if err != nil {
			return err
		}
	}
	for _, p := range o.Procs() {
		joinAnonymous(p)
	}
	return nil
}

func (o *optimiser) forEachProc(row pass) error {
	for _, p := range o.Procs() {
		err := driver.Guard(row.name, p.Sym.Name, func() error {
			if row.reads.given && o.meant.given && row.reads != o.meant && check.Coherent(p) != nil {
				o.makeCoherent(p)
			}
			row.run(p)
			return nil
		})
		if err != nil {
			return err
		}
	}
	if row.reads.given {
		o.meant = row.reads
	}
	return nil
}

// makeCoherent gives the other reading of p the traces of the one that is meant.
func (o *optimiser) makeCoherent(p *il.Proc) {
	if o.meant.semantics == interp.Imperative {
		addParameters(p)
	} else {
		ssa.RenameApart(p)
	}
}

// prepare brings p into the form that the compiler's passes on IL/F take.
func prepare(p *il.Proc) {
	ssa.RenameApart(p)
	p.Nest()
	opt.SettleUndef(p)
}

// removeUnreachable is the papers' UCE, which also decides conditions that are more than a number.
func removeUnreachable(p *il.Proc) {
	evaluateClosedConditions(p)
	opt.UCE(p)
}

// removeDead is the papers' DVE, which decides such conditions too.
func removeDead(p *il.Proc) {
	evaluateClosedConditions(p)
	scalar.SelectArms(p)
	scalar.DVE(p)
}

func addParameters(p *il.Proc) {
	p.Nest()
	ssa.AddParameters(p)
}
