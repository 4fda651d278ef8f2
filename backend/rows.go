package backend

import (
	"minicc/mid/il"
	"minicc/mid/pipeline"
)

// Compiler takes modules through the pass table, with the rows of one target.
type Compiler struct {
	pipeline.Pipeline
	Target  Target
	Backend Options
}

// Run returns the generator that holds the code of m. With StopAfter, it leaves m as it is after that row.
func (c *Compiler) Run(m *il.Module) (*Generator, error) {
	var g *Generator
	c.Features = *c.Target.Features()
	err := c.Pipeline.Run(m, c.rows(&g))
	return g, err
}

// Passes lists the rows of the pass table, which are the same for all targets.
func Passes() []pipeline.Entry { return pipeline.List(new(Compiler).rows(nil)) }

// rows returns the back end's part of the table. Its first row makes the generator.
func (c *Compiler) rows(g **Generator) pipeline.Backend {
	one := func(name string, run func(u *pipeline.Unit) bool) pipeline.Rows {
		return pipeline.Rows{pipeline.Required(name, run)}
	}
	return pipeline.Backend{
		Start:    one("generator", func(u *pipeline.Unit) bool { *g = NewGenerator(c.Target, u.Module, c.Backend); return false }),
		LowerABI: one("abi", func(u *pipeline.Unit) bool { return (*g).LowerABI(u.Proc) }),
		Legalize: one("legalize", func(u *pipeline.Unit) bool { u.Env.Legalized = true; return (*g).Legalize(u.Proc) }),
		Select:   one("select", func(u *pipeline.Unit) bool { (*g).Select(u.Proc, u.Finished()); return true }),
		Encode:   one("encode", func(u *pipeline.Unit) bool { (*g).Encode(u.Proc); return false }),
	}
}
