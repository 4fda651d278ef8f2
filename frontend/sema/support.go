package sema

import (
	"embed"
	"slices"

	"minicc/frontend/syntax"
)

// Some operations are too long to be written out wherever they are used, and the machine's
// libgcc may be too old to have them. They are static functions in C, which join each unit
// that has their types. The translation to IL calls them by name, and drops the rest.

//go:embed support
var supportFiles embed.FS

// needSupport notes that the unit has a type that the named file serves.
func (c *checker) needSupport(file string) {
	if !slices.Contains(c.support, file) {
		c.support = append(c.support, file)
	}
}

// addSupport checks the files that are needed, out of sight of the program's names, pragmas and dialect.
func (c *checker) addSupport() {
	if len(c.support) == 0 || c.log.Failed() {
		return
	}
	source, options, first := c.source, c.Options, len(c.globals.all)
	c.names, c.tags = namespace[entity]{}, namespace[tag]{}
	c.SinglePrecisionConstants, c.KeepUndefined, c.Trapv = false, false, false
	c.StrictFloat = slices.ContainsFunc(c.globals.all, func(g *global) bool { return g.Function != nil && g.Function.StrictFloat })
	for _, file := range c.support {
		text, _ := supportFiles.ReadFile("support/" + file) // only a wrong name fails
		text = append([]byte("# 1 \"<"+file+">\" 3\n"), text...)
		if c.source = syntax.Parse(syntax.Config{Target: c.Target}, syntax.Source{Name: file, Text: text, Preprocessed: true}, c.log); c.source != nil {
			c.externalDeclarations(c.source.AST.TranslationUnit)
		}
	}
	for _, g := range c.globals.all[first:] {
		if g.Function != nil {
			g.Function.OnDemand = true
		}
	}
	c.source, c.Options = source, options
}
