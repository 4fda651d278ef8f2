package ilgen

import (
	"cmp"
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// function translates one function.
type function struct {
	*generator
	il.Builder
	definition *tree.Function

	homes        []home      // by tree.Var.Index
	labels       []*il.Block // by tree.Label.Index; nil until needed
	declarations []*il.Let   // x := undef for each variable, to go first in the entry
	result       il.Value    // the address to which an aggregate result goes
	// nowhere takes the code that follows a jump. It is no part of the procedure.
	nowhere il.Block
	// dispatch is the block that every computed goto shares, and destination its operand.
	dispatch    *il.Block
	destination il.Value

	cleanups *cleanupChain // nil unless unwinding the function runs any
	pack     []typed       // what tree.VaPack stands for

	describer    *describer // nil unless the procedure has debug information
	inMemoryOnly bool       // see unoptimised.go

	// oldValue and operandValue belong to the tree.Update in hand.
	oldValue, operandValue value
	// wraps is set where signed arithmetic may overflow.
	wraps bool
	// inScope holds the slots of the inner blocks that the statement in hand is within, with Options.Watch.
	inScope []il.Value
}

// A home is where a variable lives: in IL variables, or else at an address.
type home struct {
	variables value
	address   il.Value
}

func (g *generator) defineFunction(definition *tree.Function) {
	g.translate(g.symbol(definition.Symbol), definition, nil)
}

// translate gives sym a body. The pack is for a [tree.Symbol.Forwarder]: parameters that stand for its variable arguments.
func (g *generator) translate(sym *il.Symbol, definition *tree.Function, pack []*tree.Var) {
	sym.Extensions = il.Extensions(g.unit.Target.FeatureNames(definition.Features))
	proc := il.NewProc(sym, g.definitionSignature(definition))
	if !definition.Intrinsic {
		proc.Pos = g.position(definition.Pos)
	}
	f := &function{
		generator:  g,
		Builder:    il.Builder{Proc: proc, Block: proc.Entry(), Line: proc.Pos},
		definition: definition,
		homes:      make([]home, len(definition.Vars)),
		labels:     make([]*il.Block, definition.Labels),
		wraps:      g.options.Wrapv || definition.Wraps,
	}
	f.inMemoryOnly = g.keepsInMemory(definition)
	f.describeFunction()
	f.markArrival()
	f.beginCleanups()
	f.receiveParameters()
	for _, v := range pack {
		f.pack = append(f.pack, typed{f.load(f.variablePlace(v)), v.Type})
	}
	f.stmt(definition.Body)
	f.at(definition.End)
	f.markStatement()
	f.leave(nil)
	f.keepVariables()
	f.fillStops()
	proc.Entry().Lets = slices.Concat(f.declarations, f.cleanups.setUpLets(), proc.Entry().Lets)
	keepLatestValues(proc)
	if definition.StrictFloat {
		makeFloatsStrict(proc)
	}
	g.offerCopy(sym, definition, pack)

	if definition.Constructor != 0 {
		g.module.Constructors = append(g.module.Constructors, il.Hook{Sym: sym, Priority: definition.Constructor})
	}
	if definition.Destructor != 0 {
		g.module.Destructors = append(g.module.Destructors, il.Hook{Sym: sym, Priority: definition.Destructor})
	}
}

// receiveParameters gives each parameter a home that holds its argument.
func (f *function) receiveParameters() {
	incoming := f.Entry().Params
	if f.Sig.ResultAgg != nil {
		f.result, incoming = incoming[0], incoming[1:]
		f.Values[f.result].Name = "result"
	}
	for _, param := range f.definition.Params {
		if !f.isEmpty(param.Type) {
			f.receive(param, incoming[0])
			incoming = incoming[1:]
		}
	}
}

func (f *function) receive(param *tree.Var, argument il.Value) {
	t := param.Type
	f.Values[argument].Name = variableName(param)
	switch {
	case f.isHollow(t):
	case t.Kind == ctype.Vector && !f.conventionOf(f.definition).passesWhole(t):
		f.store(f.variablePlace(param), f.load(placeAt(argument, t)))
	case shapeOf(t) == scalarShape && !f.needsSlot(param) && f.TypeOf(argument) == scalarType(t) && !hasSpareBits(t):
		f.homes[param.Index].variables.first = argument
	case shapeOf(t) == scalarShape:
		f.store(f.variablePlace(param), scalar(f.fromPassed(argument, t)))
	case t.Size() > il.MaxListedSize && param.Align <= f.layout(t).Align && param.Align <= stackAlign && !f.isKept(param) && !f.mayBeOverrun(t):
		// The argument is a copy already. Only a small one is worth moving to a
		// slot, from where the optimiser can take it apart, or one that a canary must guard.
		f.homes[param.Index].address = argument
	default:
		f.store(f.variablePlace(param), f.load(placeAt(argument, t)))
	}
}

// stackAlign is the alignment that both calling conventions keep the stack at.
const stackAlign = 16

func variableName(v *tree.Var) string { return cmp.Or(v.Name, "tmp") }

func (f *function) needsSlot(v *tree.Var) bool {
	return f.isKept(v) || v.AddressTaken || v.Type.Quals&(ctype.Volatile|ctype.Atomic) != 0 || shapeOf(v.Type) == memoryShape
}

// homeOf returns the home of v, which it makes on first use.
func (f *function) homeOf(v *tree.Var) home {
	h := &f.homes[v.Index]
	switch {
	case *h != home{}:
	case v.At != nil:
		h.address = f.homeOf(v.At).variables.first
	case f.needsSlot(v):
		h.address = f.slotFor(variableName(v), v.Type, max(v.Align, 1))
	default:
		h.variables = f.declareValue(v.Type, variableName(v))
	}
	return *h
}

// declare returns a variable that may be assigned anywhere in the procedure.
// It has a name, unlike a temporary, which is assigned once.
func (f *function) declare(t il.Type, name string) il.Value {
	v := f.NewVar(t, name)
	declaration := f.NewLet(il.Copy, t, v, f.Undef(t))
	declaration.Pos = f.Proc.Pos
	f.declarations = append(f.declarations, declaration)
	return v
}

// declareValue declares the variables that hold a scalar or a pair.
func (f *function) declareValue(t *ctype.Type, name string) value {
	switch {
	case t.Kind == ctype.Complex:
		return value{f.declare(partType(t), name+"_re"), f.declare(partType(t), name+"_im")}
	case isInt128(t):
		return value{f.declare(il.I64, name+"_lo"), f.declare(il.I64, name+"_hi")}
	}
	return scalar(f.declare(scalarType(t), name))
}

// scratch returns a new piece of the frame for a value of type t.
func (f *function) scratch(t *ctype.Type) place {
	return placeAt(f.slotFor("tmp", t, max(t.Align(), t.NaturalAlign())), t)
}

// at gives a position to the lets that follow.
func (f *function) at(pos diag.Pos) {
	if pos != 0 && (f.definition == nil || !f.definition.Intrinsic) {
		line := f.position(pos)
		f.Line.File, f.Line.Line = line.File, line.Line
	}
}

// enter lets control fall into b, and goes on there.
func (f *function) enter(b *il.Block) {
	f.Jump(b)
	f.Block = b
}

// discardRest drops the code that follows a terminator, up to the next label.
func (f *function) discardRest() {
	f.nowhere.Lets, f.nowhere.Stops = f.nowhere.Lets[:0], nil
	f.Block = &f.nowhere
}

// stop ends the block with a terminator that has no successors.
func (f *function) stop(op il.Op, args ...il.Value) {
	if op == il.Return {
		f.announceCleanups(nil)
	}
	f.End(op, args)
	f.discardRest()
}
