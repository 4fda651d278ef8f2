package syntax

import (
	"strings"

	"minicc/frontend/cpp"
)

// A small program that includes a few standard headers is mostly declarations
// that it never uses. Leaving them out spares the parser and the type checker
// most of their work.

// A span is one external declaration.
type span struct {
	from, to int
	needed   bool
}

// A declarationGraph says which spans declare each name.
type declarationGraph struct {
	spans   []span
	first   []int32 // by Name, an index in links; zero ends a list
	links   []link
	pending []int // needed spans whose names have not been followed yet
}

type link struct{ span, next int32 }

func (g *declarationGraph) declares(name cpp.Name) {
	g.links = append(g.links, link{int32(len(g.spans)), g.first[name]})
	g.first[name] = int32(len(g.links) - 1)
}

// use marks every declaration of name as needed.
func (g *declarationGraph) use(name cpp.Name) {
	if int(name) >= len(g.first) {
		return
	}
	for at := g.first[name]; at != 0; at = g.links[at].next {
		if n := g.links[at].span; !g.spans[n].needed {
			g.spans[n].needed = true
			g.pending = append(g.pending, int(n))
		}
	}
	g.first[name] = 0
}

// dropUnreachable removes the declarations in system headers that define nothing and that nothing else refers to.
func (s *stream) dropUnreachable(weak []WeakPragma) {
	g := declarationGraph{first: make([]int32, s.Names.Len()), links: make([]link, 1)}
	for from := 0; from < len(s.Tokens); {
		to, body := s.externalDeclaration(from)
		optional := s.log.InSystemHeader(s.at(to-1).Pos) && s.log.InSystemHeader(s.at(from).Pos) && s.onlyDeclares(from, to, body, &g)
		if !optional {
			g.pending = append(g.pending, len(g.spans))
		}
		g.spans = append(g.spans, span{from, to, !optional})
		from = to
	}
	if len(g.pending) == len(g.spans) {
		return
	}
	for _, w := range weak {
		g.use(s.Names.Intern(w.Name))
		g.use(s.Names.Intern(w.Alias))
	}
	for next := 0; next < len(g.pending); next++ {
		needed := g.spans[g.pending[next]]
		for _, t := range s.Tokens[needed.from:needed.to] {
			if t.Kind != cpp.Identifier {
				continue
			}
			g.use(t.Name)
			if function, ok := strings.CutPrefix(s.Names.Text(t.Name), "__builtin_"); ok {
				g.use(s.Names.Intern(function))
			}
		}
	}
	s.leftOut = g.first
	for _, d := range g.spans {
		if !d.needed {
			s.replace(d.from, d.to, nil)
		}
	}
}

// onlyDeclares enters the names that a declaration declares, and reports whether
// that is certainly all that it does: it puts nothing in the object file.
func (s *stream) onlyDeclares(from, to, body int, g *declarationGraph) bool {
	declarators := s.skipSpecifiers(from)
	var isStatic, isInline, isGNUInline, hasNoStorage bool
	for i := from; i < to; i++ {
		switch class := s.class(i); {
		case class == storageClass && i < declarators:
			word := s.text(i)
			isStatic, isInline = isStatic || word == "static", isInline || word == "__inline__"
			hasNoStorage = hasNoStorage || word == "extern" || word == "typedef"
		case class == tagKeyword:
			s.enterTag(i, i < declarators, g)
		case class == attributeWord && s.is(i+1, "("):
			for j := i; j < s.after(i+1); j++ {
				switch strings.Trim(s.text(j), "_") {
				case "alias", "ifunc", "constructor", "destructor", "used", "symver":
					return false
				case "gnu_inline":
					isGNUInline = true
				}
			}
		}
	}
	if body != 0 && !(isInline && (isStatic || hasNoStorage && isGNUInline)) {
		return false
	}
	for i := declarators; !s.is(i, ";"); i++ {
		name := s.declaredName(i)
		if !s.isName(name) || !hasNoStorage && !s.is(name+1, "(") {
			return false
		}
		g.declares(s.at(name).Name)
		end := s.seek(i, ",;={")
		if !s.is(end, ",") {
			isOldStyle := s.is(name+1, "(") && s.is(end, ";") && s.isName(end-1)
			return !s.is(end, "=") && !isOldStyle
		}
		i = end
	}
	return true
}

// enterTag enters the tag and the enumerators that the struct, union or enum at i may declare.
func (s *stream) enterTag(i int, atFileScope bool, g *declarationGraph) {
	brace := s.tagBody(i)
	if s.isName(brace-1) && (atFileScope || s.is(brace, "{")) {
		g.declares(s.at(brace - 1).Name)
	}
	if s.text(i) == "enum" {
		if s.is(brace, ":") {
			brace = s.seek(brace, "{;")
		}
		for at := brace; s.is(brace, "{") && !s.is(at, "}"); at = s.seek(at+1, ",") {
			if s.isName(at + 1) {
				g.declares(s.at(at + 1).Name)
			}
		}
	}
}
