package syntax

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"modernc.org/cc/v4"

	"minicc/frontend/diag"
)

// randomDeclarator returns a declarator around name, which may be empty, and its
// derivations from the name outwards: * for a pointer, [ for an array, ( for a function.
func randomDeclarator(r *rand.Rand, name string) (text, derivations string) {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	text = name
	for range r.IntN(6) {
		step := pick("*", "*", "[", "(")
		if strings.HasSuffix(derivations, "(") || strings.HasSuffix(derivations, "[") && step == "(" {
			step = "*"
		}
		if text != "" && (step != "*" && text[0] == '*' || r.IntN(5) == 0) {
			text = "(" + text + ")"
		}
		switch derivations += step; step {
		case "*":
			text = pick("*", "*", "* const ") + text
		case "[":
			text += "[3]"
		default:
			text += pick("()", "(void)", "(t)", "(const t, ...)", "(register int)")
		}
	}
	return text, derivations
}

func pointerDerivations(p *cc.Pointer) (derivations string) {
	for ; p != nil; p = p.Pointer {
		if p.TypeQualifiers == nil || p.TypeQualifiers.TypeQualifier.Case != cc.TypeQualifierNonnull {
			derivations += "*"
		}
	}
	return derivations
}

func namedDerivations(d *cc.Declarator) string {
	var suffixes string
	direct := d.DirectDeclarator
	for ; direct.DirectDeclarator != nil; direct = direct.DirectDeclarator {
		suffixes = direct.Token.SrcStr() + suffixes
	}
	if direct.Declarator != nil {
		suffixes = namedDerivations(direct.Declarator) + suffixes
	}
	return suffixes + pointerDerivations(d.Pointer)
}

func abstractDerivations(d *cc.AbstractDeclarator) (suffixes string) {
	if d == nil {
		return ""
	}
	for direct := d.DirectAbstractDeclarator; direct != nil; direct = direct.DirectAbstractDeclarator {
		if direct.Case == cc.DirectAbstractDeclaratorDecl {
			suffixes = abstractDerivations(direct.AbstractDeclarator) + suffixes
		} else {
			suffixes = direct.Token.SrcStr() + suffixes
		}
	}
	return suffixes + pointerDerivations(d.Pointer)
}

// TestEveryDeclaratorKeepsItsShape tries random declarators in the places that the parser has separate code for.
func TestEveryDeclaratorKeepsItsShape(t *testing.T) {
	parameter := func(d *cc.InitDeclarator) string {
		p := d.Declarator.DirectDeclarator.ParameterTypeList.ParameterList.ParameterDeclaration
		if p.Declarator != nil {
			return namedDerivations(p.Declarator)
		}
		return abstractDerivations(p.AbstractDeclarator)
	}
	places := []struct {
		format, name string
		shape        func(*cc.InitDeclarator) string
	}{
		{"%s %s;", "x", func(d *cc.InitDeclarator) string { return namedDerivations(d.Declarator) }},
		{"void f(%s %s, int);", "x", parameter},
		{"void f(%s %s, int);", "", parameter},
		{"int n = sizeof(%s %s);", "", func(d *cc.InitDeclarator) string {
			return abstractDerivations(d.Initializer.AssignmentExpression.(*cc.UnaryExpression).TypeName.AbstractDeclarator)
		}},
		{"int n = (%s %s)0;", "", func(d *cc.InitDeclarator) string {
			return abstractDerivations(d.Initializer.AssignmentExpression.(*cc.CastExpression).TypeName.AbstractDeclarator)
		}},
	}
	r := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < 4000; i++ {
		place := places[i%len(places)]
		declarator, want := randomDeclarator(r, place.name)
		if strings.HasSuffix(place.format, ")0;") && !strings.HasPrefix(want, "*") {
			continue // a cast must be to a scalar
		}
		text := fmt.Sprintf(place.format, []string{"int", "t", "struct s", "const t"}[r.IntN(4)], declarator)
		log := diag.NewLog(diag.Options{})
		u := Parse(Config{}, Source{Name: "t.i", Text: []byte("typedef int t;" + text), Preprocessed: true}, log)
		if u == nil {
			t.Errorf("%s", log)
		} else if got := place.shape(u.AST.TranslationUnit.TranslationUnit.ExternalDeclaration.Declaration.InitDeclaratorList.InitDeclarator); got != want {
			t.Errorf("%s has the shape %s, want %s", text, got, want)
		}
	}
}
