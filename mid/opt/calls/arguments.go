package calls

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// PlanTrims looks at the procedures whose calls are all known. A parameter
// that always gets one constant is to become that constant, and a parameter or a
// result that is not used is no longer to be passed.
//
//	proc @f (n, x, y) = n * x                  proc @f (x) = 10 * x
//	... @f (10, a, b) + @f (10, c, d)    =>    ... @f (a) + @f (c)
//
// It goes from callers to callees, so that a constant travels down a chain.
// Nothing changes until trim is called.
func PlanTrims(m *il.Module) (plan annot.Trims, trim func()) {
	graph := analysis.FindCallGraph(m)
	t := trimmer{plan: annot.Trims{}, counts: map[*il.Proc][]int32{}}
	for _, node := range slices.Backward(graph.Nodes) {
		if hasOnlyKnownCalls(node) {
			t.consider(node)
		}
	}
	return t.plan, func() {
		for _, node := range graph.Nodes {
			if trim := t.plan[node.Sym]; trim != nil {
				changeSignature(node, trim)
			}
		}
	}
}

type trimmer struct {
	plan   annot.Trims
	counts map[*il.Proc][]int32
}

// uses counts the uses of each value that the plan so far leaves.
func (t *trimmer) uses(p *il.Proc) []int32 {
	if t.counts[p] == nil {
		t.counts[p] = p.UseCounts()
	}
	return t.counts[p]
}

func hasOnlyKnownCalls(node *analysis.CallNode) bool {
	p := node.Proc
	if node.Exposed || len(node.Calls) == 0 || p.Sig.Variadic || len(p.Sig.Results) > 1 {
		return false
	}
	return !slices.ContainsFunc(node.Calls, func(site analysis.CallSite) bool { return !site.Let.Sig.Matches(p.Sig) })
}

func (t *trimmer) consider(node *analysis.CallNode) {
	p, sig := node.Proc, *node.Proc.Sig
	trim := &annot.Trim{Sig: &sig, Dropped: make([]bool, len(sig.Params)), Constant: make([]il.ValueInfo, len(sig.Params))}
	for i, param := range p.Entry().Params {
		if sig.Params[i].Agg == nil && (i > 0 || sig.ResultAgg == nil) {
			constant, handedOn := t.commonArgument(node, i)
			trim.Constant[i], trim.Dropped[i] = constant, constant.Kind != il.Absent || t.uses(p)[param] == handedOn
		}
	}
	if len(sig.Results) > 0 && !slices.ContainsFunc(node.Calls, func(site analysis.CallSite) bool { return t.uses(site.Caller)[site.Let.Dst()] > 0 }) {
		sig.Results = nil
		for _, b := range p.Blocks {
			if b.Term.Op == il.Return {
				t.uses(p)[b.Term.Args[0]]--
			}
		}
	}
	if len(sig.Results) < len(p.Sig.Results) || slices.Contains(trim.Dropped, true) {
		sig.Params = without(slices.Clone(sig.Params), trim.Dropped)
		t.plan[node.Sym] = trim
	}
}

// commonArgument returns the constant that all calls pass for parameter i, or an
// Absent one, and the number of recursive calls that just hand the parameter on.
func (t *trimmer) commonArgument(node *analysis.CallNode, i int) (constant il.ValueInfo, handedOn int32) {
	p := node.Proc
	var common *il.ValueInfo
	agree := true
	for _, site := range node.Calls {
		arg := site.Let.Args[1+i]
		switch info := t.planned(site.Caller, arg); {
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
		return il.ValueInfo{}, handedOn
	}
	return *common, handedOn
}

// planned returns what v will be.
func (t *trimmer) planned(p *il.Proc, v il.Value) *il.ValueInfo {
	if i, trim := slices.Index(p.Entry().Params, v), t.plan[p.Sym]; i >= 0 && trim != nil {
		return &trim.Constant[i]
	}
	return &p.Values[v]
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

func changeSignature(node *analysis.CallNode, trim *annot.Trim) {
	p, sig, dropped := node.Proc, trim.Sig, trim.Dropped
	var subst il.Subst
	for i, constant := range trim.Constant {
		if constant.Kind != il.Absent {
			subst.Set(p.Entry().Params[i], p.Constant(constant))
		}
	}
	subst.Apply(p)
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
