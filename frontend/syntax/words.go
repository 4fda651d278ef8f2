package syntax

import (
	"fmt"
	"strings"

	"minicc/frontend/cpp"
)

// A class is the part that a word plays in a declaration.
type class uint8

const (
	unclassified class = iota
	notAWord
	identifier
	typedefName   // declared as one somewhere in the unit; separateTypedefs makes that exact
	typeKeyword   // int
	tagKeyword    // struct
	typeOperator  // typeof
	qualifier     // const
	storageClass  // static, and also inline
	attributeWord // __attribute__
	keyword       // any other
)

func (s *stream) class(i int) class {
	t := s.at(i)
	if t.Kind != cpp.Identifier {
		return notAWord
	}
	if missing := s.Names.Len() - len(s.classes); missing > 0 {
		s.classes = append(s.classes, make([]class, missing)...)
	}
	if s.classes[t.Name] == unclassified {
		s.classes[t.Name] = classify(s.Names.Text(t.Name))
	}
	return s.classes[t.Name]
}

func (s *stream) isName(i int) bool { return s.class(i) == identifier || s.class(i) == typedefName }

// classify expects the spellings that respell leaves.
func classify(word string) class {
	switch word {
	case "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Bool", "_Complex",
		"__int128", "__int128_t", "__uint128_t", "__float128", "__fp16", "__float80", "__nullptr_t", "__auto_type", loneEllipsis,
		"_Float16", "_Float32", "_Float64", "_Float128", "_Float32x", "_Float64x":
		return typeKeyword
	case "__builtin_va_list":
		return typedefName
	case "struct", "union", "enum":
		return tagKeyword
	case "__typeof__", "__typeof_unqual__", "_BitInt", "_Alignas":
		return typeOperator
	case "const", "volatile", "restrict", "_Atomic":
		return qualifier
	case "typedef", "extern", "static", "auto", "register", "_Thread_local", "__inline__", "_Noreturn", "__constexpr":
		return storageClass
	case "__attribute__":
		return attributeWord
	case "if", "else", "switch", "case", "default", "while", "do", "for", "goto", "continue", "break", "return",
		"sizeof", "_Alignof", "_Generic", "_Static_assert", "__asm__", "__real__", "__imag__", "__label__":
		return keyword
	}
	if strings.HasSuffix(word, typeSuffix) {
		return typedefName
	}
	return identifier
}

// usualSpelling returns the one spelling of a word that later steps know, which may be several tokens or none.
func usualSpelling(word string, dialect cpp.Dialect) string {
	switch word {
	case "__extension__":
		return ""
	case "__const", "__const__", "__volatile", "__volatile__", "__restrict", "__restrict__", "__signed", "__signed__":
		return strings.Trim(word, "_")
	case "__asm", "__attribute", "__inline", "__typeof", "__typeof_unqual", "__real", "__imag":
		return word + "__"
	case "__complex", "__complex__":
		return "_Complex"
	case "__alignof", "__alignof__":
		return "_Alignof"
	case "__thread":
		return "_Thread_local"
	case "__FUNCTION__", "__PRETTY_FUNCTION__":
		return "__func__"
	case "_Nonnull", "__declspec": // keywords to cc, but not to gcc
		return word + "$"
	case "asm", "typeof", "inline":
		if dialect.AsmKeywords || word == "typeof" && dialect.Year >= 2023 || word == "inline" && dialect.Year >= 1999 {
			return "__" + word + "__"
		}
	}
	if k := newKeywordOf(word); k.usual != "" && dialect.Year >= 2023 && !k.inHeader {
		return k.usual
	}
	return word
}

// loneEllipsis is one token for the parameters (...), which the parser does not know.
const loneEllipsis = "void,..."

// spell replaces token i by a usual spelling.
func (s *stream) spell(i int, usual string) {
	if usual == "" || strings.Contains(usual, " ") {
		s.replace(i, i+1, s.tokensOf(i, usual))
	} else {
		s.Tokens[i].Name = s.Names.Intern(usual)
	}
}

