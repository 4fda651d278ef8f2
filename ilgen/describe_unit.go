package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/mid/decl"
	"minicc/mid/decl/types"
	"minicc/mid/il"
)

// A description is what has been said of a unit for a debugger. The maps keep anything from being said twice.
type description struct {
	unit       *decl.Unit
	statics    map[*tree.Symbol]*decl.Static
	bases      map[types.Base]*types.Base
	derived    map[types.Derived]*types.Derived
	arrays     map[types.Array]*types.Array
	typedefs   map[int32]*types.Typedef
	signatures map[signatureKey]*types.Function
	records    map[*ctype.Record]*types.Record
	enums      map[*ctype.Enum]*types.Enum
	// lengths holds the variables that have the lengths of arrays in the function in hand, by ctype.Type.SizeVar.
	lengths map[int32]*decl.Variable
}

type signatureKey struct {
	parameters *ctype.Signature
	result     *ctype.Type
}

// beginDescription starts one, if the front end has kept the unit's declarations.
func (g *generator) beginDescription() {
	if g.unit.Declarations == nil {
		return
	}
	g.description = &description{
		unit: &decl.Unit{File: g.renamed(g.unit.Declarations.File)}, statics: map[*tree.Symbol]*decl.Static{},
		bases: map[types.Base]*types.Base{}, derived: map[types.Derived]*types.Derived{}, arrays: map[types.Array]*types.Array{},
		typedefs: map[int32]*types.Typedef{}, signatures: map[signatureKey]*types.Function{},
		records: map[*ctype.Record]*types.Record{}, enums: map[*ctype.Enum]*types.Enum{},
	}
}

// endDescription describes what lies outside the functions.
func (g *generator) endDescription() {
	if g.description == nil {
		return
	}
	unit := g.description.unit
	unit.Statics, unit.Types = g.describeOthers(nil)
	for _, f := range g.unit.Functions {
		for _, t := range g.unit.Declarations.Mentions[f] {
			unit.Types = append(unit.Types, g.debugType(t))
		}
	}
	g.module.Units = []*decl.Unit{unit}
}

// declaresOthers reports whether describeOthers has anything to say of a block.
func (g *generator) declaresOthers(block *tree.Block) bool {
	return g.unit.Declarations.Scopes[block] != nil
}

// describeOthers describes the static variables and the types that a block declares, or the file if that is nil.
func (g *generator) describeOthers(block *tree.Block) (statics []*decl.Static, declared []decl.Type) {
	if !g.declaresOthers(block) {
		return nil, nil
	}
	scope := g.unit.Declarations.Scopes[block]
	for _, s := range scope.Statics {
		statics = append(statics, g.describeStatic(s))
	}
	for _, t := range scope.Types {
		declared = append(declared, g.debugType(t))
	}
	return statics, declared
}

func (g *generator) describeStatic(s tree.Static) *decl.Static {
	sym := s.Symbol
	if known := g.description.statics[sym]; known != nil {
		return known
	}
	static := &decl.Static{
		Name: s.Name, Position: g.declared(s.Pos), Type: g.debugType(sym.Type),
		External: sym.Linkage == tree.External, IsDefinition: isDefined(sym),
	}
	g.description.statics[sym] = static
	switch data := sym.Data; {
	case s.IsNeeded && g.symbols[sym.Index] != nil:
		g.module.Statics = append(g.module.Statics, il.Static{Decl: static, Sym: g.symbols[sym.Index]})
	case !s.IsNeeded && len(data.Relocs) == 0 && data.Size <= decl.MaxConstant:
		static.Constant = slices.Concat(data.Bytes, make([]byte, data.Size-int64(len(data.Bytes))))
	}
	return static
}

// declared returns a position as a debugger is to know it.
func (g *generator) declared(pos diag.Pos) decl.Position {
	file, line := g.log.Line(pos)
	return decl.Position{File: g.renamed(file), Line: int32(line)}
}

func (g *generator) renamed(file string) string {
	if g.options.DebugName == nil || file == "" {
		return file
	}
	return g.options.DebugName(file)
}
