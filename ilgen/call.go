package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// typed is a value with its C type.
type typed struct {
	value
	t *ctype.Type
}

// A preparedCall is a call whose operands have been evaluated.
type preparedCall struct {
	*tree.Call
	direct *tree.Symbol // the function, if the call names it
	callee il.Value     // its address, if not
	args   []typed
}

// prepare evaluates the operands of a call. C leaves their order open, and
// programs come to depend on gcc's, which differs by target.
func (f *function) prepare(e *tree.Call) *preparedCall {
	c := &preparedCall{Call: e, direct: tree.AddressedSymbol(e.Callee), args: make([]typed, len(e.Args))}
	if c.direct == nil || c.direct.Type.Kind != ctype.Func {
		c.direct, c.callee = nil, f.scalar(e.Callee)
	}
	written := len(e.Args)
	if written > 0 && isPack(e.Args[written-1]) {
		written--
		c.args = append(c.args[:written], f.pack...)
	}
	for i := range written {
		if f.unit.Target.ArgumentsBackwards {
			i = written - 1 - i
		}
		c.args[i] = typed{f.expr(e.Args[i]), e.Args[i].Type()}
	}
	f.announceCleanups(e.Cleanups)
	return c
}

// call makes a prepared call. A struct or union result goes to the destination,
// unless that is None.
func (f *function) call(c *preparedCall, destination il.Value) value {
	if f.options.Watch {
		defer f.leaveFor(f.within(c.Call))
	}
	f.at(c.Pos)
	if result, ok := f.expandLibraryCall(c); ok {
		return result
	}
	return f.noteAllocation(c, f.plainCall(c, destination))
}

func (f *function) plainCall(c *preparedCall, destination il.Value) value {
	if f.forwards(c) {
		return f.callForwarder(c, destination)
	}
	callee := c.callee
	if c.direct != nil {
		callee = f.Addr(f.symbol(c.direct), 0)
	}
	result := f.emitCall(f.conventionFor(c.direct), callee, c.T, destination, c.args, c.namedArguments())
	if c.direct != nil && f.symbol(c.direct).Is(il.NoReturn) {
		f.stop(il.Unreachable)
	}
	return result
}

// notVariadic is the number of named arguments in a call that can have no others.
const notVariadic = -1

// namedArguments returns how many arguments come before the variadic ones.
func (c *preparedCall) namedArguments() int {
	sig := c.Callee.Type().Elem.Sig
	definedHere := c.direct != nil && c.direct.Function != nil && !c.direct.Type.Sig.Variadic
	switch {
	case sig.Variadic:
		return len(sig.Params)
	case sig.NoPrototype && !definedHere: // For all we know, the callee is variadic.
		return len(c.args)
	}
	return notVariadic
}

func (f *function) emitCall(how convention, callee il.Value, result *ctype.Type, destination il.Value, args []typed, named int) value {
	sig := how.newSignature(result, len(args))
	operands := make([]il.Value, 0, len(args)+1)
	if destination == il.None && (shapeOf(result) >= pairShape || sig.ResultAgg != nil) {
		destination = f.scratch(result).address
	}
	if sig.ResultAgg != nil {
		operands = append(operands, destination)
	}
	if named != notVariadic {
		sig.Variadic, sig.Fixed = true, len(operands)
	}
	for i, arg := range args {
		if f.isEmpty(arg.t) {
			continue
		}
		how.wide = how.wide && (named == notVariadic || i < named)
		sig.Params = append(sig.Params, how.parameter(arg.t))
		if how.passesWhole(arg.t) {
			operands = append(operands, f.toPassed(arg.first, arg.t))
		} else {
			operands = append(operands, f.inMemory(arg.value, arg.t))
		}
		if i < named {
			sig.Fixed++
		}
	}
	f.markMidway()
	let := f.Call(sig, callee, operands...)
	if len(sig.Results) == 1 {
		return scalar(f.fromPassed(let.Dst(), result))
	}
	return f.load(placeAt(destination, result))
}

// callLibrary calls a function that the source did not ask for.
func (f *function) callLibrary(name string, traits il.Traits, result *ctype.Type, args ...typed) value {
	return f.emitCall(f.conventionFor(nil), f.Addr(f.imported(name, traits), 0), result, il.None, args, notVariadic)
}

// callHelper calls one of the arithmetic helpers that both libgcc and the
// built-in runtime have. They do touch memory, for pairs are passed by address.
func (f *function) callHelper(name string, result *ctype.Type, args ...typed) value {
	return f.callLibrary(name, il.Leaf, result, args...)
}
