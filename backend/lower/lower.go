// Package lower takes optimised IL/F to the generic IL that a target has patterns for.
//
//	Aggregates  passes small aggregates as scalars
//	Legalize    expands block copies
//	Labels      switches on the index of a computed goto
//	Switches    makes search trees and jump tables
//	Expand      does the rest of the calling convention, and all that the target lacks
//
// Each step leaves IL/F that is renamed apart. After the last, which only selection may follow, the entry has
// just the parameters that arrive in registers, nothing travels on the stack but by loads and stores, each
// Switch is a jump table, no variable is live across a call that returns twice, and no edge is critical.
package lower

import (
	"slices"

	"minicc/backend/inline"
	"minicc/mid/il"
)

// Target is what lowering needs to know of a machine.
type Target interface {
	Features() *il.Features
	Convention
	// Inline says what the words of an asm let mean.
	Inline() *inline.Target
	// Expand replaces a let that the machine cannot do by generic lets that come
	// closer, and reports whether it did. The new lets are expanded in turn.
	Expand(e *Expander, l *il.Let) bool
}

// Module lowers the procedures of one module. Different procedures may be worked on at once.
type Module struct {
	target  Target
	helpers map[string]*il.Symbol
}

// NewModule declares in m the library functions that lowered code may call.
func NewModule(target Target, m *il.Module) *Module {
	names := []string{"memcpy", "memset"}
	isF128 := func(v il.ValueInfo) bool { return v.Type == il.F128 }
	if slices.ContainsFunc(m.Procs(), func(p *il.Proc) bool { return slices.ContainsFunc(p.Values, isF128) }) {
		names = append(names, softFloatHelpers()...)
	}
	helpers := make(map[string]*il.Symbol, len(names))
	for _, name := range names {
		switch sym := m.Lookup(name); {
		case sym == nil:
			helpers[name] = m.NewSymbol(name, il.Global)
		case sym.Linkage != il.Local:
			helpers[name] = sym
		}
	}
	return &Module{target, helpers}
}

// On returns m for procedures with the extensions that target has.
func (m *Module) On(target Target) *Module {
	variant := *m
	variant.target = target
	return &variant
}

// helper returns the symbol of a library function.
func (m *Module) helper(name string) *il.Symbol {
	if sym := m.helpers[name]; sym != nil {
		return sym
	}
	return &il.Symbol{Name: name}
}

// Facts is what the later steps must know of a lowered procedure beyond its IL.
type Facts struct {
	// ParamRegs holds the registers of the entry's parameters.
	ParamRegs []il.Location
	// Incoming and Outgoing are the slots that stand for the stack arguments of the procedure, and of its calls.
	Incoming, Outgoing int32
	FramePointer       bool
	Reentered          bool // it has a call that returns twice
	HasAsm             bool
	Handler            *Handler // or nil
}

// Refusal says why a valid procedure cannot be compiled. The back end panics with one.
type Refusal struct {
	Pos    il.Pos
	Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// rewrite has replace append new lets in place of each that is wanted, and reports whether there were any.
func rewrite(at *il.Builder, wanted func(*il.Let) bool, replace func(*il.Let)) (found bool) {
	for _, b := range at.Blocks {
		if !slices.ContainsFunc(b.Lets, wanted) {
			continue
		}
		lets := b.Lets
		at.Block, b.Lets, found = b, make([]*il.Let, 0, len(lets)+4), true
		for _, l := range lets {
			if at.Line = l.Pos; wanted(l) {
				replace(l)
			} else {
				at.Append(l)
			}
		}
	}
	return found
}
