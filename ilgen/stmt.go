package ilgen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"minicc/frontend/tree"
	"minicc/mid/il"
)

func (f *function) stmt(s tree.Stmt) {
	if f.at(s.Position()); f.describer != nil && f.isShown(s) {
		f.markStatement()
	}
	switch s := s.(type) {
	case *tree.Block:
		outer := f.enterScope(s)
		if f.options.Watch && s != f.definition.Body {
			f.watchedBlock(s)
		} else {
			f.statements(s)
		}
		f.leaveScope(outer)
	case *tree.Eval:
		f.effect(s.X)
	case *tree.Init:
		f.initialise(s)
	case *tree.Prefill:
		f.prefill(s.Var)
	case *tree.If:
		f.ifStmt(s)
	case *tree.Loop:
		f.loop(s)
	case *tree.Switch:
		f.switchStmt(s)
	case *tree.Place:
		f.enter(f.label(s.Label, "label"))
		f.announceScope()
	case *tree.Goto:
		f.Jump(f.label(s.Label, "label"))
		f.discardRest()
	case *tree.IndirectGoto:
		f.computedGoto(s)
	case *tree.Asm:
		f.asmStatement(s)
	case *tree.Return:
		f.leave(s.Value)
	default:
		panic(fmt.Sprintf("ilgen: unknown statement %T", s))
	}
}

func (f *function) statements(b *tree.Block) {
	for _, s := range b.Stmts {
		f.stmt(s)
	}
}

// label returns the block of a label. If the program gives it no name, the first role does.
func (f *function) label(l *tree.Label, role string) *il.Block {
	if f.labels[l.Index] == nil {
		f.labels[l.Index] = f.NewBlock(cmp.Or(l.Name, role))
	}
	return f.labels[l.Index]
}

func (f *function) ifStmt(s *tree.If) {
	if s.Else != nil {
		f.choose(s.Cond, func() { f.stmt(s.Then) }, func() { f.stmt(s.Else) })
		return
	}
	then, join := f.NewBlock(""), f.NewBlock("join")
	f.branch(s.Cond, to(then), to(join))
	f.Block = then
	f.stmt(s.Then)
	f.enter(join)
}

func (f *function) loop(s *tree.Loop) {
	top, next, done := f.NewBlock("loop"), f.label(s.Continue, "next"), f.label(s.Break, "done")
	f.enter(top)
	if s.Cond != nil && !s.TestLast {
		body := f.NewBlock("")
		f.at(s.Cond.Position())
		f.markStatement()
		f.branch(s.Cond, to(body), to(done))
		f.Block = body
	}
	f.stmt(s.Body)
	f.enter(next)
	f.announceScope()
	if s.Step != nil {
		f.at(s.Step.Position())
		f.markStatement()
		f.effect(s.Step)
	}
	if s.Cond != nil && s.TestLast {
		f.at(s.Cond.Position())
		f.markStatement()
		f.branch(s.Cond, to(top), to(done))
	} else {
		f.Jump(top)
	}
	f.Block = done
	f.announceScope()
}

func (f *function) switchStmt(s *tree.Switch) {
	done := f.label(s.Break, "done")
	f.prefillSkipped(s.Body)
	selector := f.scalar(s.Value)
	t := f.TypeOf(selector)
	succs := []il.Edge{to(f.label(s.Default, "default"))}
	succOf := map[*tree.Label]int{s.Default: 0}
	cases := make([]il.Case, 0, len(s.Cases))
	for _, c := range s.Cases {
		succ, ok := succOf[c.Label]
		if !ok {
			succ, succOf[c.Label] = len(succs), len(succs)
			succs = append(succs, to(f.label(c.Label, "case")))
		}
		low, high := t.Wrap(int64(c.Low)), t.Wrap(int64(c.High))
		if low > high { // IL orders cases with a sign, which cuts this unsigned range in two.
			largest := int64(math.MaxInt64) >> (64 - t.Bits())
			cases = append(cases, il.Case{Lo: low, Hi: largest, Succ: succ})
			low = -largest - 1
		}
		cases = append(cases, il.Case{Lo: low, Hi: high, Succ: succ})
	}
	slices.SortFunc(cases, func(a, b il.Case) int { return cmp.Compare(a.Lo, b.Lo) })
	f.End(il.Switch, []il.Value{selector}, succs...).Cases = cases
	f.discardRest()
	f.stmt(s.Body)
	f.enter(done)
	f.announceScope()
}

// computedGoto goes through one block that switches on the label's number, so
// that n gotos to n labels cost 2n edges and not n squared.
func (f *function) computedGoto(s *tree.IndirectGoto) {
	target := f.scalar(s.Target)
	first := f.dispatch == nil
	if first {
		f.dispatch, f.destination = f.NewBlock("dispatch"), f.declare(il.I64, "destination")
	}
	f.assignVariable(f.destination, target)
	f.enter(f.dispatch)
	if first {
		f.defineDispatch()
	}
	f.discardRest()
}

func (f *function) defineDispatch() {
	stray := f.NewBlock("")
	succs := []il.Edge{to(stray)}
	var cases []il.Case
	for _, l := range f.definition.AddressedLabels {
		number := len(succs)
		cases = append(cases, il.Case{Lo: int64(number), Hi: int64(number), Succ: number})
		succs = append(succs, to(f.label(l, "label")))
	}
	f.End(il.Switch, []il.Value{f.destination}, succs...).Cases = cases
	f.Block = stray
	f.stop(il.Unreachable)
}

// leave returns from the function. Without a result, the caller gets an unspecified one.
func (f *function) leave(result tree.Expr) {
	switch {
	case result == nil && len(f.Sig.Results) == 1:
		f.stop(il.Return, f.Undef(f.Sig.Results[0]))
		return
	case len(f.Sig.Results) == 1:
		f.stop(il.Return, f.toPassed(f.scalar(result), result.Type()))
		return
	case result != nil && f.Sig.ResultAgg != nil:
		f.buildIn(placeAt(f.result, result.Type()), result)
	case result != nil:
		f.effect(result)
	}
	f.stop(il.Return)
}