// findStandIns enters those of the unit's keywords that the parser lacks.
func (s *stream) findStandIns() {
	for _, known := range [...]struct{ word, standIn string }{
		{"_BitInt", "__typeof__"}, {"__typeof_unqual__", "__typeof__"}, {"__constexpr", "register"},
		{"__nullptr_t", "_Float128x"}, {"__float80", "_Float128x"},
	} {
		if name, ok := s.Names.Lookup(known.word); ok {
			s.standIns[name] = known.standIn
		}
	}
}

// respell gives each keyword one spelling, joins string literals and reports stray characters.
func (s *stream) respell() {
	settled := make([]bool, s.Names.Len()) // known to stay as it is
	declaredFloats := map[cpp.Name]bool{}
	for i := 0; i < len(s.Tokens); i++ {
		switch t := s.Tokens[i]; {
		case t.Kind == cpp.Other:
			s.ReportStray(t)
			if s.at(i+1).Kind == cpp.Other {
				i = s.endOfRun(i, cpp.Other) - 1
			}
		case t.Kind == cpp.String && s.at(i+1).Kind == cpp.String:
			end := s.endOfRun(i, cpp.String)
			s.joinStrings(i, end)
			i = end - 1
		case t.Kind == cpp.Number && s.HasSeparators() && strings.Contains(s.text(i), "'"):
			s.Tokens[i].Name = s.Names.Add(s.WithoutSeparators(t))
		case t.Name == cpp.Ellipsis && s.is(i-1, "(") && s.is(i+1, ")"):
			s.Tokens[i].Kind, s.Tokens[i].Name = cpp.Identifier, s.Names.Intern(loneEllipsis)
		case t.Kind == cpp.Identifier && !settled[t.Name]:
			word := s.text(i)
			usual := usualSpelling(word, s.Dialect)
			// glibc declares _Float32 and its kin as typedefs for compilers older than gcc 7.
			isFloat := strings.HasPrefix(word, "_Float") && s.class(i) == typeKeyword
			if isFloat && (declaredFloats[t.Name] || s.is(i+1, ";")) {
				declaredFloats[t.Name], usual = true, word+"$"
			}
			if usual != word {
				s.spell(i, usual)
			} else if settled[t.Name] = !isFloat; s.Dialect.IsDefault && s.Dialect.Year < 2023 && newKeywordOf(word).usual != "" {
				s.undecided = append(s.undecided, t.Name)
			}
		}
	}
}

func (s *stream) endOfRun(i int, kind cpp.Kind) int {
	for s.at(i).Kind == kind {
		i++
	}
	return i
}

// joinStrings makes one literal of several (C11 6.4.5p5).
func (s *stream) joinStrings(from, to int) {
	var prefix string
	var body []byte
	endsInEscape := false
	for i := from; i < to; i++ {
		own, text, _ := strings.Cut(s.text(i), `"`)
		if own != "" && prefix != "" && own != prefix {
			s.log.Errorf(s.at(i).Pos, "cannot join string literals with the prefixes %s and %s", prefix, own)
		}
		prefix = max(prefix, own)
		if text = text[:len(text)-1]; text == "" {
			continue
		}
		if endsInEscape && strings.IndexByte(hexDigits, text[0]) >= 0 { // "\x1" "2" is not "\x12"
			text = fmt.Sprintf(`\%03o`, text[0]) + text[1:]
		}
		body = append(body, text...)
		stem := strings.TrimRight(text, hexDigits)
		endsInEscape = strings.HasSuffix(stem, `\`) || strings.HasSuffix(stem, `\x`)
	}
	joined := s.Tokens[from]
	joined.Name = s.Names.Add(prefix + `"` + string(body) + `"`)
	s.replace(from, to, []cpp.Token{joined})
}

const hexDigits = "0123456789abcdefABCDEF"
