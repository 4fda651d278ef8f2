package emit

import (
	"fmt"
	"strings"

	"minicc/backend/asm"
	"minicc/mid/il"
)

// The text of an asm statement becomes bytes at once if it stands on its own, as most does.
// Other text can switch sections, define macros and labels, or use those of other statements.
// It only has a meaning within the text of the whole module, which an assembler must then read.

// inlineText is what a procedure's asm statements ask of the module.
type inlineText struct {
	needsAssembler bool
	uses           []*il.Symbol // stand-ins, which only have a name
	defines        []string
}

// Inline adds the text of an asm statement at pos, in which the operands have been filled in.
func (a *Assembler) Inline(text string, pos il.Pos) {
	snippet, size := asm.AssembleSnippet(a.m.target, text)
	if a.Options.Assembly {
		if snippet == nil || len(snippet.Relocs)+len(snippet.Labels) > 0 {
			text = a.m.withPosition(text, pos)
		}
		a.Text(text)
	}
	if snippet == nil { // its size still decides which branches reach across it
		a.inline.needsAssembler, a.Code = true, append(a.Code, make([]byte, size)...)
		return
	}
	done := int64(0)
	for _, r := range snippet.Relocs {
		to := Ref{Offset: r.Addend}
		if r.Name != a.poolName() {
			to.Sym = a.Symbol(r.Name)
			a.inline.uses = append(a.inline.uses, to.Sym)
		}
		a.Code, done = append(a.Code, snippet.Code[done:r.Offset]...), r.Offset
		a.Relocate(r.Type, to)
	}
	a.Code, a.inline.defines = append(a.Code, snippet.Code[done:]...), append(a.inline.defines, snippet.Labels...)
}

// withPosition returns text with the markers that make an assembler report each of its lines at pos.
func (m *Module) withPosition(text string, pos il.Pos) string {
	if pos.File == 0 {
		return text
	}
	marker := fmt.Sprintf("\n# %d %s\n", pos.Line, quoted([]byte(m.module.Files[pos.File-1])))
	return "#APP" + marker + "\t" + strings.ReplaceAll(strings.TrimRight(text, "\n\t "), "\n", marker) + "\n#NO_APP"
}

// NeedsAssembler reports whether the module has an object only by way of [Module.Assembly].
// Every procedure must have been encoded.
func (m *Module) NeedsAssembler() bool {
	if len(m.module.Assembly) > 0 {
		return true
	}
	for _, c := range m.code {
		if c == nil {
			continue
		}
		if c.inline.needsAssembler {
			return true
		}
		for _, sym := range c.inline.uses {
			if m.named(sym.Name) == nil { // perhaps a label of another statement
				return true
			}
		}
		for _, name := range c.inline.defines {
			if m.named(name) != nil {
				return true
			}
		}
	}
	return false
}

// named returns the module's symbol with a name, or nil.
func (m *Module) named(name string) *il.Symbol {
	if m.byName == nil {
		m.byName = make(map[string]*il.Symbol, len(m.module.Symbols))
		for _, sym := range m.module.Symbols {
			m.byName[sym.Name] = sym
		}
	}
	return m.byName[name]
}

// keepText encodes all procedures again, with their text, unless they have it.
func (m *Module) keepText() {
	if m.options.Assembly {
		return
	}
	m.options.Assembly = true
	for _, c := range m.code {
		if c != nil {
			m.Encode(c.proc, c.facts, c.plan)
		}
	}
}
