package syntax

import (
	"slices"

	"minicc/frontend/cpp"
)

// Whether a name is a type depends on the scope (C11 6.2.1), which the rewriting
// steps do not know, and of which the parser has a rough idea. So if a unit
// declares a name both as a type and as something else, the types are renamed:
//
//	typedef char T; void f(T *T) { sizeof(T[0]); }
//	typedef char T$type; void f(T$type *T) { sizeof(T[0]); }

// typeSuffix ends a typedef name that has been renamed.
const typeSuffix = "$type"

// A scopeWalker follows the declarations and scopes of a unit. Its methods take
// the index at which a construct starts, and return the index after it.
type scopeWalker struct {
	*stream
	isType    []bool    // by Name: the innermost declaration is a typedef
	undo      []meaning // what the declarations of the open scopes have replaced
	types     []int     // the tokens that declare or use a typedef name
	contested map[cpp.Name]bool
}

type meaning struct {
	name   cpp.Name
	isType bool
}

// separateTypedefs renames the types whose names are also declared as something else.
func (s *stream) separateTypedefs() {
	w := scopeWalker{stream: s, contested: map[cpp.Name]bool{}}
	vaList := s.Names.Intern("__builtin_va_list")
	w.isType = make([]bool, s.Names.Len())
	w.isType[vaList] = true
	for i := 0; i < len(s.Tokens); {
		if s.class(i) == keyword || s.is(i, "{") { // the brace of an old-style definition
			i = w.statement(i)
		} else {
			i = max(w.declaration(i), s.after(i))
		}
	}
	for _, i := range w.types {
		if w.contested[s.Tokens[i].Name] {
			s.Tokens[i].Name = s.Names.Intern(s.text(i) + typeSuffix)
		}
	}
	for name := range w.contested {
		s.classes[name] = identifier
	}
}

// declare gives a meaning to the name at i, if there is one that can matter.
func (w *scopeWalker) declare(i int, isType bool) {
	if w.class(i) != typedefName {
		return
	}
	if isType {
		w.types = append(w.types, i)
	} else {
		w.contested[w.Tokens[i].Name] = true
	}
	w.bind(meaning{w.Tokens[i].Name, isType})
}

func (w *scopeWalker) bind(m meaning) {
	w.undo = append(w.undo, meaning{m.name, w.isType[m.name]})
	w.isType[m.name] = m.isType
}

// closeScope forgets the declarations made since undo had the given length.
func (w *scopeWalker) closeScope(mark int) {
	for _, old := range slices.Backward(w.undo[mark:]) {
		w.isType[old.name] = old.isType
	}
	w.undo = w.undo[:mark]
}

// startsSpecifiers is startsType with regard to the scope.
func (w *scopeWalker) startsSpecifiers(i int) bool {
	return w.startsType(i) && (w.class(i) != typedefName || w.isType[w.Tokens[i].Name])
}

func (w *scopeWalker) statement(i int) int {
	i = w.labels(i)
	switch word := w.text(i); {
	case word == "{":
		return w.block(i)
	case word == "do":
		defer w.closeScope(len(w.undo))
		return w.statement(w.subStatement(i + 1)) // the rest reads as a loop with an empty body
	case (word == "if" || word == "switch" || word == "while" || word == "for") && w.is(i+1, "("):
		defer w.closeScope(len(w.undo))
		head := i + 2
		if w.startsSpecifiers(head) {
			head = w.declaration(head)
		}
		w.expression(head, w.partner(i+1))
		if i = w.subStatement(w.after(i + 1)); word == "if" && w.text(i) == "else" {
			return w.subStatement(i + 1)
		}
		return i
	case w.startsSpecifiers(i):
		return w.declaration(i)
	}
	return w.skipSemicolon(w.expression(i, w.seek(i, ";")))
}

func (w *scopeWalker) skipSemicolon(i int) int {
	if w.is(i, ";") {
		return i + 1
	}
	return i
}

func (w *scopeWalker) subStatement(i int) int {
	defer w.closeScope(len(w.undo))
	return w.statement(i)
}

func (w *scopeWalker) block(brace int) int {
	defer w.closeScope(len(w.undo))
	for i := brace + 1; i < w.partner(brace); {
		i = max(w.statement(i), w.after(i))
	}
	return w.after(brace)
}

// labels passes over the labels and attributes before a statement.
func (w *scopeWalker) labels(i int) int {
	for {
		switch i = w.attributes(i); {
		case w.text(i) == "case":
			colon := w.seek(i, "?:;")
			for open := 0; w.is(colon, "?") || open > 0 && w.is(colon, ":"); colon = w.seek(colon+1, "?:;") {
				if open--; w.is(colon, "?") {
					open += 2
				}
			}
			i = w.expression(i+1, colon)
		case w.class(i) != notAWord && w.is(i+1, ":"):
			i += 2
		case w.is(i, ":"):
			i++
		default:
			return i
		}
	}
}

