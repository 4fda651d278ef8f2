package ilgen

import (
	"strconv"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// Under -fexceptions, unwinding a frame runs the cleanups of its variables. That takes no
// landing pads, which would be hidden edges of IL. Each cleanup has a record in the frame,
// and before each call a plain store says which record is the innermost:
//
//	T a CLEANUP(f);              $r1 = {load (@head), f, &a}
//	T b CLEANUP(g);       =>     $r2 = {$r1, g, &b}
//	work();                      store (@head, $r2); call @work()
//
// The unwinder calls the personality routine for each such frame, and that walks the chain. The
// head is a variable that has escaped, so every pass keeps the chain true at each call that may
// unwind. It is [il.PerFrame], so that threads, coroutines and longjmp need no care, and an
// inlined function hangs its records on those of its caller.

// The words of a record.
const (
	outerField = 8 * iota
	routineField
	objectField
	recordSize
)

// A cleanupChain holds the records of one function.
type cleanupChain struct {
	setUp   il.Builder // fills them in, at the function's start
	outer   il.Value   // the head as the function found it
	records map[*tree.Cleanup]il.Value
}

func (chain *cleanupChain) setUpLets() []*il.Let {
	if chain == nil {
		return nil
	}
	return chain.setUp.Block.Lets
}

func (f *function) beginCleanups() {
	if !f.options.Exceptions || !f.definition.HasCleanups {
		return
	}
	f.cleanups = &cleanupChain{
		setUp:   il.Builder{Proc: f.Proc, Block: &il.Block{}, Line: f.Line},
		records: map[*tree.Cleanup]il.Value{},
	}
	f.cleanups.outer = f.cleanups.setUp.Load(il.I64, f.Addr(f.headSymbol(), 0), il.Access{})
}

// announceCleanups makes innermost, which may be nil, the first of the function's cleanups that unwinding runs.
func (f *function) announceCleanups(innermost *tree.Cleanup) {
	if f.cleanups == nil {
		return
	}
	for c := innermost; c != nil; c = c.Call.Cleanups {
		if len(c.Call.Args) > 1 { // of a nested function
			for i, arg := range c.Call.Args {
				f.Store(f.Offset(f.recordOf(c), recordSize+8*int64(i)), f.scalar(arg), il.Access{})
			}
		} else if object := f.scalar(c.Object); f.IsVar(object) { // an array of variable length
			f.Store(f.Offset(f.recordOf(c), objectField), object, il.Access{})
		}
	}
	f.Store(f.Addr(f.headSymbol(), 0), f.recordOf(innermost), il.Access{})
}

// recordOf returns the address of the record of c, or of the caller's innermost if c is nil.
func (f *function) recordOf(c *tree.Cleanup) il.Value {
	chain := f.cleanups
	if c == nil {
		return chain.outer
	}
	if record, ok := chain.records[c]; ok {
		return record
	}
	record := f.SlotAddr(f.NewSlot("cleanup", recordSize+argumentsSize(c.Call), 8), 0)
	set := func(field int64, v il.Value) { chain.setUp.Store(f.Displaced(record, field), v, il.Access{}) }
	set(outerField, f.recordOf(c.Call.Cleanups))
	set(routineField, f.Addr(f.cleanupRoutine(c.Call), 0))
	if argumentsSize(c.Call) > 0 {
		set(objectField, f.Displaced(record, recordSize))
	} else if object := f.scalar(c.Object); f.IsConst(object) {
		set(objectField, object)
	}
	chain.records[c] = record
	return record
}

// argumentsSize is the room after the record for the arguments of a nested function, which has several.
// They are then the record's object.
func argumentsSize(call *tree.Call) int64 {
	if len(call.Args) == 1 {
		return 0
	}
	return 8 * int64(len(call.Args))
}

// newRoutine begins a procedure that the source does not have.
func (g *generator) newRoutine(name string, sig *il.Signature) *function {
	proc := il.NewProc(g.module.NewSymbol(name, il.Local), sig)
	proc.Sym.Extensions = il.Extensions(g.unit.Target.FeatureNames(g.unit.Target.Features))
	return &function{generator: g, definition: &tree.Function{}, Builder: il.Builder{Proc: proc, Block: proc.Entry()}}
}

func routineSignature() *il.Signature { return &il.Signature{Params: []il.Param{{Type: il.I64}}} }

// cleanupRoutine returns a procedure that calls a cleanup function with the address that it is
// given. The function itself may have a result, or no definition but an inline one.
func (f *function) cleanupRoutine(call *tree.Call) *il.Symbol {
	routine := f.newRoutine(".cleanup."+strconv.Itoa(len(f.module.Symbols)), routineSignature())
	routine.at(call.Pos)
	routine.Pos = routine.Line
	args := make([]typed, len(call.Args))
	for i := range args {
		word := routine.Entry().Params[0]
		if len(args) > 1 {
			word = routine.Load(il.I64, routine.Offset(word, 8*int64(i)), il.Access{})
		}
		args[i] = typed{scalar(word), ctype.Basic(ctype.ULong)}
	}
	routine.emitCall(convention{generator: routine.generator}, routine.scalar(call.Callee), call.T, il.None, args, notVariadic)
	routine.Return()
	return routine.Sym
}

// headSymbol returns the head of the chain. It is weak, so that merged modules have only one.
func (g *generator) headSymbol() *il.Symbol {
	if g.chainHead == nil {
		g.chainHead = g.module.NewSymbol("minicc.cleanups", il.Weak)
		g.chainHead.Traits = il.PerFrame | il.Hidden
		g.chainHead.Data = &il.Data{Size: 16, Align: 8, Bytes: make([]byte, 16), Relocs: []il.Reloc{{Offset: 8, Sym: g.personality()}}}
	}
	return g.chainHead
}

// personality returns this routine, with the interface of the Itanium C++ ABI, §1.6. The back
// end gives the head's distance from the frame pointer as the language-specific datum.
//
//	if (actions & _UA_CLEANUP_PHASE && !interrupted by a signal)
//	    while ((record = *head))
//	        *head = record->outer, record->routine(record->object);
//	return _URC_CONTINUE_UNWIND;
//
// Only at a call is the chain sure to be true. gcc too runs no cleanup in a frame that a signal stopped.
func (g *generator) personality() *il.Symbol {
	const cleanupPhase, continueUnwind = 2, 8
	f := g.newRoutine(".personality", &il.Signature{
		Params:  []il.Param{{Type: il.I32}, {Type: il.I32}, {Type: il.I64}, {Type: il.I64}, {Type: il.I64}},
		Results: []il.Type{il.I32},
	})
	word, none := ctype.Basic(ctype.ULong), il.Access{}
	actions, context := f.Entry().Params[1], f.Entry().Params[4]
	ask := func(name string, more ...typed) il.Value {
		return f.callLibrary(name, 0, word, append([]typed{{scalar(context), word}}, more...)...).first
	}
	done := f.NewBlock("done")
	leaveUnless := func(condition il.Value) {
		rest := f.NewBlock("")
		f.If(condition, rest, done)
		f.Block = rest
	}

	leaveUnless(f.BinaryInt(il.And, actions, cleanupPhase))
	interrupted := f.SlotAddr(f.NewSlot("interrupted", 4, 4), 0)
	ask("_Unwind_GetIPInfo", typed{scalar(interrupted), word})
	leaveUnless(f.compareWithZero(il.Eq, f.Load(il.I32, interrupted, none)))
	frame := ask("_Unwind_GetGR", typed{scalar(f.Int(il.I32, g.unit.Target.FramePointer)), ctype.Basic(ctype.Int)})
	head := f.Binary(il.Add, frame, ask("_Unwind_GetLanguageSpecificData"))

	next := f.NewBlock("next")
	f.enter(next)
	record := f.Load(il.I64, head, none)
	leaveUnless(f.compareWithZero(il.Ne, record))
	field := func(offset int64) il.Value { return f.Load(il.I64, f.Offset(record, offset), none) }
	f.Store(head, field(outerField), none)
	f.Call(routineSignature(), field(routineField), field(objectField))
	f.Jump(next)

	f.Block = done
	f.Return(f.Int(il.I32, continueUnwind))
	return f.Sym
}
