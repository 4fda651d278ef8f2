package backend

import (
	"slices"

	"minicc/mid/il"
)

// Generator takes the procedures of one module to machine code. Different
// procedures may be worked on at once.
type Generator struct {
	target    Target
	module    *il.Module
	options   Options
	functions map[*il.Proc]*function
	helpers   map[string]*il.Symbol
	hasAlias  map[*il.Symbol]bool
	stubs     []stubCode
}

// function is what the steps know of a procedure beyond its IL.
type function struct {
	index int // among the module's procedures
	// incoming and outgoing are the slots that stand for the stack arguments of
	// the procedure, and of its calls.
	incoming, outgoing int32
	framePointer       bool
	reentered          bool        // it has a call that returns twice
	tables             []*il.Block // the blocks that jump through a table
	clobbers           il.RegSet   // what a call of the procedure changes
	handler            *handler    // or nil
	code               *code
}

type stubCode struct {
	names []string
	code  *code
}

// NewGenerator prepares to compile m. From here on no procedure may be added or removed.
func NewGenerator(target Target, m *il.Module, options Options) *Generator {
	g := &Generator{target: target, module: m, options: options, functions: map[*il.Proc]*function{}, hasAlias: map[*il.Symbol]bool{}}
	for _, sym := range m.Symbols {
		if sym.AliasOf != nil {
			g.hasAlias[aliased(sym)] = true
		}
	}
	names := []string{"memcpy", "memset"}
	softFloat := false
	for i, p := range m.Procs() {
		g.functions[p] = &function{index: i}
		softFloat = softFloat || slices.ContainsFunc(p.Values, func(v il.ValueInfo) bool { return v.Type == il.F128 })
	}
	if softFloat {
		names = append(names, softFloatHelpers()...)
	}
	g.declareHelpers(names)
	return g
}

// declareHelpers finds or adds the library functions that generated code may call.
func (g *Generator) declareHelpers(names []string) {
	g.helpers = make(map[string]*il.Symbol, len(names))
	for _, name := range names {
		switch sym := g.module.Lookup(name); {
		case sym == nil:
			g.helpers[name] = g.module.NewSymbol(name, il.Global)
		case sym.Linkage != il.Local:
			g.helpers[name] = sym
		}
	}
}

// helper returns the symbol of a library function.
func (g *Generator) helper(name string) *il.Symbol {
	if sym := g.helpers[name]; sym != nil {
		return sym
	}
	return &il.Symbol{Name: name}
}

// AddStubs adds the target's part of the runtime.
func (g *Generator) AddStubs() {
	for i, stub := range g.target.Stubs() {
		a := g.newAssembler(len(g.functions) + i)
		stub.Write(a)
		g.stubs = append(g.stubs, stubCode{stub.Names, a.finish()})
	}
}
