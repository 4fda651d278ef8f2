package iltool

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"minicc/mid/check"
	"minicc/mid/interp"
)

// run is "minicc il run".
func (c *command) run() error {
	var semantics reading
	extern := results{}
	c.Var(&semantics, "semantics", "")
	c.Var(extern, "extern", "")
	trace, fuel, entry := c.Bool("trace", false, ""), c.Int64("fuel", 0, ""), c.String("entry", "", "")
	strict := c.Bool("strict", false, "")
	if err := c.parseFlags(1, math.MaxInt, "prog.il [name=value ...]"); err != nil {
		return err
	}
	if c.Changed("fuel") && *fuel < 1 {
		return errors.New("--fuel must be at least 1")
	}
	f, err := c.load(c.Arg(0), *entry)
	if err != nil {
		return err
	}
	if err := f.refuseMachineCode("run"); err != nil {
		return err
	}
	config := interp.Config{
		Semantics: semantics.of(f), Fuel: *fuel, Tolerant: !*strict, Extern: extern.next,
		Stdin: c.stdin, Stdout: c.stdout, Stderr: c.stderr,
		Observe: func(e interp.Event) {
			if *trace {
				fmt.Fprintln(c.stdout, e)
			}
		},
	}
	if !semantics.given && f.term != nil && check.Coherent(f.term) != nil {
		fmt.Fprintf(c.stderr, "%s: note: the term is not coherent, and runs as IL/F; --semantics=i runs it as IL/I\n", f.name)
	}
	for _, label := range f.FreeLabels {
		if extern[label.Name] == nil && extern[""] == nil {
			extern[label.Name] = []int64{} // as in the papers, the empty context is stuck
			fmt.Fprintf(c.stderr, "%s: note: '%s' is a free label; --extern=%[2]s=N gives its result\n", f.Blocks[label], label.Name)
		}
	}
	outcome, err := f.execute(config, c.Args()[1:])
	if err != nil {
		return err
	}
	return c.conclude(f, outcome)
}

// execute runs the term of f on inputs, or the whole program with arguments.
func (f *file) execute(config interp.Config, args []string) (interp.Outcome, error) {
	if f.term != nil {
		inputs, err := parseInputs(f.term, args)
		if err != nil {
			return interp.Outcome{}, err
		}
		return interp.Term(f.term, config, inputs), nil
	}
	program, err := f.program(config.Semantics)
	if err != nil {
		return interp.Outcome{}, err
	}
	return program.run(config, args...), nil
}

// conclude prints the result of a run, or why it has none.
func (c *command) conclude(f *file, outcome interp.Outcome) error {
	switch outcome.End {
	case interp.Returned:
		_, err := fmt.Fprintln(c.stdout, outcome)
		return err
	case interp.Exited:
		c.status = outcome.Status
		return nil
	}
	fmt.Fprintln(c.stderr, f.locate(outcome.Stack, outcome.String()))
	c.status = exitNo
	return nil
}

// locate adds to a message the place in f where a run was. In the library, that is the call that led there.
func (f *file) locate(stack []interp.Site, message string) string {
	where := f.name
	if i := slices.IndexFunc(stack, func(s interp.Site) bool { _, ok := f.Lets[s.Let]; return ok }); i >= 0 {
		where = f.Lets[stack[i].Let].String()
	}
	if len(stack) > 0 && !stack[0].Proc.Bare {
		message += " (in @" + stack[0].Proc.Sym.Name + ")"
	}
	return where + ": " + message
}
