package ilgen

import (
	"cmp"
	"strconv"
	"strings"

	"minicc/frontend/tree"
	"minicc/mid/il"
)

// declareDefinitions makes the symbols that the unit defines, in source order.
// The others follow when code or data first mentions them.
func (g *generator) declareDefinitions() {
	for _, data := range g.unit.Data {
		g.symbol(data.Symbol)
	}
	for _, definition := range g.unit.Functions {
		if !definition.OnDemand {
			g.symbol(definition.Symbol)
		}
	}
	for _, s := range g.unit.Symbols {
		if s.AliasOf != nil {
			g.symbol(s).AliasOf = g.symbol(s.AliasOf)
		}
	}
}

func isDefined(s *tree.Symbol) bool { return s.Function != nil || s.Data != nil || s.AliasOf != nil }

// symbol returns the IL symbol for s.
func (g *generator) symbol(s *tree.Symbol) *il.Symbol {
	if sym := g.symbols[s.Index]; sym != nil {
		return sym
	}
	linkage := il.Global
	switch {
	case s.Linkage == tree.Internal:
		linkage = il.Local
	case s.Weak:
		linkage = il.Weak
	}
	sym := g.module.NewSymbol(s.Name, linkage)
	sym.Section = s.Section
	sym.Traits = declaredTraits(s) | g.visibility(s)
	if s.Function != nil {
		sym.Align = s.Align
	}
	if g.options.LeastBuffer > 0 && strings.HasPrefix(s.Name, "__stack_chk_") { // the back end will name it
		sym.Traits |= il.Used
	}
	if linkage == il.Global && g.isCommon(s) {
		sym.Traits |= il.Tentative
	}
	if s.ThreadLocal && s.StaticTLS.Or(g.options.StaticTLS) {
		sym.Traits |= il.StaticTLS
	}
	if g.isLibraryFunction(s) {
		sym.Traits |= g.libraryTraits(s.Name)
	}
	g.symbols[s.Index] = sym
	return sym
}

// isCommon reports whether s is defined as a common symbol. As in gcc, the flag does not
// reach thread-local objects, and nothing reaches one that has a section.
func (g *generator) isCommon(s *tree.Symbol) bool {
	return s.Data != nil && s.Data.Tentative && s.Section == "" && s.Common.Or(g.options.Common && !s.ThreadLocal)
}

// declaredTraits returns what the specifiers and attributes of s say.
func declaredTraits(s *tree.Symbol) il.Traits {
	var traits il.Traits
	add := func(trait il.Traits, declared bool) {
		if declared {
			traits |= trait
		}
	}
	add(il.ThreadLocal, s.ThreadLocal)
	add(il.Used, s.Used)
	add(il.Indirect, s.Indirect)
	add(il.NoReturn, s.NoReturn)
	add(il.ReturnsTwice, s.ReturnsTwice)
	add(il.NoInline, s.NoInline)
	add(il.AlwaysInline, s.AlwaysInline)
	add(il.Canary, s.Canary == tree.Yes)
	add(il.NoCanary, s.Canary == tree.No)
	add(il.InlineHint, s.Inline)
	add(il.InlineOnly, s.Function != nil && s.Function.InlineOnly)
	return traits
}

// visibility returns what the dynamic linker may do with s.
func (g *generator) visibility(s *tree.Symbol) il.Traits {
	if s.Linkage == tree.Internal {
		return 0
	}
	// Any definition of an inline function is as good as this one (C11 6.7.4).
	inlineOnly := s.Function != nil && s.Function.InlineOnly
	visibility := s.Visibility
	if isDefined(s) && !inlineOnly {
		visibility = cmp.Or(visibility, g.options.Visibility)
	}
	switch {
	case visibility == tree.VisibilityHidden:
		return il.Hidden
	case visibility == tree.VisibilityInternal:
		return il.Hidden | il.Internal
	case visibility == tree.VisibilityProtected:
		return il.Protected
	case g.options.PIC && !inlineOnly:
		return il.Preemptible
	}
	return 0
}

func (g *generator) defineData(d *tree.Data) {
	sym := g.symbol(d.Symbol)
	data := &il.Data{Size: d.Size, Align: max(d.Symbol.Align, 1), Bytes: d.Bytes, ReadOnly: d.ReadOnly && !sym.Is(il.Tentative)}
	for _, r := range d.Relocs {
		data.Relocs = append(data.Relocs, il.Reloc{Offset: r.Offset, Sym: g.symbol(r.Symbol), Addend: r.Addend})
	}
	sym.Data = data
}

// constantData returns a read-only object with the given contents.
func (g *generator) constantData(contents string, align int64) *il.Symbol {
	sym := g.constants[contents]
	if sym == nil {
		sym = g.module.NewSymbol(".const."+strconv.Itoa(len(g.constants)), il.Local)
		sym.Data = &il.Data{Size: int64(len(contents)), Bytes: []byte(contents), ReadOnly: true}
		g.constants[contents] = sym
	}
	sym.Data.Align = max(sym.Data.Align, align)
	return sym
}

// mentioned returns the unit's symbol with the given name, or nil.
func (g *generator) mentioned(name string) *tree.Symbol {
	if g.byName == nil {
		g.byName = make(map[string]*tree.Symbol, len(g.unit.Symbols))
		for _, s := range g.unit.Symbols {
			g.byName[s.Name] = s
		}
	}
	return g.byName[name]
}

// imported returns the symbol of a library function that the translation calls
// of its own accord.
func (g *generator) imported(name string, traits il.Traits) *il.Symbol {
	if s := g.mentioned(name); s != nil {
		return g.symbol(s)
	}
	sym := g.imports[name]
	if sym == nil {
		sym = g.module.NewSymbol(name, il.Global)
		sym.Traits = traits | g.visibility(&tree.Symbol{})
		g.imports[name] = sym
	}
	return sym
}
