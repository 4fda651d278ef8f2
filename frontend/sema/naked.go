package sema

import (
	"fmt"
	"strconv"
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// A function with the attribute naked is just the text of its asm statements. It becomes
// asm at file scope, and C sees only its declaration.

// undress does that to g, once its declarations have all been read.
func (c *checker) undress(g *global) {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	name, section := strconv.Quote(g.Name), ".text"
	if g.Section != "" {
		section = strconv.Quote(g.Section)
	}
	line(`.pushsection %s,"ax",%%progbits`, section)
	line(".balign %d", max(g.Align, 16))
	if g.Weak {
		line(".weak %s", name)
	} else if g.Linkage == tree.External {
		line(".globl %s", name)
	}
	if directive := [...]string{tree.VisibilityHidden: "hidden", tree.VisibilityProtected: "protected", tree.VisibilityInternal: "internal"}[g.Visibility]; directive != "" {
		line(".%s %s", directive, name)
	}
	line(".type %[1]s, %%function\n%[1]s:", name)
	if c.LandingPads {
		line("\t%s", c.Target.Idioms.LandingPad)
	}
	for _, s := range g.Function.Body.Stmts {
		if code, ok := plainText(s); ok {
			line("\t%s", code)
		} else {
			c.log.Errorf(s.Position(), "a naked function can hold only asm statements without operands")
		}
	}
	line("\t%s\n.size %[2]s, .-%[2]s\n.popsection", c.Target.Idioms.Trap, name)
	for _, r := range g.refusals {
		c.log.Errorf(r.pos, "%s", r.message)
	}
	if g.constructor != 0 || g.destructor != 0 {
		c.log.Errorf(g.definedAt, "a naked constructor or destructor is not supported")
	}
	if !g.Function.InlineOnly {
		c.assembly = append(c.assembly, tree.FileScopeAsm{Pos: g.definedAt, Text: text.String()})
	}
	g.Function, g.refusals, g.Linkage, g.AlwaysInline = nil, nil, tree.External, false
}

// plainText returns the instructions of a statement that needs no compiling.
func plainText(s tree.Stmt) (text string, ok bool) {
	switch s := s.(type) {
	case *tree.Asm:
		return strings.ReplaceAll(s.Template, "%%", "%"), len(s.Operands) == 0 && s.Labels == 0
	case *tree.Eval:
		if b, ok := s.X.(*tree.Builtin); ok {
			return "", b.Op == tree.Unreachable
		}
		if discarded, ok := s.X.(*tree.Convert); ok && discarded.T.Kind == ctype.Void { // (void)parameter;
			load, ok := discarded.X.(*tree.Load)
			return "", ok && variableOf(load.From) != nil
		}
	}
	return "", false
}
