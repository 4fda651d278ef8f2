// Package syntax parses one C translation unit.
package syntax

import (
	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// Config is what the command line says about reading the source.
type Config = cpp.Config

// Source is the main file of a translation unit.
type Source = cpp.Source

// Unit is a parsed translation unit.
type Unit struct {
	AST  *cc.AST
	Weak []WeakPragma
}

// WeakPragma is "#pragma weak Name" or "#pragma weak Name = Alias".
type WeakPragma struct {
	Name, Alias string
	Pos         diag.Pos
}

// Parse preprocesses and parses src. After an error it returns nil.
func Parse(cfg Config, src Source, log *diag.Log) *Unit {
	log.Errorf(0, "parsing is not implemented yet")
	return nil
}

// Pos returns where a token of the tree stands in the source.
func (u *Unit) Pos(t cc.Token) diag.Pos { return 0 }

// Spelling returns the text of a literal, with its prefix.
func (u *Unit) Spelling(t cc.Token) string { return t.SrcStr() }

// Pack returns the alignment that #pragma pack sets at a token, or 0.
func (u *Unit) Pack(t cc.Token) int { return 0 }

// Visibility returns what #pragma GCC visibility sets at a token, or "".
func (u *Unit) Visibility(t cc.Token) string { return "" }
