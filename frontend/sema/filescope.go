package sema

import (
	"iter"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/tree"
)

// fileScopeAsm checks an asm declaration.
func (c *checker) fileScopeAsm(s *cc.Asm) {
	pos := c.pos(s.Token)
	switch text, ok := literalText(c.stringLiteral(s.Token3)); {
	case s.AsmArgList != nil:
		c.log.Errorf(pos, "asm at file scope cannot have operands")
	case s.AsmQualifierList != nil:
		c.log.Errorf(pos, "asm at file scope cannot have a qualifier")
	case !ok:
		c.log.Errorf(pos, "the text of asm must be a plain string")
	case strings.TrimSpace(text) != "":
		c.assembly = append(c.assembly, tree.FileScopeAsm{Pos: pos, Text: text})
	}
}

// markNamedIn keeps the symbols that assembly text may name, as if they had the attribute used.
// It takes any word for a name, except where an instruction's or a register's stands.
// It reports whether the text defines a name.
func (m *marker) markNamedIn(text string) (definesAny bool) {
	if definesAny, ok := m.texts[text]; ok {
		return definesAny
	}
	if m.texts == nil {
		m.texts = map[string]bool{}
	}
	for word := range assemblyWords(text) {
		g := m.byName[word.text]
		switch definesAny = definesAny || word.defines; {
		case g == nil:
			m.inAssembly.Unresolved = append(m.inAssembly.Unresolved, word.text)
		case !g.AlwaysInline: // which may not compile on its own
			g.Used, m.inAssembly.AreLocal = true, m.inAssembly.AreLocal || g.Linkage == tree.Internal
			m.mark(&g.Symbol)
		}
	}
	m.texts[text], m.inAssembly.AreLocal = definesAny, m.inAssembly.AreLocal || definesAny
	return definesAny
}

// markAsmOf is markNamedIn for a statement of the function g. If that defines a
// name, there is to be one copy of g, which stays if gcc would have kept it.
func (m *marker) markAsmOf(g *global, text string) {
	if m.markNamedIn(text) && !g.AlwaysInline {
		g.NoInline, g.Used = true, g.Used || g.Linkage == tree.External && isDefined(g)
	}
}

// An assemblyWord is a word of assembly text that can be a symbol.
type assemblyWord struct {
	text, mnemonic string // of its statement; empty for a label
	end            int    // its offset
	defines        bool
}

func assemblyWords(text string) iter.Seq[assemblyWord] {
	isPart := func(c byte) bool {
		return c|' ' >= 'a' && c|' ' <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '.' || c == '$' || c >= 0x80
	}
	definers := []string{".macro", ".set", ".equ", ".equiv", ".lcomm", ".local"}
	return func(yield func(assemblyWord) bool) {
		end := 0
		for statement := range strings.Lines(strings.ReplaceAll(text, ";", "\n")) {
			mnemonic, before := "", byte(' ')
			end += len(statement)
			for rest := statement; rest != ""; {
				n := 0
				for n < len(rest) && isPart(rest[n]) {
					n++
				}
				if n == 0 {
					before, rest = rest[0], rest[1:]
					continue
				}
				word := strings.TrimLeft(rest[:n], "$")
				rest = rest[n:]
				next := strings.TrimLeft(rest, " \t")
				isLabel := mnemonic == "" && (strings.HasPrefix(next, ":") || strings.HasPrefix(next, "="))
				switch {
				case word == "" || word[0] <= '9' && word[0] != '.' || before == '%' || strings.HasPrefix(rest, "%"): // a number, a register, an operand, or a name made unique
				case before == '[' && strings.HasPrefix(rest, "]"):
				case mnemonic == "" && !isLabel:
					mnemonic = word
				case !yield(assemblyWord{word, mnemonic, end - len(rest), isLabel || slices.Contains(definers, mnemonic)}):
					return
				}
				before = ' '
			}
		}
	}
}
