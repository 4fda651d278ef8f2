package ilgen

import (
	"cmp"

	"minicc/frontend/tree"
	"minicc/mid/decl"
	"minicc/mid/il"
)

// A describer makes the declarations that a debugger is told of, for one function.
type describer struct {
	declared map[*tree.Block][]*tree.Var // but for the parameters
	// sources gives, for each of the procedure's scopes, what its variables stand for.
	sources [][]*tree.Var
	scope   int32 // of the statement in hand
	stopper
}

// describeFunction gives the procedure its [il.Debug], if that is wanted. One that only stands for its call gets none.
func (f *function) describeFunction() {
	definition, sym := f.definition, f.definition.Symbol
	if f.description == nil || definition.Intrinsic || sym.Name == "" || f.Proc.Pos.File == 0 {
		return
	}
	function := &decl.Function{Name: sym.Name, Position: f.declared(definition.Pos), External: sym.Linkage == tree.External, Unit: f.description.unit}
	function.Body = &decl.Scope{Function: function}
	f.Debug = &il.Debug{Scopes: []il.Scope{{Decl: function.Body}}, Sites: []int32{0}}
	f.describer = &describer{declared: map[*tree.Block][]*tree.Var{}, sources: make([][]*tree.Var, 1)}
	f.description.lengths = map[int32]*decl.Variable{}

	params, counts := f.sortVariables()
	for _, count := range counts { // before the types that ask for them
		f.description.lengths[count.Counts.SizeVar] = &decl.Variable{Position: f.declared(count.Pos), Type: f.debugType(count.Type)}
	}
	function.Type = f.debugType(sym.Type)
	for _, v := range params {
		f.describeVariable(v).IsParameter = true
	}
	for _, count := range counts {
		f.addVariable(count, f.description.lengths[count.Counts.SizeVar])
	}
	f.describeScope(definition.Body)
}

// sortVariables finds the variables that each block declares. It returns the parameters
// as the source has them, and the hidden counts of the variable-length arrays.
func (f *function) sortVariables() (params, counts []*tree.Var) {
	taken := make([]bool, len(f.definition.Vars))
	for _, param := range f.definition.Params {
		if v := cmp.Or(param.Becomes, param); !v.IsLink {
			params, taken[v.Index] = append(params, v), true
		}
	}
	for _, v := range f.definition.Vars {
		switch {
		case v.Counts != nil:
			counts = append(counts, v)
		case v.Name != "" && !v.IsLink && !taken[v.Index]:
			f.describer.declared[v.Block] = append(f.describer.declared[v.Block], v)
		}
	}
	return params, counts
}

// describeScope adds to the scope in hand what b declares.
func (f *function) describeScope(b *tree.Block) {
	for _, v := range f.describer.declared[b] {
		f.describeVariable(v)
	}
	scope := f.Debug.Scopes[f.describer.scope].Decl
	scope.Statics, scope.Types = f.describeOthers(b)
}

func (f *function) describeVariable(v *tree.Var) *decl.Variable {
	t := v.Type
	if v.IsArray {
		t = t.Elem
	}
	variable := &decl.Variable{Name: v.Name, Position: f.declared(v.Pos), Type: f.debugType(t)}
	f.addVariable(v, variable)
	return variable
}

func (f *function) addVariable(source *tree.Var, variable *decl.Variable) {
	d := f.describer
	scope := f.Debug.Scopes[d.scope].Decl
	scope.Variables, d.sources[d.scope] = append(scope.Variables, variable), append(d.sources[d.scope], source)
}

// enterScope makes b the scope in hand, if it declares anything, and returns the one for leaveScope.
func (f *function) enterScope(b *tree.Block) (outer int32) {
	d := f.describer
	if d == nil {
		return 0
	}
	if outer = d.scope; b != f.definition.Body && (len(d.declared[b]) > 0 || f.declaresOthers(b)) {
		around := f.Debug.Scopes[outer].Decl
		scope := &decl.Scope{Function: around.Function}
		around.Inner = append(around.Inner, scope)
		d.scope, d.sources = int32(len(d.sources)), append(d.sources, nil)
		f.Debug.Scopes = append(f.Debug.Scopes, il.Scope{Decl: scope, Outer: outer})
		f.describeScope(b)
	}
	return outer
}

func (f *function) leaveScope(outer int32) {
	if f.describer != nil {
		f.describer.scope = outer
	}
}
