package calls

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// TrimArguments changes the procedures whose calls are all known. A parameter
// that always gets one constant becomes that constant, and a parameter or a
// result that is not used is no longer passed.
//
//	proc @f (n, x, y) = n * x                  proc @f (x) = 10 * x
//	... @f (10, a, b) + @f (10, c, d)    =>    ... @f (a) + @f (c)
//
// It goes from callers to callees, so that a constant travels down a chain.
func TrimArguments(m *il.Module) {
	graph := analysis.FindCallGraph(m)
	uses := make(map[*il.Proc][]int32)
	isUsed := func(p *il.Proc, v il.Value) bool {
		if uses[p] == nil {
			uses[p] = p.UseCounts()
		}
		return uses[p][v] > 0
	}
	for _, node := range slices.Backward(graph.Nodes) {
		if !hasOnlyKnownCalls(node) {
			continue
		}
		p := node.Proc
		sig := *p.Sig
		if !slices.ContainsFunc(node.Calls, func(site analysis.CallSite) bool { return isUsed(site.Caller, site.Let.Dst()) }) {
			sig.Results = nil
		}
		dropped := settleParams(node)
		if len(sig.Results) < len(p.Sig.Results) || slices.Contains(dropped, true) {
			sig.Params = without(slices.Clone(sig.Params), dropped)
			changeSignature(node, &sig, dropped)
		}
	}
}

func hasOnlyKnownCalls(node *analysis.CallNode) bool {
	p := node.Proc
	if node.Exposed || len(node.Calls) == 0 || p.Sig.Variadic || len(p.Sig.Results) > 1 {
		return false
	}
	return !slices.ContainsFunc(node.Calls, func(site analysis.CallSite) bool { return !site.Let.Sig.Matches(p.Sig) })
}

// settleParams replaces the parameters that are constant, and returns which ones are now unused.
func settleParams(node *analysis.CallNode) (dropped []bool) {
	p := node.Proc
	uses := p.UseCounts()
	dropped = make([]bool, len(p.Sig.Params))
	var subst il.Subst
	for i, param := range p.Entry().Params {
		if p.Sig.Params[i].Agg != nil || i == 0 && p.Sig.ResultAgg != nil {
			continue
		}
		constant, handedOn := commonArgument(node, i)
		if constant != il.None {
			subst.Set(param, constant)
		}
		dropped[i] = constant != il.None || uses[param] == handedOn
	}
	subst.Apply(p)
	return dropped
}

// commonArgument returns the constant that all calls pass for parameter i, or
// None, and the number of recursive calls that just hand the parameter on.
func commonArgument(node *analysis.CallNode, i int) (constant il.Value, handedOn int32) {
	p := node.Proc
	var common *il.ValueInfo
	agree := true
	for _, site := range node.Calls {
		arg := site.Let.Args[1+i]
		switch info := &site.Caller.Values[arg]; {
		case site.Caller == p && arg == p.Entry().Params[i]:
			handedOn++
		case info.Kind != il.Number && info.Kind != il.SymAddr:
			agree = false
		case common == nil:
			common = info
		default:
			agree = agree && common.SameObject(info) && common.Bits == info.Bits
		}
	}
	if !agree || common == nil {
		return il.None, handedOn
	}
	return p.Constant(*common), handedOn
}

func without[T any](list []T, dropped []bool) []T {
	kept := list[:0]
	for i, item := range list {
		if !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func changeSignature(node *analysis.CallNode, sig *il.Signature, dropped []bool) {
	p := node.Proc
	p.Sig, p.Entry().Params = sig, without(p.Entry().Params, dropped)
	for _, site := range node.Calls {
		l := site.Let
		l.Sig, l.Args = sig, l.Args[:1+len(without(l.Args[1:], dropped))]
		if len(sig.Results) == 0 {
			l.Type, l.Outs = il.Void, nil
		}
	}
	for _, b := range p.Blocks {
		if b.Term.Op == il.Return {
			b.Term.Args = b.Term.Args[:len(sig.Results)]
		}
	}
}