// expression walks Tokens[from:to], in which a type can begin only after an
// opening parenthesis, or after a comma within one.
func (w *scopeWalker) expression(from, to int) int {
	inParentheses := w.is(from-1, "(")
	for i := from; i < to; {
		switch name := w.Tokens[i].Name; {
		case name == '{' && w.is(i-1, "("):
			i = w.block(i)
		case name == '(' || name == '[' || name == '{':
			i = w.group(i)
		case inParentheses && w.is(i-1, "(,") && w.startsSpecifiers(i):
			next, _ := w.specifiers(i)
			i = max(w.declarator(next, true).end, i+1)
		default:
			i++
		}
	}
	return to
}

func (w *scopeWalker) group(open int) int { return w.expression(open+1, w.partner(open)) + 1 }

// attributes walks attributes, each of which is __attribute__((name)) or __attribute__((name(...))).
func (w *scopeWalker) attributes(i int) int {
	for ; w.class(i) == attributeWord && w.is(i+1, "("); i = w.after(i + 1) {
		if arguments := i + 4; w.is(arguments, "(") {
			w.group(arguments)
		}
	}
	return i
}

func (w *scopeWalker) declaration(i int) int {
	i, isTypedef := w.specifiers(i)
	for {
		d := w.declarator(i, false)
		w.declare(d.name, isTypedef)
		if w.is(d.end, "{") {
			defer w.closeScope(len(w.undo))
			for _, name := range d.parameters {
				w.bind(meaning{name, false})
			}
			return w.block(d.end)
		}
		if i = d.end; w.startsSpecifiers(i) { // the parameters of an old-style definition
			return i
		}
		if i = w.expression(i, w.seek(i, ",;")); !w.is(i, ",") {
			return w.skipSemicolon(i)
		}
		i++
	}
}

func (w *scopeWalker) specifiers(i int) (end int, isTypedef bool) {
	for hasType := false; ; {
		i = w.attributes(i)
		switch class := w.class(i); {
		case class == tagKeyword:
			i, hasType = w.taggedType(i), true
		case class == typeOperator && w.is(i+1, "(") || class == qualifier && w.isAtomicSpecifier(i):
			i, hasType = w.group(i+1), hasType || w.text(i) != "_Alignas"
		case class == qualifier || class == storageClass:
			i, isTypedef = i+1, isTypedef || w.text(i) == "typedef"
		case class == typeKeyword:
			i, hasType = i+1, true
		case class == typedefName && !hasType && w.startsSpecifiers(i):
			w.types = append(w.types, i)
			i, hasType = i+1, true
		default:
			return i, isTypedef
		}
	}
}

// taggedType walks a struct, union or enum.
func (w *scopeWalker) taggedType(i int) int {
	isEnum := w.text(i) == "enum"
	if i = w.attributes(i + 1); w.isName(i) {
		i++
	}
	if isEnum && w.is(i, ":") && w.startsSpecifiers(i+1) {
		i, _ = w.specifiers(i + 1)
	}
	if !w.is(i, "{") {
		return i
	}
	for at := i + 1; at < w.partner(i); at++ {
		if name := at; isEnum {
			at = w.expression(w.attributes(w.after(name)), w.seek(name, ","))
			w.declare(name, false)
			continue
		}
		if w.is(at-1, "{;") {
			at, _ = w.specifiers(at)
		}
		at = w.expression(w.declarator(at, false).end, w.seek(at, ",;"))
	}
	return w.after(i)
}

// A walkedDeclarator is what a declarator declares.
type walkedDeclarator struct {
	end, name int // name is -1 if there is none
	// parameters holds the typedef names that the list of parameters nearest to the name hides.
	parameters    []cpp.Name
	hasParameters bool
}

func (w *scopeWalker) declarator(i int, mayBeAbstract bool) walkedDeclarator {
	for i = w.attributes(i); w.is(i, "*") || w.class(i) == qualifier; {
		i = w.attributes(i + 1)
	}
	d := walkedDeclarator{name: -1}
	if w.isName(i) {
		d.name, i = i, i+1
	} else if w.is(i, "(") {
		// In a parameter, a name in parentheses is a type if it can be (C11 6.7.6.3p11).
		if inner := w.skipAttributes(i + 1); !mayBeAbstract || !w.startsSpecifiers(inner) && !w.is(inner, ")") {
			d, i = w.declarator(i+1, mayBeAbstract), w.after(i)
		}
	}
	for i = w.attributes(i); w.is(i, "(["); i = w.attributes(w.after(i)) {
		if w.is(i, "[") {
			w.group(i)
		} else if hidden := w.parameters(i); !d.hasParameters {
			d.parameters, d.hasParameters = hidden, true
		}
	}
	d.end = i
	return d
}

// parameters walks a list of parameters, and returns the typedef names that it hides.
func (w *scopeWalker) parameters(open int) (hidden []cpp.Name) {
	mark := len(w.undo)
	for i := open + 1; i < w.partner(open); i = w.seek(i, ",") + 1 {
		next, _ := w.specifiers(i)
		w.declare(w.declarator(next, true).name, false)
	}
	for _, old := range w.undo[mark:] {
		hidden = append(hidden, old.name)
	}
	w.closeScope(mark)
	return hidden
}
